import type { ModelClass, Store } from '../schema/public-types.ts';
import type { Snapshot } from '../schema/snapshot.ts';
import { RESTSerializer } from '../serializers/rest.ts';
import { fieldsWrittenIn } from '../serializers/written-fields.ts';
import type { AjaxOptions } from './ajax-adapter.ts';
import { camelCasePath } from './camel-case-path.ts';
import { BRACKETS, formOf, type FormStyle } from './form.ts';
import { finalHeaders } from './headers.ts';
import { bodyFor, HTTPAdapter, optionsFor } from './http-adapter.ts';

/** For a backend with camelCase paths, that updates by PUT. */
export class RESTAdapter extends HTTPAdapter {
  /** @internal */
  declare formStyle: FormStyle;

  override pathForType(modelName: string): string {
    return camelCasePath(modelName);
  }

  override findMany(_store: Store, type: ModelClass, ids: string[], snapshots: Snapshot[]): Promise<unknown> {
    return this.ajax(this.buildURL(type.modelName, ids, snapshots, 'findMany'), 'GET', optionsFor(snapshots, { ids }));
  }

  override updateRecord(store: Store, type: ModelClass, snapshot: Snapshot): Promise<unknown> {
    const options = optionsFor(snapshot, bodyFor(store, type, snapshot, {}));
    const method = store.serializerFor(type.modelName).changedOnly ? 'PATCH' : 'PUT';
    return this.ajax(this.buildURL(type.modelName, snapshot.id, snapshot, 'updateRecord'), method, options);
  }

  /** @internal */
  override asMultipart(options: AjaxOptions): AjaxOptions {
    const data = options.data as object;
    const isUpdate = options.method === 'PUT' && fieldsWrittenIn(data);
    return {
      ...options,
      method: (isUpdate && this.formStyle.updateMethod) || options.method,
      body: formOf(data, this.formStyle),
      // The browser names the form's type itself, with its boundary.
      headers: finalHeaders({ ...finalHeaders(options.headers), 'content-type': null }),
    };
  }
}

RESTAdapter.prototype.matchingSerializer = RESTSerializer;
RESTAdapter.prototype.defaultContentType = 'application/json; charset=utf-8';
RESTAdapter.prototype.formStyle = BRACKETS;
