// Between the memory backend's rows and the store. Rows hold what a server would: values that have been through
// their transforms.
import type { RecordType } from '../cache/record-type.ts';
import { nestedAttributes, type NestedKeys } from '../nested/write.ts';
import type { Document, Resource } from '../schema/documents.ts';
import { detailsOf, type Snapshot } from '../schema/snapshot.ts';
import { serializedValue } from '../serializers/field-serializer.ts';
import type { JSONSerializer } from '../serializers/json.ts';
import { NormalizedSerializer } from '../serializers/normalized.ts';
import { isLeftOut, sendsHasMany } from '../serializers/sent-fields.ts';
import type { Serializer } from '../serializers/serializer.ts';
import type { Store } from '../store/store.ts';
import { squash } from '../support/strings.ts';
import { clone, type Hash, isHash, toArray } from '../support/values.ts';
import { NESTED, relatedRows, type Row } from './tables.ts';

/** A row has each field under its own name, at any depth, whatever the app's serializers call it. */
class RowSerializer extends NormalizedSerializer {
  readonly usesFieldNames = true;
}

/** Tells which fields of a type a sparse fieldset asks for. Names that are not by type are those of `primary`. */
function fieldFilter(type: RecordType, fields: unknown, primary: RecordType | undefined): (name: string) => boolean {
  const given = isHash(fields)
    ? Object.entries(fields).find(([key]) => type.schema.isA(type.cache.schema.guess(key)))?.[1]
    : type === primary
      ? fields
      : undefined;
  const names = given === undefined ? undefined : String(given).split(',').map(squash);
  return (name) => !names || names.includes(squash(name));
}

function resourceOf(serializer: NormalizedSerializer, row: Row, isWanted: (name: string) => boolean): Resource {
  const { type, id } = row;
  const relationships: Resource['relationships'] = {};
  for (const field of type.relationships) {
    if (!isWanted(field.name)) continue;
    const linkage = relatedRows(row, field).flatMap((other) =>
      other.id ? { type: other.type.name, id: other.id } : [],
    );
    relationships[field.name] = { data: field.many ? linkage : (linkage[0] ?? null) };
  }
  const wanted = Object.fromEntries(Object.entries(row.attributes).filter(([name]) => isWanted(name)));
  const attributes = serializer.applyTransforms(type.model, clone(wanted));
  return { type: type.name, id, attributes, relationships };
}

function along(rows: Row[], [name, ...rest]: string[]): Row[] {
  if (!name) return [];
  const next = rows.flatMap((row) =>
    row.type.relationships.flatMap((field) => (squash(field.name) === squash(name) ? relatedRows(row, field) : [])),
  );
  return [...next, ...along([...new Set(next)], rest)];
}

/** The rows, with what `include` names and what the store cannot load later: sync and embedded relationships. */
export function documentOf(store: Store, data: Row | Row[] | undefined, { include, fields }: Hash = {}): Document {
  const primary = toArray(data);
  const paths = toArray(include).join().split(',');
  const rows = new Set([...primary, ...paths.flatMap((path) => along(primary, path.split('.')))]);
  for (const row of rows) {
    for (const field of row.type.relationships) {
      if (field.isAsync && !store.serializerFor(row.type.name).hasSerializeRecordsOption?.(field.name)) continue;
      for (const other of relatedRows(row, field)) rows.add(other);
    }
  }
  for (const row of primary) rows.delete(row);

  const serializer = RowSerializer.create({ store });
  const normalize = (row: Row) => resourceOf(serializer, row, fieldFilter(row.type, fields, primary[0]?.type));
  return {
    data: Array.isArray(data) ? data.map(normalize) : data ? normalize(data) : null,
    included: [...rows].filter((row) => row.exists && row.id).map(normalize),
  };
}

const memoryKeys: NestedKeys = { type: (modelName) => modelName, foreign: (_child, { name }) => [name] };

/** The paths of the relationships that `fields` nests, for an answer to include. */
export function nestedPaths(fields: unknown): string[] {
  const paths = Object.entries(fields as Hash).flatMap(([key, value]) => {
    if (!key.endsWith(NESTED)) return [];
    const name = key.slice(0, -NESTED.length);
    return [
      name,
      ...toArray(value).flatMap((child) => (isHash(child) ? nestedPaths(child) : []).map((path) => `${name}.${path}`)),
    ];
  });
  return [...new Set(paths)];
}

/** What a save sends. The app's serializer says which `hasMany` are sent, and which records are embedded. */
export function sentFields(store: Store, snapshot: Snapshot, ancestors: Snapshot[] = []): Hash {
  const transforms = RowSerializer.create({ store });
  const serializer = store.serializerFor<Partial<JSONSerializer>>(snapshot.modelName);
  const fields: Hash = snapshot.id ? { id: snapshot.id } : {};
  const isUnknown = (name: string) => isLeftOut(serializer as Serializer, snapshot, name);
  detailsOf(snapshot)!.isSerialized = true;

  snapshot.eachAttribute((name, meta) => {
    if (snapshot.attr(name) === undefined && !(name in snapshot.changedAttributes())) return;
    if (!isUnknown(name)) fields[name] = clone(serializedValue(transforms, snapshot, name, meta));
  });
  snapshot.eachRelationship((name, meta) => {
    const nested = nestedAttributes(
      snapshot,
      name,
      (child) => sentFields(store, child, [...ancestors, snapshot]),
      memoryKeys,
    );
    if (nested?.ids) fields[name] = nested.ids;
    if (nested?.value) fields[name + NESTED] = nested.value;
    if (nested?.isAll) return;
    const isEmbedded = serializer.hasSerializeRecordsOption?.(name);
    const isMany = meta.kind === 'hasMany';
    if ((isMany && !sendsHasMany(serializer as Serializer, snapshot, meta)) || isUnknown(name)) return;
    const related = isMany ? snapshot.hasMany(name) : snapshot.belongsTo(name);
    if (related === undefined) return;

    const items = toArray(related).flatMap((other): unknown[] => {
      const type = meta.options.polymorphic && { type: other.modelName };
      if (isEmbedded && other.record && !ancestors.includes(other)) {
        return [{ ...sentFields(store, other, [...ancestors, snapshot]), ...type }];
      }
      if (detailsOf(other)!.isCreatedEarlier)
        return [{ ...type, ...(other.id ? { id: other.id } : { lid: other.identifier.lid }) }];
      return !other.id || other.record?.isNew ? [] : [type ? { ...type, id: other.id } : other.id];
    });
    if (isMany) fields[name] = items;
    else if (items.length || !related) fields[name] = items[0] ?? null;
  });
  return fields;
}
