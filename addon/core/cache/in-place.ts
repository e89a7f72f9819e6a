// An attribute's object or array is the app's to change in place, and nothing tells when it does. So a copy is kept from
// the moment that the app first gets hold of it.
import { clone, isPlain, same } from '../support/values.ts';

/** By the value itself, which may pass from one store to another. */
const originals = new WeakMap<object, unknown>();

/** The values whose change in place has been saved, though nothing has shown it yet. */
export const savedUnshown = new WeakSet<object>();

/** A copy of plain data, or the value itself if it has a cycle. */
export function copyOrShare<T>(value: T): T {
  try {
    return clone(value);
  } catch {
    return value;
  }
}

export function rememberOriginal(value: unknown): void {
  if (isPlain(value) && !originals.has(value)) originals.set(value, copyOrShare(value));
}

/** Takes `copy` for what the server has of `value`. */
export function replaceOriginal(value: unknown, copy: unknown): void {
  if (isPlain(value)) originals.set(value, copy);
}

/** What the server has of a value that the app may have changed in place. */
export const originalOf = (value: unknown): unknown => originals.get(value as object) ?? value;

export function isChangedInPlace(value: unknown): boolean {
  const original = isPlain(value) && originals.get(value);
  return !!original && !same(value, original, true);
}
