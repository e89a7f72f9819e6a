// Async relationships: promises that can also be read through, as what they will resolve to.
import { recordFor, type RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { membersOf, shownRelated, targetOf } from '../cache/sides.ts';
import { ListTraps } from '../lists/list-traps.ts';
import type { ASSIGNED } from '../object/base-object.ts';
import type { FindOptions } from '../schema/options.ts';
import { HAS_ID, type Model } from '../schema/public-types.ts';
import { hints } from '../support/hints.ts';
import { host } from '../support/host.ts';
import { Problem } from '../support/problem.ts';
import { type Hash, isText } from '../support/values.ts';
import { type HasMany, listOf } from './has-many-list.ts';
import type { Loader } from './loader.ts';

interface AsyncRelationship<Content> extends Promise<Content> {
  readonly content: Content;
  readonly promise: Promise<Content>;
  /** Only a type: what `set` takes in its place. */
  readonly [ASSIGNED]?: Content extends readonly (infer Member)[] ? readonly Member[] : Content;
  readonly isPending: boolean;
  readonly isSettled: boolean;
  readonly isFulfilled: boolean;
  readonly isRejected: boolean;
  readonly reason: unknown;
  reload(options?: FindOptions): Promise<Content>;
}

interface BelongsToPromise<T extends Model> extends AsyncRelationship<T | null> {
  readonly id: string | null;
  get<K extends keyof T & string>(key: K): T[K] | undefined;
  get(path: string): unknown;
  set<V>(path: string, value: V): V;
}

/** The record's properties can be read through it, and are `undefined` until it has loaded. */
export type AsyncBelongsTo<T extends Model = Model> = BelongsToPromise<T> & {
  [K in Exclude<keyof T, keyof BelongsToPromise<T>>]?: T[K];
};

export type AsyncHasMany<T extends Model = Model> = AsyncRelationship<HasMany<T>> & HasMany<T>;

/** A key, since a weak map with an entry for each async relationship slows the garbage collector. */
const LOADER = Symbol();

const MEMBERS = new Set<PropertyKey>(
  'then catch finally promise content isPending isSettled isFulfilled isRejected reason reload isTruthy'.split(' '),
).add(LOADER);

export const loaderBehind = (value: unknown): Loader | undefined => (value as AsyncMembers | undefined)?.[LOADER];

/** An async `belongsTo`'s record, or anything else as it is. */
export const unwrap = (value: unknown): unknown => (loaderBehind(value) ? (value as AsyncBelongsTo).content : value);

/** The relationship's record or list as it is now, untracked. */
export function contentOf(state: RecordState, field: Relationship): unknown {
  if (field.many) return listOf(membersOf(state, field)).proxy;
  const target = targetOf(state, field, true);
  return target && target.isLoaded ? recordFor(target) : null;
}

export const contentBehind = ({ state, field }: Loader): unknown => contentOf(state, field);

export class AsyncMembers {
  readonly members = MEMBERS;
  #settled: Promise<void> | undefined;
  #promise: Promise<unknown> | undefined;
  #shown: unknown;

  constructor(readonly sideLoader: Loader) {}

  get [LOADER](): Loader {
    return this.sideLoader;
  }

  get content(): unknown {
    const loader = this.sideLoader.watched;
    return this.#shown ?? contentBehind(loader);
  }

  /** As on Ember's own proxies, this changes what is shown, and not the relationship. Tests use it. */
  set content(value: unknown) {
    this.#shown = value;
    this.sideLoader.described();
  }

  /** Of a `belongsTo` that has no record to ask. */
  get id(): string | null {
    return shownRelated(this.sideLoader.state, this.sideLoader.field)[0]?.id ?? null;
  }

  get isTruthy(): boolean {
    return !!this.content;
  }

  /** The same object until it would give something else, for whoever remembers promises by identity. */
  get promise(): Promise<unknown> {
    const settled = this.sideLoader.settled();
    if (settled !== this.#settled) this.#promise = settled.then(() => contentBehind(this.sideLoader));
    this.#settled = settled;
    return this.#promise!;
  }

  get isPending(): boolean {
    return this.sideLoader.isPending;
  }

  get isSettled(): boolean {
    return !this.isPending;
  }

  get isFulfilled(): boolean {
    return !this.isPending && !this.isRejected;
  }

  get isRejected(): boolean {
    return !!this.sideLoader.failure;
  }

  get reason(): unknown {
    return this.sideLoader.failure?.reason ?? null;
  }

  then(...handlers: []): Promise<unknown> {
    return this.promise.then(...handlers);
  }

  catch(...handlers: []): Promise<unknown> {
    return this.promise.catch(...handlers);
  }

  finally(...handlers: []): Promise<unknown> {
    return this.promise.finally(...handlers);
  }

  async reload(options?: FindOptions): Promise<unknown> {
    await this.sideLoader.reload(options);
    return contentBehind(this.sideLoader);
  }
}

/** What `get` and its kin do while there is no record to ask. */
const WHILE_EMPTY = {
  __v_skip: true,
  get(this: object, path: string) {
    return host.objects!.get(this, path);
  },
  set(this: object, path: string, value: unknown) {
    return host.objects!.set(this, path, value);
  },
};

export const belongsToTraps: ProxyHandler<AsyncMembers> = {
  get(target, key: string | typeof HAS_ID) {
    if (key === HAS_ID) return true;
    const holder = (MEMBERS.has(key) ? target : isText(key) && target.content) as Hash | null;
    if (key === 'get' || key === 'set' || !holder) return key === 'id' ? target.id : (WHILE_EMPTY as Hash)[key];
    const value = holder === (target as unknown) ? holder[key] : host.objects!.get(holder, key);
    return typeof value === 'function' && key !== 'constructor' ? value.bind(holder) : value;
  },
  set(target, key: string, value) {
    if (key === 'content') return Reflect.set(target, key, value);
    const record = contentBehind(target.sideLoader);
    if (!record)
      throw new Problem(
        `Cannot set '${String(key)}' through ${target.sideLoader.field}, which holds no record`,
        hints.await,
      );
    host.objects!.set(record, key, value);
    return true;
  },
  has: (target, key: string) => MEMBERS.has(key) || key in ((target.content as object | null) ?? WHILE_EMPTY),
  ownKeys: () => [],
};

function createFacade(loader: Loader): object {
  const members = new AsyncMembers(loader);
  const list = loader.field.many && listOf(membersOf(loader.state, loader.field));
  const facade = list ? new Proxy(list.items, new ListTraps(list, members)) : new Proxy(members, belongsToTraps);
  host.adopt?.(
    facade,
    (key) => (list && !MEMBERS.has(key) ? list.watch(key) : (members.content as object | null)),
    !list,
  );
  return facade;
}

/** Starts to load. Another record gives another promise, for whoever remembers promises by identity. */
export function asyncOf(loader: Loader): object {
  const target = loader.field.many || targetOf(loader.state, loader.field, true);
  if (loader.facadeTarget !== undefined && loader.facadeTarget !== target) loader.facade = undefined;
  loader.facadeTarget = target;
  void loader.start();
  return (loader.facade ??= createFacade(loader));
}
