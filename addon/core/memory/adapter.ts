import { Adapter, type AtomicWrite } from '../adapters/adapter.ts';
import { type Scope, segmentsOf } from '../adapters/nested-path.ts';
import { maybeStateOf } from '../cache/record-state.ts';
import type { ModelClass } from '../records/model.ts';
import type { Document } from '../schema/documents.ts';
import type { RelationshipMeta } from '../schema/metas.ts';
import type { InvokeOptions, QueryOptions } from '../schema/options.ts';
import type { Snapshot, SnapshotRecordArray } from '../schema/snapshot.ts';
import type { Store } from '../store/store.ts';
import { entryOf, type Hash, isHash } from '../support/values.ts';
import { backendOf, type MemoryBackend, type MemoryRequest, refusal, type Seed } from './backend.ts';
import { documentOf, nestedPaths, sentFields } from './documents.ts';
import { performOperations } from './operations.ts';
import { select } from './query.ts';
import type { Row } from './tables.ts';

export interface MemoryAdapter {
  /** The records that the backend starts with. */
  fixtures?: Seed;
  /** The parameters of `findRecord` and `findAll`, if it stands in for an adapter that has its own. @internal */
  buildQuery?: (source: Snapshot | SnapshotRecordArray) => Hash;
}

type ModelRequest = MemoryRequest & { modelName: string; id?: string };

const NEXT_PAGE = 'memory:';

/** The models whose fixtures each backend has, since per-model adapters may inherit the same ones. */
const seededModels = new WeakMap<MemoryBackend, Set<string>>();

const about = (
  requestType: MemoryRequest['requestType'],
  { modelName }: ModelClass,
  id?: string | null,
  rest?: Partial<MemoryRequest>,
): ModelRequest => ({ requestType, modelName, ...rest, ...(id && { id }) }) as ModelRequest;

function withQueryOf(adapter: MemoryAdapter, source: Snapshot | SnapshotRecordArray): Partial<MemoryRequest> {
  const { include, fields } = source;
  const query = { ...adapter.buildQuery?.(source), ...(include && { include }), ...(fields && { fields }) };
  return Object.keys(query).length ? { query } : {};
}

/** Answers with what a handler returns, or else with `answer`. */
async function respond(adapter: MemoryAdapter, request: ModelRequest, answer: () => Document): Promise<Document> {
  const { backend, store } = adapter;
  const handler = await backend.receive(request);
  if (!handler) return answer();

  const { modelName, id, query } = request;
  const isSingular = adapter.singular || query?.singular === true;
  const given = await handler(request);
  const page =
    /^(query|findAll|findMany)$/.test(request.requestType) && isHash(given) && given.records ? given : undefined;
  const result = page?.records ?? given;
  const data = Array.isArray(result)
    ? (result as Hash[]).map((fields) => backend.tables.put(modelName, fields))
    : isHash(result)
      ? backend.tables.put(modelName, { id, ...result }, isSingular)
      : undefined;
  return { ...documentOf(store, data, query), meta: page?.meta as Hash | undefined };
}

/** The row that a request is about: the singular resource, if it has no id. */
function rowFor({ backend }: MemoryAdapter, request: ModelRequest): Row {
  const row = backend.tables.find(request.modelName, request.id ?? null);
  if (row) return row;
  const advice = request.id ? 'no such record.' : 'no singular one. Seed it as an object, not as a list.';
  throw refusal(request, 404, `The memory backend has ${advice}`);
}

/** The segments of a nested path filter as the query does. */
function selectFor(adapter: MemoryAdapter, { modelName, query }: ModelRequest, scope?: Scope) {
  const { tables } = adapter.backend;
  const segments = Object.entries(segmentsOf(adapter, scope) ?? {}).filter(([, value]) => value);
  return select(tables.typeOf(modelName), tables.all(modelName), { ...Object.fromEntries(segments), ...query });
}

function list(adapter: MemoryAdapter, request: ModelRequest, scope?: Scope): Promise<Document> {
  return respond(adapter, request, () => {
    const { rows, total, next } = selectFor(adapter, request, scope);
    const links = next && { next: NEXT_PAGE + JSON.stringify(next, byId) };
    return { ...documentOf(adapter.store, rows, request.query), meta: { total }, links };
  });
}

function changeMembers(
  adapter: MemoryAdapter,
  isPresent: boolean,
  snapshot: Snapshot,
  members: Snapshot[],
  { name, options }: RelationshipMeta,
): Promise<Document> {
  const keys = members.map(({ modelName, id }) => (options.polymorphic ? { type: modelName, id } : id));
  const request = about(isPresent ? 'addToHasMany' : 'removeFromHasMany', snapshot.type, snapshot.id, {
    data: { [name]: keys },
  });
  return respond(adapter, request, () => {
    adapter.backend.tables.changeMembers(rowFor(adapter, request), name, keys, isPresent);
    return {};
  });
}

