// Reads the rows that a set of records needs, and puts them in the cache.
import type { Cache } from '../core/cache/cache.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import type { Identifier } from '../core/schema/documents.ts';
import { type Name, peekNamed } from '../stored/form.ts';
import { type ImportedRecord, importRecord } from '../stored/import-record.ts';
import { restore } from '../stored/restore.ts';
import type { Codec } from '../stored/codec.ts';
import { inverseOf } from './mirror.ts';
import { STORED, storedFields } from './provenance.ts';
import type { RecordRows } from './record-rows.ts';
import { Damage, isWhole, namesIn, recordKey, type RecordRow, type Side, timeOf } from './rows.ts';

export interface LoadOptions {
  /** What the server said before this time has expired. */
  since: number;
  /** Whether to restore a side that only its link has listed. */
  isFetched?(row: RecordRow, field: Relationship): boolean;
  /** Whether to restore the members of an async relationship too. */
  isFollowed?(row: RecordRow, field: Relationship): boolean;
}

/** A copy of a row, without what has expired or must wait for its link to be read. */
function usablePart(cache: Cache, row: RecordRow | undefined, options: LoadOptions): RecordRow | undefined {
  const type = row && !row.gone && !row.named && row.time >= options.since && cache.find(row.type);
  if (!type) return undefined;
  const part = { ...row, attributes: { ...row.attributes }, relationships: {} as RecordRow['relationships'] };
  for (const name in row.times) if (timeOf(row, name) < options.since) delete part.attributes[name];
  for (const field of type.relationships) {
    const side = row.relationships[field.name];
    if (!side) continue;
    const isLeft = timeOf(row, field.name) < options.since || (side.fetched && !options.isFetched?.(row, field));
    part.relationships[field.name] = isLeft ? { links: side.links, meta: side.meta } : side;
  }
  return part;
}

/** Takes out the members that have gone, or whose own rows have since said otherwise. */
function reconcile(cache: Cache, rows: RecordRows, row: RecordRow, membersOf: (side: Side) => Set<string>): void {
  for (const field of cache.type(row.type).relationships) {
    const side = row.relationships[field.name];
    const time = timeOf(row, field.name);
    const members = namesIn(side).filter((name) => {
      const other = rows.of(name);
      if (!other || other.gone) return !other || other.time < time;
      const inverse = row.id && inverseOf(cache, field, name)?.name;
      const theirs = inverse ? other.relationships[inverse] : undefined;
      const isDenied = other.deleted! > time || (isWhole(theirs) && timeOf(other, inverse!) > time);
      return !isDenied || (theirs && membersOf(theirs).has(recordKey(row)));
    });
    if (members.length === namesIn(side).length) continue;
    const isDeleted = (rows.of(namesIn(side)[0]!)?.deleted ?? 0) >= time;
    const data = Array.isArray(side!.data) ? (members as Identifier[]) : isDeleted ? null : undefined;
    row.relationships[field.name] = { ...side, data };
  }
}

/** A sync relationship throws if it names a record that is not loaded, so one that storage has dropped becomes unknown. */
function forgetDropped(cache: Cache, row: RecordRow, isThere: (name: Name) => unknown): void {
  for (const { name, isAsync, many } of cache.type(row.type).relationships) {
    const side = row.relationships[name];
    if (isAsync || side?.lacking || namesIn(side).every(isThere)) continue;
    const data = many ? (namesIn(side).filter(isThere) as Identifier[]) : undefined;
    row.relationships[name] = { ...side, data, partial: true };
  }
}

/** The rows of `roots`, and of all that their sync relationships name and the cache lacks. */
export async function load(cache: Cache, rows: RecordRows, roots: Name[], options: LoadOptions): Promise<RecordRow[]> {
  const found = new Map<string, RecordRow | undefined>();
  const sets = new Map<Side, Set<string>>();
  const membersOf = (side: Side) => sets.get(side) ?? sets.set(side, new Set(namesIn(side).map(recordKey))).get(side)!;
  const isLacking = (name: Name) => !peekNamed(cache, name);

  await rows.fetch(roots);
  for (let names = roots; names.length;) {
    const wave: RecordRow[] = [];
    for (const name of names) {
      const key = recordKey(name);
      if (found.has(key)) continue;
      const row = usablePart(cache, rows.get(key), options);
      found.set(key, row);
      if (row) wave.push(row);
    }
    await rows.fetch(wave.flatMap((row) => Object.values(row.relationships).flatMap(namesIn)));
    names = wave.flatMap((row) => {
      reconcile(cache, rows, row, membersOf);
      const { relationships } = cache.type(row.type);
      const followed = relationships.filter((field) => !field.isAsync || options.isFollowed?.(row, field));
      return followed.flatMap(({ name }) => namesIn(row.relationships[name])).filter(isLacking);
    });
  }
  const loaded = [...found.values()].filter((row) => !!row);
  const isThere = (name: Name) => found.get(recordKey(name)) || !isLacking(name) || !cache.find(name.type);
  for (const row of loaded) forgetDropped(cache, row, isThere);
  return loaded;
}

export function importRow(cache: Cache, row: RecordRow, codec: Codec): ImportedRecord | undefined {
  try {
    return importRecord(cache, row, codec);
  } catch {
    throw new Damage(recordKey(row));
  }
}

/** Fills in what the cache does not know. If a row is damaged, it throws and changes nothing. */
export function restoreRows(cache: Cache, rows: RecordRow[], codec: Codec): void {
  const records = rows.flatMap((row) => importRow(cache, row, codec) ?? []);
  restore(cache, records, STORED, (state, field) => storedFields.of(state).add(field));
}
