import { originalOf } from '../core/cache/in-place.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { peekMembers, relatedOnServer } from '../core/cache/sides.ts';
import type { Identifier } from '../core/schema/documents.ts';
import type { Hash } from '../core/support/values.ts';
import type { Codec } from './codec.ts';
import { nameOf, type StoredRecord, type StoredRelationship } from './form.ts';
import { serverViews } from './server-view.ts';
import { encode } from './values.ts';

/** The members of `hash` that have a value, encoded. One that cannot be is left out. */
export function encodeGiven<T extends object>(hash: T): T {
  const given: Hash = {};
  for (const [key, value] of Object.entries(hash)) {
    try {
      if (value) given[key] = encode(originalOf(value));
    } catch {
      // A serializer has put an instance in `meta`.
    }
  }
  return given as T;
}

function exportSide(state: RecordState, field: Relationship, { omissions }: Codec): StoredRelationship | undefined {
  const members = field.many ? peekMembers(state, field) : undefined;
  const beneath = serverViews.peek(state.type.cache)?.sideOf(state, field);
  const related = (beneath?.related ?? relatedOnServer(state, field)).filter(({ id }) => id);
  // An edge would bring its other side back.
  if (omissions.hasField(field) || related.some(({ type }) => omissions.hasField(field.inverseOn(type)))) return;

  const described = state.links?.[field.slot];
  const { links, meta, next, isStale: stale, identifiers } = described ?? {};
  const side = (described ? encodeGiven({ links, meta, next, stale }) : {}) as StoredRelationship;
  const annotated = identifiers?.length && new Map(identifiers.map((one) => [`${one.type}:${one.id}`, one]));
  const data = related.map((other): Identifier => {
    const { meta, wire } = (annotated && annotated.get(String(other))) || {};
    const identifier = { type: other.type.name, id: other.id! };
    return meta || wire ? { ...identifier, ...encodeGiven({ meta, wire }) } : identifier;
  });
  if (data.length || (members ? members.isListed : (beneath?.isWhole ?? state.saved[field.slot] === null))) {
    side.data = members ? data : (data[0] ?? null);
    if (members && !members.isListed) side.partial = true;
  }
  return side.data !== undefined || side.links || side.meta ? side : undefined;
}

/** What the server has said of a record. No edit is in it. */
export function exportRecord(state: RecordState, codec: Codec): StoredRecord {
  const record: StoredRecord = Object.assign(nameOf(state), { attributes: {}, relationships: {} });
  if (state.isSparse) record.sparse = true;
  const view = serverViews.peek(state.type.cache);
  for (const field of state.type.attributes) {
    const saved = view ? view.valueOf(state, field) : state.saved[field.slot];
    const value = saved === undefined ? saved : codec.export(field, saved);
    if (value !== undefined) record.attributes[field.name] = value;
  }
  for (const field of state.type.relationships) {
    const side = exportSide(state, field, codec);
    if (side) record.relationships[field.name] = side;
  }
  return record;
}
