import type { Cache } from '../core/cache/cache.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import type { Identifier } from '../core/schema/documents.ts';
import { type Hash, isHash, toArray } from '../core/support/values.ts';
import type { Codec } from './codec.ts';
import { expect, type Name, type StoredRecord, type StoredRelationship } from './form.ts';
import { decode } from './values.ts';

/** A stored record in today's models and values. The cache takes it as a resource with no relationships. */
export interface ImportedRecord extends Name {
  model: RecordType;
  sparse?: true;
  attributes: Hash;
  sides: [Relationship, StoredRelationship][];
}

export const isName = (name: Name): boolean =>
  typeof name?.type === 'string' && !!name.type && (name.id === null || (typeof name.id === 'string' && !!name.id));

const isBare = (identifier: Identifier): boolean => !identifier.meta && !identifier.wire;

function importSide(field: Relationship, side: StoredRelationship, codec: Codec): StoredRelationship | undefined {
  const { omissions } = codec;
  const data = toArray(side.data);
  expect(isHash(side as unknown) && data.every((one) => isName(one as Name)), 'A relationship');
  try {
    field.check(side);
  } catch {
    // The model has changed since.
    return undefined;
  }
  if (omissions.hasField(field) || data.some(({ type }) => omissions.hasField(field.inverseOn(field.typeNamed(type)))))
    return undefined;
  return side.links || side.meta || !data.every(isBare) ? (decode(side) as StoredRelationship) : side;
}

/** It changes nothing, and throws if the record is malformed. What the app no longer has is passed over. */
export function importRecord(cache: Cache, stored: StoredRecord, codec: Codec): ImportedRecord | undefined {
  expect(isName(stored) && isHash(stored.attributes) && isHash(stored.relationships), 'A record');
  const { type, id, segments, sparse } = stored;
  const model = cache.find(type);
  if (!model || codec.omissions.hasType(model)) return undefined;

  const record: ImportedRecord = { model, type, id, segments, sparse, attributes: {}, sides: [] };
  model.attributes.forEach((field) => {
    const value = stored.attributes[field.name];
    if (value !== undefined) record.attributes[field.name] = codec.import(field, value);
  });
  model.relationships.forEach((field) => {
    const given = stored.relationships[field.name];
    const side = given && importSide(field, given, codec);
    if (side) record.sides.push([field, side]);
  });
  return record;
}
