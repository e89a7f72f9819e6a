import type { Adapter } from '../adapters/adapter.ts';
import { CACHE, cacheOf } from '../cache/cache-of.ts';
import { Cache } from '../cache/cache.ts';
import { unload } from '../cache/removal.ts';
import { keepSpecimen } from '../cache/specimen.ts';
import type { Document, Identifier, Resource } from '../documents.ts';
import { allOf } from '../lists/all-list.ts';
import type { LiveOptions } from '../lists/live-criteria.ts';
import { LiveList } from '../lists/live-list.ts';
import type { QueryResult } from '../lists/query-list.ts';
import type { RecordArray } from '../lists/record-list.ts';
import { BaseObject } from '../object/base-object.ts';
import { batch } from '../records/changes.ts';
import { markDeleted } from '../records/editing.ts';
import { recordFor } from '../records/materialize.ts';
import type { Model, ModelClass } from '../records/model.ts';
import { stateOf } from '../records/record-state.ts';
import type { RecordType } from '../records/record-type.ts';
import type { SerializeOptions } from '../records/snapshot.ts';
import { unwrap } from '../relationships/async.ts';
import { type RecordReference, recordReference } from '../relationships/references.ts';
import type { Serializer } from '../serializers/serializer.ts';
import { Problem } from '../support/problem.ts';
import { dasherize } from '../support/strings.ts';
import { clone, type Hash, isHash } from '../support/values.ts';
import { finder } from './answers.ts';
import type { Kind } from './catalog.ts';
import { createRecord } from './create-record.ts';
import { findAll } from './find-all.ts';
import { checkId, findRecord } from './find-record.ts';
import { invalidate } from './freshness.ts';
import { invoke } from './invoke.ts';
import type {
  FindAllOptions,
  FindOptions,
  FindRecordOptions,
  InvokeOptions,
  QueryOptions,
  SaveOptions,
} from './options.ts';
import { push } from './push.ts';
import { query, queryRecord } from './query.ts';
import { save } from './saving.ts';
import { findSingular, peekSingular } from './singular.ts';
import type { ModelName, NewProperties, RecordOf } from './typing.ts';

/** The method by which a subclass says where models, adapters, serializers and transforms come from. */
export const RESOLVE = Symbol();

type Id = string | number;

const typeIn = (store: object, name: string): RecordType => cacheOf(store).catalog.type(name);

const find = <T>(
  store: object,
  name: string,
  options: QueryOptions | undefined,
  run: (type: RecordType) => Promise<unknown>,
) => finder(cacheOf(store), options?.signal, () => run(typeIn(store, name))) as Promise<T>;

export abstract class Store<Models = object> extends BaseObject {
  /** @internal */
  readonly [CACHE]: Cache = new Cache(this as unknown as Store, (kind, name) => this[RESOLVE](kind, name));

  /** @internal */
  abstract [RESOLVE](kind: Kind, name: string): object | undefined;

  constructor(properties?: object) {
    super(properties);
    keepSpecimen();
  }