/** A record in a query stands for its id. */
function byId(this: Hash, key: string, value: unknown): unknown {
  return maybeStateOf(this[key])?.id ?? value;
}

/** Serves every request from memory: for prototypes, and for tests. */
export class MemoryAdapter extends Adapter {
  /** @internal */
  override isNormalized = true;

  get backend(): MemoryBackend {
    const backend = backendOf(this.store);
    const seeded = entryOf(seededModels, backend, () => new Set<string>());
    for (const [modelName, records] of Object.entries(this.fixtures ?? {})) {
      if (!seeded.has(modelName)) backend.seed({ [modelName]: records });
      seeded.add(modelName);
    }
    return backend;
  }

  override findRecord(store: Store, type: ModelClass, id: string, snapshot: Snapshot): Promise<unknown> {
    const request = about('findRecord', type, id, withQueryOf(this, snapshot));
    return respond(this, request, () => documentOf(store, rowFor(this, request), request.query));
  }

  override findAll(_store: Store, type: ModelClass, _unused: null, snapshots: SnapshotRecordArray): Promise<unknown> {
    return list(this, about('findAll', type, null, withQueryOf(this, snapshots)), snapshots);
  }

  override findMany(_store: Store, type: ModelClass, ids: string[], _snapshots: Snapshot[]): Promise<unknown> {
    return list(this, about('findMany', type, null, { query: { ids } }));
  }

  override query(
    _store: Store,
    type: ModelClass,
    query: Hash,
    _result?: unknown[],
    options?: QueryOptions,
  ): Promise<unknown> {
    return list(this, about('query', type, null, { query }), options);
  }

  override findPage(store: Store, type: ModelClass, url: string): Promise<unknown> {
    return this.query(store, type, JSON.parse(url.slice(NEXT_PAGE.length)) as Hash);
  }

  override queryRecord(store: Store, type: ModelClass, query: Hash, options?: QueryOptions): Promise<unknown> {
    const request = about('queryRecord', type, null, { query });
    return respond(this, request, () => {
      if (query.singular === true) return documentOf(store, rowFor(this, request), query);
      // A query such as `{ me: true }` filters nothing out, and most likely means the singular resource.
      const { rows } = selectFor(this, request, options);
      const singular = this.backend.tables.find(type.modelName, null);
      return documentOf(store, rows.find((row) => row === singular) ?? rows[0], query);
    });
  }

  override createRecord(store: Store, type: ModelClass, snapshot: Snapshot): Promise<unknown> {
    const { tables } = this.backend;
    const request = about('createRecord', type, snapshot.id, { data: sentFields(store, snapshot) });
    return respond(this, request, () => {
      if (request.id && tables.find(type.modelName, request.id)) throw refusal(request, 409, 'That id is taken.');
      return documentOf(store, tables.put(type.modelName, request.data, this.singular), {
        include: nestedPaths(request.data),
      });
    });
  }

  override updateRecord(store: Store, type: ModelClass, snapshot: Snapshot): Promise<unknown> {
    const request = about('updateRecord', type, snapshot.id, { data: sentFields(store, snapshot) });
    return respond(this, request, () => {
      rowFor(this, request);
      return documentOf(store, this.backend.tables.put(type.modelName, request.data, !request.id), {
        include: nestedPaths(request.data),
      });
    });
  }

  override deleteRecord(_store: Store, type: ModelClass, snapshot: Snapshot): Promise<unknown> {
    const request = about('deleteRecord', type, snapshot.id);
    return respond(this, request, () => {
      this.backend.tables.remove(rowFor(this, request));
      return {};
    });
  }

  /** @internal */
  override performOperations(store: Store, writes: Iterable<AtomicWrite>): Promise<Document[]> {
    return performOperations(this.backend, store, writes);
  }

  override addToHasMany(
    _store: Store,
    snapshot: Snapshot,
    members: Snapshot[],
    relationship: RelationshipMeta,
  ): Promise<unknown> {
    return changeMembers(this, true, snapshot, members, relationship);
  }

  override removeFromHasMany(
    _store: Store,
    snapshot: Snapshot,
    members: Snapshot[],
    relationship: RelationshipMeta,
  ): Promise<unknown> {
    return changeMembers(this, false, snapshot, members, relationship);
  }

  override invoke(
    _store: Store,
    type: ModelClass,
    snapshot: Snapshot | null,
    action: string,
    { data, returns }: InvokeOptions,
  ): Promise<unknown> {
    const request = about('invoke', type, snapshot?.id, { action, ...(data !== undefined && { data }) });
    return returns ? respond(this, request, () => unhandled(request)) : callHandler(this.backend, request);
  }
}

function unhandled(request: MemoryRequest): never {
  throw refusal(request, 404, `Answer it with backend.handle({ action: '${request.action}' }, handler).`);
}

/** Answers a request that has no stock answer with its handler's JSON. */
export async function callHandler(backend: MemoryBackend, request: MemoryRequest): Promise<unknown> {
  return ((await backend.receive(request)) ?? unhandled)(request);
}
