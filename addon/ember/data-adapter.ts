// What the Ember Inspector's Data tab talks to. A production build holds none of it.
import type ApplicationInstance from '@ember/application/instance';
import DataAdapter from '@ember/debug/data-adapter';
import type { Model, ModelClass } from '../core/records/model.ts';
import type { ModelSchema } from '../core/schema/model-schema.ts';
import { schemaOf } from '../core/schema/services.ts';
import type { Store } from '../core/store/store.ts';
import { isText } from '../core/support/values.ts';

type RecordColor = 'green' | 'blue' | 'black';

/** The tab has room for about this many columns. */
const MAX_COLUMNS = 8;

const namesOf = (model: ModelClass): string[] => ['id', ...model.attributes.keys()].slice(0, MAX_COLUMNS);

const labelOf = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (letter) => letter.toUpperCase());

export function registerDataAdapter(owner: ApplicationInstance): void {
  const store = () => owner.lookup('service:store') as Store;

  class LarderDataAdapter extends DataAdapter<Model> {
    override getFilters() {
      return [
        { name: 'isNew', desc: 'New' },
        { name: 'isModified', desc: 'Modified' },
        { name: 'isClean', desc: 'Clean' },
      ];
    }

    /** The models that the resolver can list, and those that the store has used. */
    override getModelTypes() {
      const schema = schemaOf(store());
      const listed =
        (this.containerDebugAdapter?.canCatalogEntriesByType('model') &&
          this.containerDebugAdapter.catalogEntriesByType('model')) ||
        [];
      for (const name of listed) schema.find(name);
      return [...schema.models].map(({ name, model }) => ({ klass: model, name }));
    }

    override watchModelTypes(...[typesAdded, typesUpdated]: Parameters<DataAdapter<Model>['watchModelTypes']>) {
      const releases = [super.watchModelTypes(typesAdded, typesUpdated)];
      const add = ({ model, name }: ModelSchema) => {
        if (!releases.length) return;
        typesAdded([this.wrapModelType(model, name)]);
        releases.push(this.observeModelType(name, typesUpdated));
      };
      // A turn later, since the store is in the middle of using the model.
      schemaOf(store()).onLoad = (type) => void Promise.resolve(type).then(add);
      return () => releases.splice(0).forEach((release) => release());
    }

    override _nameToClass(type: unknown) {
      return isText(type) ? store().modelFor(type) : type;
    }

    override columnsForType(model: ModelClass) {
      return namesOf(model).map((name) => ({ name, desc: labelOf(name) }));
    }

    override getRecords(model: ModelClass) {
      return store().peekAll(model.modelName) as never;
    }

    override getRecordColumnValues(record: Model) {
      return record.getProperties(namesOf(record.constructor as ModelClass));
    }

    override getRecordKeywords(record: Model) {
      return Object.values(this.getRecordColumnValues(record)) as never;
    }

    override getRecordFilterValues({ isNew, hasChanges }: Model) {
      return { isNew, isModified: hasChanges && !isNew, isClean: !hasChanges };
    }

    override getRecordColor({ isNew, hasChanges }: Model): RecordColor {
      return isNew ? 'green' : hasChanges ? 'blue' : 'black';
    }
  }

  if (!owner.hasRegistration('data-adapter:main')) owner.register('data-adapter:main', LarderDataAdapter);
}
