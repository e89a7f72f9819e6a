// Finding what the store has, by whatever names it.
import type { Cache } from '../cache/cache.ts';
import { peekByLid } from '../cache/identifiers.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import { peekKnown } from '../reads/aliases.ts';
import { checkId } from '../requests/check-id.ts';
import { normalizeName } from '../schema/schema.ts';
import { type Hash, isHash, isText } from '../support/values.ts';

/** A name with no model has no records, which is no mistake where nothing would be fetched or made. */
export function typeOrPlaceholder(cache: Cache, name: string): RecordType {
  return cache.find(name) ?? cache.typeOf(cache.schema.placeholder(normalizeName(name)));
}

/** The record that an identifier names by its `lid`, which it has even before it has an id. */
export function peekByIdentifier(cache: Cache, { lid }: Hash): RecordState | undefined {
  if (!isText(lid)) return undefined;
  for (const type of cache.types.values()) {
    const state = peekByLid(type, lid);
    if (state) return state;
  }
  return undefined;
}

export function peek(cache: Cache, name: unknown, id: unknown): RecordState | undefined {
  if (isHash(name)) {
    const state = peekByIdentifier(cache, name);
    return state ?? (name.lid && name.id == null ? undefined : peek(cache, name.type, name.id));
  }
  const type = typeOrPlaceholder(cache, name as string);
  return peekKnown(type, checkId(type, id));
}
