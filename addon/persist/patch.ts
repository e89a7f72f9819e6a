import type { Field } from '../core/cache/field.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { relatedTo } from '../core/cache/sides.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import type { Resource } from '../core/schema/documents.ts';
import { toArray, toId } from '../core/support/values.ts';
import type { Codec } from '../stored/codec.ts';
import { exportRecord } from '../stored/export-record.ts';
import type { Name, StoredRecord } from '../stored/form.ts';
import { speaksOf, storedFields } from './provenance.ts';
import { namesIn, recordKey, type Side } from './rows.ts';

/** One word of the server on a record: a payload, a field that a write or a link has settled, or else all of it. */
export interface Statement {
  stamp: Stamp;
  resource?: Resource;
  field?: Field;
}

/** Who told a field's value: a payload, or else a link or a write. A payload may instead give only `links` and `meta`. */
type Source = 'payload' | 'request' | 'description';

export interface Word {
  time: number;
  source: Source;
}

/** What is to be merged into a record's row. The page may know less than the row, or know it from longer ago. */
export interface Patch {
  type: RecordType;
  record: StoredRecord;
  time: number;
  spoken: Map<Field, Word>;
  /** A write or a push brought it, and not only a read. */
  isNews: boolean;
  isCreated: boolean;
  /** The members that it has had only in between. Each has left its former owner all the same. */
  passing: [field: Relationship, member: Name, time: number][];
}

export const isNews = ({ since, isPushed }: Stamp): boolean => since !== undefined || !!isPushed;

function sourceOf({ resource, field: only }: Statement, field: Field): Source | undefined {
  if (only) return only === field ? 'request' : undefined;
  if (!resource || speaksOf(resource, field)) return 'payload';
  return resource.relationships?.[field.name] && 'description';
}

function notePassing({ record, passing }: Patch, field: Relationship, statements: Statement[]): void {
  const members = namesIn(record.relationships[field.name]);
  let keys: Set<string> | undefined;
  for (const { resource, stamp } of statements) {
    toArray(resource?.relationships?.[field.name]?.data).forEach(({ type, id }, index) => {
      const name = { type: field.typeNamed(type).name, id: toId(id) };
      if (name.id === members[index]?.id && name.type === members[index].type) return;
      keys ??= new Set(members.map(recordKey));
      if (!keys.has(recordKey(name))) passing.push([field, name, stamp.time]);
    });
  }
}

/** The values are the cache's, which has already chosen between statements that overlap. */
export function patchOf(state: RecordState, statements: Statement[], codec: Codec): Patch {
  const { type } = state;
  const record = exportRecord(state, codec);
  const patch: Patch = { type, record, time: 0, spoken: new Map(), isNews: false, isCreated: false, passing: [] };
  for (const statement of statements) {
    const { stamp } = statement;
    patch.time = Math.max(patch.time, stamp.time);
    patch.isNews ||= isNews(stamp);
    type.fields.forEach((field) => {
      const source = sourceOf(statement, field);
      const before = patch.spoken.get(field);
      if (!source || (source === 'description' && before)) return;
      const time = Math.max(stamp.time, before?.time ?? 0);
      patch.spoken.set(field, { time, source: before?.source === 'payload' ? 'payload' : source });
    });
  }
  type.relationships.forEach((field) => {
    const side = record.relationships[field.name] as Side | undefined;
    if (side && !field.isAsync && relatedTo(state, field, false).some(({ isLoaded }) => !isLoaded)) side.lacking = true;
    // What storage gave must not come back to it as new.
    if (side && !patch.spoken.has(field) && storedFields.peek(state)?.has(field)) delete side.data;
    notePassing(patch, field, statements);
  });
  return patch;
}
