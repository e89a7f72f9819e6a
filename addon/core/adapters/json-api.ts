import { pluralize } from '../inflector/index.ts';
import type { RelationshipMeta } from '../schema/metas.ts';
import type { ModelClass, Store } from '../schema/public-types.ts';
import { detailsOf, type Snapshot } from '../schema/snapshot.ts';
import { payloadKeyOf } from '../serializers/field-options.ts';
import { JSONAPISerializer } from '../serializers/json-api.ts';
import { dasherize } from '../support/strings.ts';
import { type Hash, isHash } from '../support/values.ts';
import { appendPath, bodyFor, HTTPAdapter, optionsFor, type QuerySource } from './http-adapter.ts';
import { following } from './origins.ts';

/** A type's name in payloads. */
function typeKey(adapter: JSONAPIAdapter, modelName: string, of = modelName): string {
  const serializer = adapter.store.serializerFor<Partial<JSONAPISerializer>>(of);
  return serializer.payloadKeyFromModelName?.(modelName) ?? pluralize(modelName);
}

function sendMembers(
  adapter: JSONAPIAdapter,
  method: string,
  snapshot: Snapshot,
  members: Snapshot[],
  meta: RelationshipMeta,
): Promise<unknown> {
  const data = members.map(({ modelName, id }) => ({ type: typeKey(adapter, modelName, snapshot.modelName), id }));
  const url = adapter.urlForRelationship(snapshot, meta);
  const request = () => adapter.ajax(url, method, optionsFor(snapshot, { data }));
  // A payload may have chosen the URL.
  return detailsOf(snapshot)?.linkOf(meta.name, 'self') ? following(adapter, url, request) : request();
}

export class JSONAPIAdapter extends HTTPAdapter {
  override findMany(_store: Store, type: ModelClass, ids: string[], snapshots: Snapshot[]): Promise<unknown> {
    const url = this.buildURL(type.modelName, ids, snapshots, 'findMany');
    return this.ajax(url, 'GET', optionsFor(snapshots, { filter: { id: ids.join() } }));
  }

  override updateRecord(store: Store, type: ModelClass, snapshot: Snapshot): Promise<unknown> {
    const options = optionsFor(snapshot, bodyFor(store, type, snapshot, { includeId: true }));
    return this.ajax(this.buildURL(type.modelName, snapshot.id, snapshot, 'updateRecord'), 'PATCH', options);
  }

  override addToHasMany(
    _store: Store,
    snapshot: Snapshot,
    members: Snapshot[],
    relationship: RelationshipMeta,
  ): Promise<unknown> {
    return sendMembers(this, 'POST', snapshot, members, relationship);
  }

  override removeFromHasMany(
    _store: Store,
    snapshot: Snapshot,
    members: Snapshot[],
    relationship: RelationshipMeta,
  ): Promise<unknown> {
    return sendMembers(this, 'DELETE', snapshot, members, relationship);
  }

  /** The relationship's `self` link, or else `/tasks/1/relationships/watchers`. */
  urlForRelationship(snapshot: Snapshot, relationship: RelationshipMeta): string {
    const { modelName, id } = snapshot;
    const recordURL = this.buildURL(modelName, id, snapshot, 'updateRecord');
    const link = detailsOf(snapshot)?.linkOf(relationship.name, 'self');
    if (link) return this.urlPrefix(link, recordURL);
    const serializer = this.store.serializerFor<JSONAPISerializer>(modelName);
    const key =
      'keyForRelationship' in serializer
        ? payloadKeyOf(serializer, relationship, 'serialize')
        : dasherize(relationship.name);
    return appendPath(recordURL, ['relationships', key], id);
  }

  /** Where a request of the Atomic Operations extension goes. */
  urlForOperations(): string {
    return this._buildURL(null, 'operations');
  }

  override pathForType(modelName: string): string {
    return pluralize(dasherize(modelName));
  }

  override buildQuery(snapshot?: QuerySource): Hash {
    const { include, fields, modelName } = snapshot ?? {};
    const query = super.buildQuery(snapshot);
    if (include) query.include = String(include);
    if (fields && modelName && !isHash(fields)) query.fields = { [typeKey(this, modelName)]: query.fields };
    return query;
  }
}

JSONAPIAdapter.prototype.defaultContentType = JSONAPIAdapter.prototype.defaultAccept = 'application/vnd.api+json';
JSONAPIAdapter.prototype.matchingSerializer = JSONAPISerializer;
