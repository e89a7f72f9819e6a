import type { Document } from '../schema/documents.ts';
import type { RelationshipMeta } from '../schema/metas.ts';
import type { InvokeOptions, QueryOptions } from '../schema/options.ts';
import type { ModelClass, Store } from '../schema/public-types.ts';
import type { SerializeOptions, Snapshot, SnapshotRecordArray } from '../schema/snapshot.ts';
import { StoreMember } from '../schema/store-member.ts';
import type { Hash } from '../support/values.ts';

/** One of the writes of an atomic request. @internal */
export interface AtomicWrite {
  requestType: 'createRecord' | 'updateRecord' | 'deleteRecord';
  snapshot: Snapshot;
  /** For the update that closes a circle of new records: the relationships to send, and nothing else. */
  only?: string[];
}

// Settings live on the prototype, so that a subclass may give each as a field, a getter or a value in `.extend`.
export interface Adapter {
  coalesceFindRequests: boolean;
  /** The name of the serializer for models that have none. */
  defaultSerializer?: string;
  /** The serializer that reads this backend's format. @internal */
  matchingSerializer?: { create(properties: object): object };
  /** Whether its answers are documents that no serializer need read. @internal */
  isNormalized?: boolean;
  /** Whether create, update, reload and delete use the singular path. */
  singular?: boolean;
  /** A nested path, such as `'projects/:project/tasks'`. */
  path?: string;
  /** For how many milliseconds an answer is served again without asking. */
  staleAfter?: number;

  findRecord?(store: Store, type: ModelClass, id: string, snapshot: Snapshot): Promise<unknown>;
  findAll?(store: Store, type: ModelClass, unused: null, snapshots: SnapshotRecordArray): Promise<unknown>;
  findMany?(store: Store, type: ModelClass, ids: string[], snapshots: Snapshot[]): Promise<unknown>;
  findHasMany?(store: Store, snapshot: Snapshot, link: string, relationship: RelationshipMeta): Promise<unknown>;
  findBelongsTo?(store: Store, snapshot: Snapshot, link: string, relationship: RelationshipMeta): Promise<unknown>;
  /** Fetches the page that an earlier answer named as its next. */
  findPage?(store: Store, type: ModelClass, url: string): Promise<unknown>;
  /** The query for the page after one that `query` gave, or `null`, for a server that sends no link to it. */
  queryForNextPage?(query: Hash, page: { meta: Hash; length: number }): Hash | null | undefined;
  query?(store: Store, type: ModelClass, query: Hash, result?: unknown[], options?: QueryOptions): Promise<unknown>;
  queryRecord?(store: Store, type: ModelClass, query: Hash, options?: QueryOptions): Promise<unknown>;
  createRecord?(store: Store, type: ModelClass, snapshot: Snapshot): Promise<unknown>;
  updateRecord?(store: Store, type: ModelClass, snapshot: Snapshot): Promise<unknown>;
  deleteRecord?(store: Store, type: ModelClass, snapshot: Snapshot): Promise<unknown>;
  /** Run a `hasMany` reference's `add` and `remove`: they change those members on the server, and no others. */
  addToHasMany?(
    store: Store,
    snapshot: Snapshot,
    members: Snapshot[],
    relationship: RelationshipMeta,
  ): Promise<unknown>;
  removeFromHasMany?(
    store: Store,
    snapshot: Snapshot,
    members: Snapshot[],
    relationship: RelationshipMeta,
  ): Promise<unknown>;
  /** Runs `store.invoke`. The snapshot is `null` for an action of the whole type. */
  invoke?(
    store: Store,
    type: ModelClass,
    snapshot: Snapshot | null,
    action: string,
    options: InvokeOptions,
  ): Promise<unknown>;
  /** Answers an atomic request with no HTTP. It must read each snapshot before it takes the next. @internal */
  performOperations?(store: Store, writes: Iterable<AtomicWrite>): Promise<Document[]>;
  generateIdForRecord?(store: Store, modelName: string, properties: Hash): string | number | null | undefined;
}

/** The base of every adapter. On its own it has no requests: a subclass adds those that it serves. */
export class Adapter extends StoreMember {
  serialize(snapshot: Snapshot, options?: SerializeOptions): Hash {
    return snapshot.serialize(options);
  }

  groupRecordsForFindMany(_store: Store, snapshots: Snapshot[]): Snapshot[][] {
    return [snapshots];
  }

  shouldReloadRecord(_store: Store, _snapshot: Snapshot): boolean {
    return false;
  }

  shouldBackgroundReloadRecord(_store: Store, _snapshot: Snapshot): boolean {
    return true;
  }

  shouldReloadAll(_store: Store, snapshots: SnapshotRecordArray): boolean {
    return !snapshots.length;
  }

  shouldBackgroundReloadAll(_store: Store, _snapshots: SnapshotRecordArray): boolean {
    return true;
  }
}

Adapter.prototype.coalesceFindRequests = true;
