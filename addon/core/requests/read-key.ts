import { entryOf, isPlain, isText } from '../support/values.ts';

/** Numbers objects for keys. The numbers mean nothing, so all stores can share them. */
const identities = new WeakMap<object, number>();
let count = 0;

/** Equal only for the same object. */
export const identityKey = (object: object): string => `#${entryOf(identities, object, () => ++count)}`;

/** Equal for values that would make the same request. Whatever is not plain data counts by its identity. */
export function readKey(value: unknown, ancestors: unknown[] = []): string {
  if (value instanceof Date) return `@${+value}`;
  if (Object(value) !== value) return isText(value) ? JSON.stringify(value) : String(value);
  if (!isPlain(value) || ancestors.includes(value)) return identityKey(value as object);
  const path = [...ancestors, value];
  const entries = Object.keys(value)
    .filter((key) => value[key] !== undefined)
    .sort()
    .map((key) => readKey(key) + readKey(value[key], path));
  return `${Array.isArray(value) ? '[' : '{'}${entries.join()}}`;
}
