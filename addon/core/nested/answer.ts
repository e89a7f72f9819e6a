// What the answer to a save tells of the records that it nested.
import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import type { Resources } from '../carried/children.ts';
import { serializerOf } from '../requests/context.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import type { Identifier, Resource } from '../schema/documents.ts';
import { nestedHashes } from '../serializers/json.ts';
import { isText, toArray, toId } from '../support/values.ts';
import { warnOnce } from '../support/warn.ts';

/** A record that stands in the list tells which child it is, even if the serializer takes only its id. */
export function withNestedValues(field: Relationship, listed: Resources): Resources {
  const entries = [...listed].map(([name, resource]): [string, Resource] => {
    const base = field.typeNamed(resource.type);
    const hash = !base.schema.isPlaceholder && nestedHashes.get(resource);
    if (!hash) return [name, resource];
    const named =
      isText(hash.type) && !base.fields.has('type') && base.cache.schema.guess(hash.type.replaceAll('::', '/'));
    const type = named && named.isA(base.schema) ? base.cache.typeOf(named) : base;
    return [name, serializerOf(type).normalize(type.model, hash).data ?? resource];
  });
  return new Map(entries);
}

/** The sideloaded records that name `owner` as theirs. */
export function namingOwner(
  owner: RecordState,
  field: Relationship,
  children: RequestCapture[],
  resources: Resources,
): Resources {
  const types = new Set(children.map(({ state }) => state.type));
  const entries = [...resources].filter(([, { type: name, relationships }]) => {
    const type = owner.type.cache.payloadType(name);
    const named = types.has(type) && relationships?.[field.inverseOn(type).name]?.data;
    return named && toArray<Identifier>(named).some(({ id }) => toId(id) === owner.id);
  });
  return new Map(entries);
}

export function warnOfUnlisted(field: Relationship): void {
  warnOnce(
    field,
    'nested',
    () =>
      `The answer to a save does not list ${field}, so its new records have left the store until they are read again. Have the server answer with them, or with their ids.`,
  );
}
