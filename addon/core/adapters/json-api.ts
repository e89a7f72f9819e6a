import { pluralize } from '../inflector/index.ts';
import type { ModelClass } from '../records/model.ts';
import type { Snapshot, SnapshotRecordArray } from '../records/snapshot.ts';
import { JSONAPISerializer } from '../serializers/json-api.ts';
import type { Store } from '../store/store.ts';
import { dasherize } from '../support/strings.ts';
import type { Hash } from '../support/values.ts';
import { bodyFor, HTTPAdapter, optionsFor } from './http-adapter.ts';

export class JSONAPIAdapter extends HTTPAdapter {
  override findMany(_store: Store, type: ModelClass, ids: string[], snapshots: Snapshot[]): Promise<unknown> {
    const url = this.buildURL(type.modelName, ids, snapshots, 'findMany');
    return this.ajax(url, 'GET', optionsFor(snapshots, { filter: { id: ids.join() } }));
  }

  override updateRecord(store: Store, type: ModelClass, snapshot: Snapshot): Promise<unknown> {
    const options = optionsFor(snapshot, bodyFor(store, type, snapshot, { includeId: true }));
    return this.ajax(this.buildURL(type.modelName, snapshot.id, snapshot, 'updateRecord'), 'PATCH', options);
  }

  override pathForType(modelName: string): string {
    return pluralize(dasherize(modelName));
  }

  override buildQuery(snapshot?: Pick<Snapshot, 'include' | 'adapterOptions'> | SnapshotRecordArray): Hash {
    return snapshot?.include ? { include: String(snapshot.include) } : {};
  }
}

JSONAPIAdapter.prototype.defaultContentType = JSONAPIAdapter.prototype.defaultAccept = 'application/vnd.api+json';
JSONAPIAdapter.prototype.matchingSerializer = JSONAPISerializer;
