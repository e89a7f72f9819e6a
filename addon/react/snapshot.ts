import { type Hash, isPlain } from '../core/support/values.ts';
import { isTracked } from '../observe/watcher.ts';

/** The same keys, with the same values. */
function isShallowlyEqual(a: Hash, b: unknown): boolean {
  if (!isPlain(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => key in b && Object.is(a[key], b[key]));
}

/**
 * React takes the same object for the same data. So this copies the lists and deep attributes in `value`, which change
 * in place, and keeps each part of `last` that is equal to the new one.
 */
export function snapshot(value: unknown, last: unknown, ancestors: unknown[] = []): unknown {
  // `$$typeof` marks React's own elements.
  if (!isPlain(value) || ancestors.includes(value) || '$$typeof' in value) return value;
  const path = [...ancestors, value];
  const part = (item: unknown, key: string | number) => snapshot(item, isPlain(last) ? last[key] : undefined, path);
  const changesInPlace = isTracked(() => value.length);
  const copy = (
    Array.isArray(value)
      ? Array.from(value, part)
      : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, part(item, key)]))
  ) as Hash;
  if (isShallowlyEqual(copy, last)) return last;
  return changesInPlace || !isShallowlyEqual(copy, value) ? copy : value;
}
