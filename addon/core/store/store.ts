import type { Adapter } from '../adapters/adapter.ts';
import { markDeleted } from '../cache/edits.ts';
import { identifierOf } from '../cache/identifiers.ts';
import { maybeStateOf, recordFor, type RecordState, stateOf } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import { allOf } from '../lists/all-list.ts';
import { QueryList, type QueryResult } from '../lists/query-list.ts';
import type { RecordArray } from '../lists/record-list.ts';
import type { LiveOptions } from '../live/live-criteria.ts';
import { LiveList } from '../live/live-list.ts';
import { BaseObject } from '../object/base-object.ts';
import { findAll } from '../reads/find-all.ts';
import { findRecord } from '../reads/find-record.ts';
import { invalidate } from '../reads/freshness.ts';
import { push, pushDeletion } from '../reads/push.ts';
import { copyOfQuery, findSingular, queryRecord } from '../reads/query.ts';
import { finder } from '../reads/read.ts';
import { invalidateRelationships } from '../reads/stale-relationships.ts';
import { unloadState } from '../records/editing.ts';
import type { Model, ModelClass } from '../records/model.ts';
import { unwrap } from '../relationships/async.ts';
import { type RecordReference, recordReference } from '../relationships/references.ts';
import type { ModelName, NewProperties, RecordOf } from '../relationships/typing.ts';
import { checkId } from '../requests/check-id.ts';
import { contextOf, storeOf } from '../requests/context.ts';
import type { Kind } from '../requests/lookup.ts';
import { type RecordResponse, responseFor } from '../requests/responses.ts';
import { peekSingular } from '../requests/singular.ts';
import type { Document, Resource } from '../schema/documents.ts';
import type { FieldMeta } from '../schema/metas.ts';
import type {
  FindAllOptions,
  FindOptions,
  FindRecordOptions,
  InvokeOptions,
  QueryOptions,
  SaveOptions,
} from '../schema/options.ts';
import { schemaOf, SERVICES } from '../schema/services.ts';
import type { SerializeOptions } from '../schema/snapshot.ts';
import type { Serializer } from '../serializers/serializer.ts';
import { define } from '../support/define.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { dasherize } from '../support/strings.ts';
import { batch, trackers } from '../support/tracking.ts';
import { clone, type Hash, isHash, isText, kindOf } from '../support/values.ts';
import { invoke } from '../writes/invoke.ts';
import { isBeingSaved } from '../writes/queue.ts';
import { save } from '../writes/save.ts';
import { createRecord } from './create-record.ts';
import { peek, peekByIdentifier, typeOrPlaceholder } from './peek.ts';
import { cacheOf, partsOf, StoreParts } from './store-parts.ts';
import { unloadAll } from './unload-all.ts';

/** The method by which a subclass says where models, adapters, serializers and transforms come from. */
export const RESOLVE = Symbol();

type Id = string | number;

/** Names a record by its id or, even before it has one, by its `lid`. */
type Named<Name> = { type: Name; id: Id | null } | { type?: Name; lid: string };

type OwnTypes = { store: Store };

declare module '../schema/public-types.ts' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it merges
  interface PublicTypes extends OwnTypes {}
}

/** What `store.schema` tells. */
export interface StoreSchema {
  fields(resource: { type: string }): ReadonlyMap<string, FieldMeta>;
}

const typeIn = (store: object, name: string): RecordType => cacheOf(store).type(name);

const recordOrNull = (state: RecordState | undefined): Model | null => (state ? recordFor(state) : null);

const find = <T>(
  store: object,
  name: string,
  options: QueryOptions | undefined,
  run: (type: RecordType) => Promise<unknown>,
) => finder(cacheOf(store), options?.signal, () => run(typeIn(store, name))) as Promise<T>;

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- it merges with the class
export interface Store<Models = object> {
  readonly schema: StoreSchema;
}

export abstract class Store<Models = object> extends BaseObject {
  /** @internal */
  readonly [SERVICES]: StoreParts = new StoreParts(this as unknown as Store, (kind, name) => this[RESOLVE](kind, name));

  /** @internal */
  abstract [RESOLVE](kind: Kind, name: string): object | undefined;

