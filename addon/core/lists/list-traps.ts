import { host } from '../support/host.ts';
import { type Hash, isText } from '../support/values.ts';
import type { List } from './list.ts';

type Method = (...args: unknown[]) => unknown;

/** Members of every list, read with the list as `this`. `ember-larder/array-helpers` adds to them. */
export const listMembers: object = Object.assign(Object.create(null) as object, {
  // Keeps Vue from wrapping a list in a proxy.
  __v_skip: true,
  get(this: object, path: string) {
    return host.objects!.get(this, path);
  },
});

const MUTATORS = new Set(['push', 'pop', 'shift', 'unshift', 'splice', 'sort', 'reverse', 'fill', 'copyWithin']);
/** These run on a copy: that is faster than through the proxy, and the loop's body may change the list. */
const WALKERS = new Set<PropertyKey>([Symbol.iterator, 'forEach', 'map', 'filter', 'reduce']);
/** These run on the items themselves, for speed alone. */
const READERS = new Set<PropertyKey>(['includes', 'indexOf']);

const isIndex = (key: PropertyKey): boolean => isText(key) && key < ':' && key >= '0';

/** Makes an array answer for a list. `extra` adds the members of an async relationship. */
export class ListTraps<T> implements ProxyHandler<T[]> {
  constructor(
    private readonly list: List<T>,
    private readonly extra?: { members: Set<PropertyKey> },
  ) {}

  get(items: T[], key: string, proxy: object): unknown {
    const { list, extra } = this;
    if (key === 'length') return list.itemCount();
    if (isIndex(key)) return list.at(+key);

    const holder = extra?.members.has(key) ? extra : list.shownMembers.has(key) && list;
    if (holder) {
      const member = (holder as unknown as Hash)[key];
      // Whatever only calls a method must not run again for what that does.
      if (typeof member === 'function') return member.bind(holder);
      if (holder === list) list.watch(key);
      return member;
    }
    if (key in listMembers) return Reflect.get(listMembers, key, proxy);
    if (MUTATORS.has(key)) return (...args: unknown[]) => list.mutate(key, args, proxy);
    if (key === 'slice') return list.slice.bind(list);
    const method = items[key as never] as Method;
    if (WALKERS.has(key)) return (...args: unknown[]) => method.apply(list.readItems().slice(), args);
    if (READERS.has(key)) return (...args: unknown[]) => method.apply(list.readItems(), args);
    return list.fallback?.(key) ?? Reflect.get(items, key, proxy);
  }

  set(items: T[], key: string, value: T): boolean {
    const { list } = this;
    if (key !== 'length' && !isIndex(key)) {
      return Reflect.set(list.shownMembers.has(key) ? list : items, key, value);
    }
    const next = list.current().slice();
    // No list holds a record twice, so moving one onto an index swaps the two.
    const from = next.indexOf(value);
    if (from >= 0 && +key < next.length) next[from] = next[+key]!;
    next[key as unknown as number] = value;
    list.replaceItems(next);
    return true;
  }

  deleteProperty(items: T[], key: string): boolean {
    return !isIndex(key) && Reflect.deleteProperty(items, key);
  }

  has(items: T[], key: string): boolean {
    const { list } = this;
    if (isIndex(key)) return +key < list.itemCount();
    return key in items || list.shownMembers.has(key) || key in listMembers || !!this.extra?.members.has(key);
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.list.readItems());
  }

  getOwnPropertyDescriptor(_: T[], key: string): PropertyDescriptor | undefined {
    return Reflect.getOwnPropertyDescriptor(this.list.readItems(), key);
  }
}
