// What the server has said, as JSON. Hydration and storage both write it, and docs/stored-form.md describes it.
import type { Cache } from '../core/cache/cache.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { singularEntry, singularSegments } from '../core/requests/singular.ts';
import type { Identifier, Links } from '../core/schema/documents.ts';
import type { Hash } from '../core/support/values.ts';

export const FORMAT = 1;

/** The age of whatever is restored: older than any payload, but newer than a `preload`. */
export const RESTORED_AGE = 0.5;

/** Names a record. A singular one with no id is named by the segments of its path, if that has any. */
export interface Name {
  type: string;
  id: string | null;
  segments?: Hash;
}

export interface StoredRelationship {
  data?: Identifier | Identifier[] | null;
  links?: Links;
  meta?: Hash;
  /** The URL of the next page. */
  next?: string;
  /** The server has not listed the members: inverses have named these. */
  partial?: true;
  /** The link has changed since. */
  stale?: true;
}

export interface StoredRecord extends Name {
  sparse?: true;
  attributes: Hash;
  relationships: Record<string, StoredRelationship>;
}

export interface StoredAnswer {
  data: Name[];
  meta?: Hash;
  links?: Links;
  next?: string;
  /** How many records the server listed. */
  length?: number;
}

export function nameOf(state: RecordState): Name {
  const name = { type: state.type.name, id: state.id };
  const segments = !state.id && singularSegments.peek(state);
  return segments ? { ...name, segments } : name;
}

/** The loaded record of that name. */
export function peekNamed(cache: Cache, { type: modelName, id, segments }: Name): RecordState | undefined {
  const type = cache.find(modelName);
  return type && (id ? type.peek(id) : singularEntry(type, segments)?.state);
}

/** Throws unless stored data has the shape that it must. */
export function expect(isRight: unknown, what: string): asserts isRight {
  if (!isRight) throw new TypeError(`${what} is malformed`);
}
