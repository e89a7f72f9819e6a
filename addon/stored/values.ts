// Values as JSON. What JSON has no form for becomes `{ $: kind, value }`.
import { Unreadable } from '../core/schema/unreadable.ts';
import { checkDepth, type Hash, isBlob, isObject, isPlain } from '../core/support/values.ts';
import { expect } from './form.ts';

export interface Tagged {
  $: string;
  value?: unknown;
}

const mapEntries = (hash: object, change: (value: unknown) => unknown): Hash =>
  Object.fromEntries(Object.entries(hash).map(([key, value]) => [key, change(value)]));

/** A subclass, or an array that Ember's `A()` has given methods, would not come back as it was. */
const isBareArray = (list: unknown[]): boolean =>
  Object.getPrototypeOf(list) === Array.prototype && !Object.hasOwn(list, 'pushObject');

/** Throws for what would not come back as it is. With `keepsBlobs`, the result is for `structuredClone`. */
export function encode(value: unknown, keepsBlobs?: boolean, depth = 0): unknown {
  const kind = typeof value;
  if (kind === 'string' || kind === 'boolean' || value === null) return value;
  if (kind === 'number') {
    if (Object.is(value, -0)) return { $: kind, value: '-0' };
    return Number.isFinite(value) ? value : { $: kind, value: String(value) };
  }
  if (kind === 'bigint') return { $: kind, value: String(value) };
  if (kind === 'undefined') return { $: kind };

  checkDepth(depth, 'It');
  const inner = (item: unknown) => encode(item, keepsBlobs, depth + 1);
  if (value instanceof Date && value.constructor === Date) return { $: 'date', value: inner(+value) };
  if (value instanceof Unreadable) return { $: 'raw', value: inner([value.raw, value.fallback]) };
  if (keepsBlobs && isBlob(value)) return { $: 'blob', value };
  if (Array.isArray(value) ? !isBareArray(value) : !isPlain(value)) throw new TypeError('It is not plain data.');
  if (Array.isArray(value)) return Array.from(value, inner);
  const hash = mapEntries(value as Hash, inner);
  return '$' in hash ? { $: 'object', value: hash } : hash;
}

export function decode(stored: unknown): unknown {
  if (!isObject(stored)) return stored;
  if (Array.isArray(stored)) return stored.map(decode);
  if (!('$' in stored)) return mapEntries(stored, decode);
  const { $: kind, value } = stored as Tagged;
  if (kind === 'date') return new Date(decode(value) as number);
  if (kind === 'raw') return new Unreadable(...(decode(value) as [unknown, unknown]));
  if (kind === 'number') return Number(value);
  if (kind === 'bigint') return BigInt(value as string);
  if (kind === 'object') return mapEntries(value as Hash, decode);
  expect(kind === 'blob' || kind === 'undefined', 'A value');
  return value;
}
