import { Problem } from './problem.ts';

export type Hash = Record<string, unknown>;

/** How deep plain data may nest wherever it is walked: queries, deep attributes and embedded records. */
const MAX_DEPTH = 200;

export const noop = (): void => {};

export const isText = (value: unknown): value is string => typeof value === 'string';

export const isHash = (value: unknown): value is Hash => typeof value === 'object' && !!value && !Array.isArray(value);

/** An array or an object literal, as opposed to an instance of some class. */
export const isPlain = (value: unknown): value is Hash =>
  Array.isArray(value) || (isHash(value) && (Object.getPrototypeOf(value) ?? Object.prototype) === Object.prototype);

export const toArray = <T>(value: T | readonly T[] | null | undefined): T[] =>
  Array.isArray(value) ? value : value == null ? [] : [value as T];

/** Names a value's kind for a message, which must not repeat data. */
export const kindOf = (value: unknown): string =>
  value == null ? String(value) : Array.isArray(value) ? 'a list' : isHash(value) ? 'an object' : `a ${typeof value}`;

/** Ids are strings. Anything that cannot be one gives `null`. */
export const toId = (value: unknown): string | null =>
  isText(value) ? value || null : Number.isFinite(value) || typeof value === 'bigint' ? String(value) : null;

/** Whether a value is the digits of an integer that a number cannot hold exactly. */
export const isLargeInteger = (value: unknown): value is string =>
  isText(value) && /^-?\d{16,}$/.test(value) && !Number.isSafeInteger(+value);

/** Text as it is, and anything else as JSON, or as nothing if it is too deep for that. */
export function textOf(value: unknown): string {
  try {
    return isText(value) ? value : (JSON.stringify(value) ?? '');
  } catch {
    return '';
  }
}

export function checkDepth(depth: number, what: string): void {
  if (depth > MAX_DEPTH) throw new Problem(`${what} has a cycle, or is nested more than ${MAX_DEPTH} deep`);
}

/** Copies plain data and dates, and shares everything else. */
export function clone<T>(value: T, what = 'The data', depth = 0): T {
  if (value instanceof Date) return new Date(value) as T;
  if (!isPlain(value)) return value;
  checkDepth(depth, what);
  const copy = (item: unknown) => clone(item, what, depth + 1);
  return (
    Array.isArray(value)
      ? Array.from(value, copy)
      : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)]))
  ) as T;
}

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** FastBoot's sandbox has no `Blob`. */
export const isBlob = (value: unknown): value is Blob => typeof Blob === 'function' && value instanceof Blob;

/** Compares dates by their time and, when `deep`, plain data by its content. What has a cycle equals only itself. */
export function same(a: unknown, b: unknown, deep?: boolean, depth = 0): boolean {
  if (a === b) return true;
  if (a instanceof Date && b instanceof Date) return Object.is(+a, +b);
  if (!deep || !isPlain(a) || !isPlain(b) || Array.isArray(a) !== Array.isArray(b)) return Object.is(a, b);
  if (depth > MAX_DEPTH) return false;
  // Only an array's items count, since Ember's `A()` gives it keys of its own.
  if (Array.isArray(a)) return a.length === b.length && a.every((item, index) => same(item, b[index], true, depth + 1));
  const keys = Object.keys(a);
  if (keys.length !== Object.keys(b).length) return false;
  return keys.every((key) => key in b && same(a[key], b[key], true, depth + 1));
}

export function sameOrder<T>(items: Iterable<T>, list: readonly T[]): boolean {
  let index = 0;
  for (const item of items) if (item !== list[index++]) return false;
  return index === list.length;
}

/** The entry for `key`, made on first use. */
export function entryOf<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}
