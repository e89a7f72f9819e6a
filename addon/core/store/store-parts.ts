import { Cache } from '../cache/cache.ts';
import { declaredFields } from '../records/declared-fields.ts';
import type { ModelClass } from '../records/model.ts';
import { RecordOwner } from '../records/record-owner.ts';
import { contexts, RequestContext, writeEnded } from '../requests/context.ts';
import { Lookup, type Resolve } from '../requests/lookup.ts';
import { type ModelSource, Schema } from '../schema/schema.ts';
import { servicesOf, type StoreServices } from '../schema/services.ts';
import type { Transform } from '../serializers/transforms.ts';
import { define } from '../support/define.ts';
import type { Store } from './store.ts';

/** Finds an app's model classes, and reads their fields. */
function modelSource(resolve: Resolve): ModelSource {
  return {
    has: (name) => !!resolve('model', name),
    define(name) {
      let model = resolve('model', name) as ModelClass | undefined;
      if (!model?.isModel) return undefined;
      // A class has one name, so a second name gets a class of its own.
      if (Object.hasOwn(model, 'modelName') && model.modelName && model.modelName !== name)
        model = class extends model {};
      define(model, 'modelName', name);
      return { model, fields: declaredFields(model).fields, versionKey: model.versionKey };
    },
  };
}

/** All of one store's state: one of each layer, tied together. */
export class StoreParts implements StoreServices {
  readonly schema: Schema;
  readonly lookup: Lookup;
  /** A draft's store has its own of these two. */
  owner = new RecordOwner();
  cache: Cache;
  writesOut = 0;

  constructor(store: Store, resolve: Resolve) {
    this.schema = new Schema(modelSource(resolve));
    this.lookup = new Lookup(store, resolve);
    this.cache = new Cache(this.schema, this.owner);
    contexts.set(this.cache, new RequestContext(store, this.cache));
  }

  transformFor(name: string): Transform | undefined {
    return this.lookup.transform(name);
  }

  writeEnded(): void {
    writeEnded(this.cache);
  }
}

export const partsOf = (store: object): StoreParts => servicesOf(store) as StoreParts;

export const cacheOf = (store: object): Cache => partsOf(store).cache;