  /** `findRecord`, but a model module that is not a `Model` and has its own `find` is asked instead. */
  find<T = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    id: Id,
    options?: FindRecordOptions,
  ): Promise<RecordOf<Models, K, T>> {
    const module = isText(modelName) && (this[RESOLVE]('model', dasherize(modelName)) as Hash | undefined);
    if (!module || module.isModel || typeof module.find !== 'function')
      return this.findRecord<T, K>(modelName, id, options);
    return finder(cacheOf(this), options?.signal, () => (module as { find(id: Id): Promise<never> }).find(id));
  }

  findRecord<T = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    id: Id,
    options?: FindRecordOptions,
  ): Promise<RecordOf<Models, K, T>>;
  findRecord<T = never, K extends ModelName<Models> = ModelName<Models>>(
    identifier: Named<K>,
    options?: FindRecordOptions,
  ): Promise<RecordOf<Models, K, T>>;
  findRecord(modelName: unknown, id?: unknown, options?: FindRecordOptions): Promise<unknown> {
    let known: RecordState | undefined;
    if (isHash(modelName)) {
      known = peekByIdentifier(cacheOf(this), modelName);
      [modelName, id, options] = [
        known?.type.name ?? modelName.type,
        known?.id ?? modelName.id,
        id as FindRecordOptions,
      ];
    }
    return find(this, modelName as string, options, async (type) =>
      recordFor(known?.isNew ? known : await findRecord(type, checkId(type, id), options)),
    );
  }

  findAll<T extends Model = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    options?: FindAllOptions,
  ): Promise<RecordArray<RecordOf<Models, K, T>>> {
    return find(this, modelName, options, async (type) => {
      const list = allOf(type);
      await findAll(type, list, options);
      return list.proxy;
    });
  }

  query<T extends Model = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    params: object,
    options?: QueryOptions,
  ): Promise<QueryResult<RecordOf<Models, K, T>>> {
    return find(this, modelName, options, (type) => new QueryList(type, copyOfQuery(type, params), options).load());
  }

  queryRecord<T = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    params: object,
    options?: QueryOptions,
  ): Promise<RecordOf<Models, K, T> | null> {
    return find(this, modelName, options, (type) => queryRecord(type, params as Hash, options).then(recordOrNull));
  }

  /** Asks for the singular resource once, and remembers it. */
  findSingular<T = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    options?: Omit<FindOptions, 'backgroundReload'>,
  ): Promise<RecordOf<Models, K, T> | null> {
    return find(this, modelName, options, (type) => findSingular(type, options).then(recordOrNull));
  }

  peekSingular<T = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    options?: SaveOptions,
  ): RecordOf<Models, K, T> | null {
    return recordOrNull(peekSingular(typeIn(this, modelName), options)) as never;
  }

  peekRecord<T = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    id: Id,
  ): RecordOf<Models, K, T> | null;
  peekRecord<T = never, K extends ModelName<Models> = ModelName<Models>>(
    identifier: Named<K>,
  ): RecordOf<Models, K, T> | null;
  peekRecord(modelName: unknown, id?: unknown): unknown {
    return recordOrNull(peek(cacheOf(this), modelName, id));
  }

  peekAll<T extends Model = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
  ): RecordArray<RecordOf<Models, K, T>> {
    return allOf(typeOrPlaceholder(cacheOf(this), modelName)).proxy as never;
  }

  /** A filtered, sorted list of the loaded records, which follows every change to them. */
  live<T extends Model = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    options?: NoInfer<LiveOptions<RecordOf<Models, K, T>>>,
  ): readonly RecordOf<Models, K, T>[] {
    return new LiveList(typeIn(this, modelName), (options ?? {}) as never).proxy as never;
  }

  hasRecordForId(modelName: ModelName<Models>, id: Id): boolean {
    return !!this.peekRecord(modelName, id);
  }

  getReference<K extends ModelName<Models>>(modelName: K, id: Id): RecordReference<RecordOf<Models, K>>;
  getReference(identifier: Named<string>): RecordReference;
  getReference(modelName: unknown, id?: unknown): unknown {
    const known = isHash(modelName) && peekByIdentifier(cacheOf(this), modelName);
    if (known) return recordReference(storeOf(known.type), identifierOf(known));
    if (isHash(modelName)) [modelName, id] = [modelName.type, modelName.id];
    const type = typeIn(this, modelName as string);
    return recordReference(storeOf(type), { type: type.name, id: checkId(type, id) });
  }

  createRecord<T extends Model = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    properties?: NoInfer<NewProperties<RecordOf<Models, K, T>>>,
  ): RecordOf<Models, K, T> {
    return createRecord(typeIn(this, modelName), properties as Hash) as never;
  }

  saveRecord<T extends Model>(record: T, options?: SaveOptions): Promise<T> {
    return save(record, options);
  }

  serializeRecord(record: Model, options?: SerializeOptions): Hash {
    return record._createSnapshot().serialize(options);
  }

  deleteRecord(record: Model): void {
    const state = stateOf(unwrap(record) as Model);
    markDeleted(state, isBeingSaved(state));
  }

  unloadRecord(record: Model): void {
    unloadState(stateOf(unwrap(record) as Model));
  }

  /** With no name, it also keeps the reads in flight from putting anything in the store. */
  unloadAll(modelName?: ModelName<Models>): void {
    const cache = cacheOf(this);
    unloadAll(cache, modelName === undefined ? undefined : typeOrPlaceholder(cache, modelName));
  }

  /** Makes cached reads stale, and linked or failed relationships, so that the next read asks the server. */
  invalidate(modelName?: ModelName<Models>): void {
    const base = modelName === undefined ? undefined : typeIn(this, modelName);
    const given = [...cacheOf(this).types.values()].filter((type) => !base || type.isA(base));
    const types = given.map((type) => type.source ?? type);
    for (const type of types) invalidate(type, true);
    invalidateRelationships(types);
  }

  /** Calls a custom action of a record, or of a whole type, through its adapter. */
  invoke<T extends Model>(record: T, action: string, options: InvokeOptions & { returns: 'record' }): Promise<T>;
  invoke<T extends Model>(record: T, action: string, options: InvokeOptions & { returns: 'records' }): Promise<T[]>;
  invoke<K extends ModelName<Models>>(
    modelName: K,
    action: string,
    options: InvokeOptions & { returns: 'record' },
  ): Promise<RecordOf<Models, K> | null>;
  invoke<K extends ModelName<Models>>(
    modelName: K,
    action: string,
    options: InvokeOptions & { returns: 'records' },
  ): Promise<RecordOf<Models, K>[]>;
  invoke<Json = unknown>(target: Model | ModelName<Models>, action: string, options?: InvokeOptions): Promise<Json>;
  invoke(target: Model | string, action: string, options: InvokeOptions = {}): Promise<unknown> {
    return finder(cacheOf(this), options.signal, async () => {
      const state = maybeStateOf(unwrap(target));
      const { payload, states } = await invoke(state?.type ?? typeIn(this, target as string), state, action, options);
      if (!options.returns) return payload;
      const records = states.map(recordFor);
      return options.returns === 'records' ? records : (records[0] ?? state?.record ?? null);
    });
  }

  /** Puts a normalized document in the store, and returns its primary records. */
  push<T = Model>(document: Document<Resource[]> & { data: unknown[] }): T[];
  push<T = Model>(document: Document<Resource> & { data: object }): T;
  push<T = Model>(document: Document): T | T[] | null;
  push(document: Document): unknown {
    const records = push(cacheOf(this), document).map(recordFor);
    return Array.isArray(document.data) ? records : (records[0] ?? null);
  }

  /** Tells the store that the server has deleted a record. */
  pushDeletion(modelName: ModelName<Models>, id: Id): void {
    const type = typeIn(this, modelName);
    pushDeletion(type, checkId(type, id));
  }

  /** What came with a record in the last answer that was about it alone. */
  responseFor(record: Model): RecordResponse | null {
    const given = unwrap(record);
    if (!maybeStateOf(given)) throw new Problem(`responseFor() takes a record, not ${kindOf(given)}`);
    return responseFor(given as Model);
  }

  /** Puts a payload in the server's format in the store, by the named model's serializer or the application's. */
  pushPayload(payload: object): void;
  pushPayload(modelName: ModelName<Models>, payload: object): void;
  pushPayload(...args: unknown[]): void {
    const [name, payload] = (args.length > 1 ? args : ['application', args[0]]) as [string, object];
    const serializer = this.serializerFor(name);
    if (!serializer.pushPayload)
      throw new Problem(`The serializer for '${name}' has no pushPayload()`, hints.pushPayload);
    serializer.pushPayload(this as unknown as Store, clone(payload, 'The payload'), args.length > 1 ? name : undefined);
  }

  /** Turns one record in the server's format into a document for `push`. */
  normalize(modelName: ModelName<Models>, payload: object): Document<Resource> & { data: Resource } {
    const { model, name } = typeIn(this, modelName);
    return this.serializerFor(name).normalize(model, clone(payload, 'The payload') as Hash) as never;
  }

  modelFor(modelName: ModelName<Models>): ModelClass {
    return typeIn(this, modelName).model;
  }

  adapterFor<A = Adapter>(modelName: string): A {
    return partsOf(this).lookup.adapter(modelName) as A;
  }

  serializerFor<S = Serializer>(modelName: string): S {
    return partsOf(this).lookup.serializer(modelName) as S;
  }

  /** Calls `listener` once for each batch of changes. Returns a function that stops it. */
  subscribe(listener: (changedRecords: Model[]) => void): () => void {
    const { cache, owner } = partsOf(this);
    const subscription = (records: Model[]) => listener(records);
    owner.listeners.add(subscription);
    cache.announcesAll = true;
    return () => {
      owner.listeners.delete(subscription);
      cache.announcesAll = owner.listeners.size > 0;
    };
  }

  override destroy(): void {
    const { cache, owner } = partsOf(this);
    super.destroy();
    contextOf(cache).isDestroyed = true;
    owner.listeners.clear();
    batch(() => {
      unloadAll(cache);
      for (const tracker of trackers) tracker.discard?.();
    });
  }
}

// On the prototype, and with a setter, so that a store which has a `schema` of its own keeps that.
Object.defineProperty(Store.prototype, 'schema', {
  configurable: true,
  get(this: Store): StoreSchema {
    return { fields: ({ type }) => new Map(schemaOf(this).get(type).fields) };
  },
  set(this: Store, value: unknown) {
    define(this, 'schema', value);
  },
});