  /** `findRecord`, but a model module that is not a `Model` and has its own `find` is asked instead. */
  find<T = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    id: Id,
    options?: FindRecordOptions,
  ): Promise<RecordOf<Models, K, T>> {
    const module = typeof modelName === 'string' && (this[RESOLVE]('model', dasherize(modelName)) as Hash | undefined);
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
    identifier: { type: K; id: Id | null },
    options?: FindRecordOptions,
  ): Promise<RecordOf<Models, K, T>>;
  findRecord(modelName: unknown, id?: unknown, options?: FindRecordOptions): Promise<unknown> {
    if (isHash(modelName)) [modelName, id, options] = [modelName.type, modelName.id, id as FindRecordOptions];
    return find(this, modelName as string, options, (type) => findRecord(type, checkId(type, id), options));
  }

  findAll<T extends Model = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    options?: FindAllOptions,
  ): Promise<RecordArray<RecordOf<Models, K, T>>> {
    return find(this, modelName, options, (type) => findAll(type, options));
  }

  query<T extends Model = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    params: object,
    options?: QueryOptions,
  ): Promise<QueryResult<RecordOf<Models, K, T>>> {
    return find(this, modelName, options, (type) => query(type, params as Hash, options));
  }

  queryRecord<T = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    params: object,
    options?: QueryOptions,
  ): Promise<RecordOf<Models, K, T> | null> {
    return find(this, modelName, options, (type) => queryRecord(type, params as Hash, options));
  }

  /** Asks for the singular resource once, and remembers it. */
  findSingular<T = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    options?: Omit<FindOptions, 'backgroundReload'>,
  ): Promise<RecordOf<Models, K, T> | null> {
    return find(this, modelName, options, (type) => findSingular(type, options));
  }

  peekSingular<T = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    options?: SaveOptions,
  ): RecordOf<Models, K, T> | null {
    return peekSingular(typeIn(this, modelName), options) as never;
  }

  peekRecord<T = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
    id: Id,
  ): RecordOf<Models, K, T> | null;
  peekRecord<T = never, K extends ModelName<Models> = ModelName<Models>>(identifier: {
    type: K;
    id: Id | null;
  }): RecordOf<Models, K, T> | null;
  peekRecord(modelName: unknown, id?: unknown): unknown {
    if (isHash(modelName)) [modelName, id] = [modelName.type, modelName.id];
    const type = typeIn(this, modelName as string);
    const state = type.peek(checkId(type, id));
    return state ? recordFor(state) : null;
  }

  peekAll<T extends Model = never, K extends ModelName<Models> = ModelName<Models>>(
    modelName: K,
  ): RecordArray<RecordOf<Models, K, T>> {
    return allOf(typeIn(this, modelName)).proxy as never;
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
  getReference(identifier: Identifier): RecordReference;
  getReference(modelName: unknown, id?: unknown): unknown {
    if (isHash(modelName)) [modelName, id] = [modelName.type, modelName.id];
    const type = typeIn(this, modelName as string);
    return recordReference(type.cache.store, type.name, checkId(type, id));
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
    markDeleted(stateOf(unwrap(record) as Model));
  }

  unloadRecord(record: Model): void {
    batch(() => unload(stateOf(unwrap(record) as Model)));
  }

  /** With no name, it also keeps the reads in flight from putting anything in the store. */
  unloadAll(modelName?: ModelName<Models>): void {
    const cache = cacheOf(this);
    const types = modelName === undefined ? [...cache.catalog.types] : [typeIn(this, modelName)];
    if (modelName === undefined) {
      cache.clearedAt = cache.timeline.stamp().age;
      cache.reads.cancel();
    }
    batch(() => {
      for (const type of types) {
        invalidate(type, true);
        for (const state of type.loaded.values()) unload(state);
      }
    });
  }

  /** Makes cached reads stale, so that the next one asks the server. */
  invalidate(modelName?: ModelName<Models>): void {
    for (const type of modelName === undefined ? cacheOf(this).catalog.types : [typeIn(this, modelName)])
      invalidate(type, true);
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
  invoke(target: Model | string, action: string, options?: InvokeOptions): Promise<unknown> {
    return finder(cacheOf(this), options?.signal, () => invoke(cacheOf(this), target, action, options));
  }

  /** Puts a normalized document in the store, and returns its primary records. */
  push<T = Model>(document: Document<Resource[]> & { data: unknown[] }): T[];
  push<T = Model>(document: Document<Resource> & { data: object }): T;
  push<T = Model>(document: Document): T | T[] | null;
  push(document: Document): unknown {
    return push(cacheOf(this), document);
  }

  /** Puts a payload in the server's format in the store, by the named model's serializer or the application's. */
  pushPayload(payload: object): void;
  pushPayload(modelName: ModelName<Models>, payload: object): void;
  pushPayload(...args: unknown[]): void {
    const [name, payload] = (args.length > 1 ? args : ['application', args[0]]) as [string, object];
    const serializer = this.serializerFor(name);
    if (!serializer.pushPayload) throw new Problem(`The serializer for '${name}' has no pushPayload()`, 'push-payload');
    serializer.pushPayload(cacheOf(this).store, clone(payload, 'The payload'), args.length > 1 ? name : undefined);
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
    return cacheOf(this).catalog.adapter(modelName) as A;
  }

  serializerFor<S = Serializer>(modelName: string): S {
    return cacheOf(this).catalog.serializer(modelName) as S;
  }

  /** Calls `listener` once for each batch of changes. Returns a function that stops it. */
  subscribe(listener: (changedRecords: Model[]) => void): () => void {
    const { listeners } = cacheOf(this);
    const subscription = (records: Model[]) => listener(records);
    listeners.add(subscription);
    return () => void listeners.delete(subscription);
  }

  override destroy(): void {
    const cache = cacheOf(this);
    super.destroy();
    cache.isDestroyed = true;
    cache.listeners.clear();
    Store.prototype.unloadAll.call(this);
  }
}
