// A copy's `store`: the app's own, with the draft's cache in place of its own. So most methods, the app's included, work
// on the draft as they are. Those that ask the server, or speak for it, are the store's, and give copies of what it gives.
import { maybeStateOf, recordFor, type RecordState } from '../core/cache/record-state.ts';
import type { QueryResult } from '../core/lists/query-list.ts';
import type { RecordArray } from '../core/lists/record-list.ts';
import type { LiveOptions } from '../core/live/live-criteria.ts';
import type { Model } from '../core/records/model.ts';
import { unwrap } from '../core/relationships/async.ts';
import { contextOf, contexts, type RequestContext } from '../core/requests/context.ts';
import { SERVICES } from '../core/schema/services.ts';
import { peekByIdentifier, typeOrPlaceholder } from '../core/store/peek.ts';
import { RESOLVE, type Store } from '../core/store/store.ts';
import { partsOf, type StoreParts } from '../core/store/store-parts.ts';
import { Problem } from '../core/support/problem.ts';
import { isHash } from '../core/support/values.ts';
import { writesOf } from '../core/writes/queue.ts';
import { copyOf } from './copies.ts';
import { CopyList } from './copy-list.ts';
import type { DraftCache } from './draft-cache.ts';
import type { DraftType } from './draft-type.ts';
import { withDraftStore } from './injected-store.ts';

type Method = (...args: unknown[]) => unknown;

function methodsOf(store: Store, cache: DraftCache, draftStore: () => Store): Record<PropertyKey, Method> {
  const inStore = (name: PropertyKey, args: unknown[]) => (Reflect.get(store, name) as Method).apply(store, args);
  const inDraft = (name: string, args: unknown[]) => (Reflect.get(store, name) as Method).apply(draftStore(), args);

  const toCopy = (value: unknown): unknown => {
    const state = maybeStateOf(value);
    if (state?.type.cache === cache.source) return recordFor(copyOf(cache, state));
    return Array.isArray(value) && value.some(maybeStateOf) ? value.map(toCopy) : value;
  };
  const toOriginal = (value: unknown): unknown => {
    const source = maybeStateOf(unwrap(value))?.source;
    return source?.isLoaded ? recordFor(source) : (source?.record ?? value);
  };
  const whole = (name: unknown) => (typeOrPlaceholder(cache, name as string) as DraftType).copyAll();

  /** With `ember-larder/promise-proxies`, the store's promise can be read through, and so must this be. */
  const then = (found: unknown, convert: (value: never) => unknown) => {
    const promise = Promise.resolve(found as never).then(convert);
    const { constructor: Class } = found as { constructor: { create?(properties: object): unknown } };
    return Class.create?.({ promise }) ?? promise;
  };
  const finding =
    (name: string): Method =>
    (...args) =>
      then(inStore(name, args), toCopy);
  const findingOne =
    (name: string): Method =>
    (...args) => {
      const [modelName, id] = args;
      const isOwn = (state?: RecordState) => state?.isNew && !state.source;
      const own = isHash(modelName)
        ? peekByIdentifier(cache, modelName)
        : typeof modelName === 'string' && modelName && cache.find(modelName)?.byId.get(String(id));
      return own && isOwn(own) ? inDraft(name, args) : finding(name)(...args);
    };
  const forwarding =
    (name: PropertyKey): Method =>
    (...args) =>
      toCopy(inStore(name, args.map(toOriginal)));
  const listing =
    (name: string): Method =>
    (...args) => {
      whole(args[0]);
      return inDraft(name, args);
    };
  /** A record of the store stands for its copy. */
  const editing =
    (name: string): Method =>
    (record, ...rest) =>
      inDraft(name, [toCopy(unwrap(record)), ...rest]);

  return {
    find: findingOne('find'),
    findRecord: findingOne('findRecord'),
    queryRecord: finding('queryRecord'),
    findSingular: finding('findSingular'),
    query: (...args) => then(inStore('query', args), (result: QueryResult) => new CopyList(cache, result).proxy),
    findAll: (...args) =>
      then(inStore('findAll', args), ({ meta, links, modelName }: RecordArray) =>
        Object.assign(draftStore().peekAll(modelName), { meta, links }),
      ),
    invoke: (...args) => {
      const copy = maybeStateOf(unwrap(args[0]));
      // A save that is under way may be about to give it an original.
      const invoking = Promise.resolve(copy && !copy.source && writesOf(copy));
      return invoking.then(() => inStore('invoke', args.map(toOriginal))).then(toCopy);
    },
    createRecord: (...args) => withDraftStore(inDraft('createRecord', args) as Model),
    peekAll: listing('peekAll'),
    live(modelName, options) {
      const given = Object.entries((options as LiveOptions | undefined)?.where ?? {});
      const where = Object.fromEntries(given.map(([name, value]) => [name, toCopy(unwrap(value))]));
      return listing('live')(modelName, { ...(options as LiveOptions), where });
    },
    peekRecord: (...args) => inDraft('peekRecord', args) ?? toCopy(inStore('peekRecord', args)),
    peekSingular: forwarding('peekSingular'),
    push: forwarding('push'),
    pushDeletion: forwarding('pushDeletion'),
    invalidate: forwarding('invalidate'),
    responseFor: forwarding('responseFor'),
    saveRecord: editing('saveRecord'),
    deleteRecord: editing('deleteRecord'),
    unloadRecord: editing('unloadRecord'),
    adapterFor: (...args) => inStore('adapterFor', args),
    serializerFor: (...args) => inStore('serializerFor', args),
    [RESOLVE]: (...args) => inStore(RESOLVE, args),
    destroy() {
      throw new Problem("A draft's store cannot be destroyed. Drop the draft, and it is freed");
    },
  };
}

/** Makes the store of a draft's records, and has the draft's requests go through it. */
export function createDraftStore(store: Store, cache: DraftCache): Store {
  const parts = Object.create(partsOf(store)) as StoreParts;
  parts.cache = cache;
  parts.owner = cache.owner;
  let methods: Record<PropertyKey, Method> | undefined;
  const draftStore: Store = new Proxy(store, {
    get(target, key) {
      if (key === SERVICES) return parts;
      methods ??= methodsOf(store, cache, () => draftStore);
      return Object.hasOwn(methods, key) ? methods[key] : (Reflect.get(target, key) as unknown);
    },
    set: (target, key, value) => Reflect.set(target, key, value),
  });
  contexts.set(cache, Object.assign(Object.create(contextOf(cache.source)) as RequestContext, { store: draftStore }));
  return draftStore;
}
