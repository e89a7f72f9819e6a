import type { Field } from '../core/cache/field.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import type { Resource } from '../core/schema/documents.ts';
import type { Codec } from '../stored/codec.ts';
import { exportRecord } from '../stored/export-record.ts';
import type { StoredRecord } from '../stored/form.ts';
import { speaksOf, storedFields } from './provenance.ts';

/** One word of the server on a record: a payload, a field that a write or a link has settled, or else all of it. */
export interface Statement {
  stamp: Stamp;
  resource?: Resource;
  field?: Field;
  /** The record was new until then. */
  isCreated?: boolean;
}

/** Who told a field's value: a payload, or else a link or a write. A payload may instead give only `links` and `meta`. */
type Source = 'payload' | 'request' | 'description';

/** What is to be merged into a record's row. The page may know less than the row, or know it from longer ago. */
export interface Patch {
  type: RecordType;
  record: StoredRecord;
  time: number;
  spoken: Map<Field, { time: number; source: Source }>;
  /** A write or a push brought it, and not only a read. */
  isNews: boolean;
  isCreated: boolean;
}

export const isNews = ({ since, isPushed }: Stamp): boolean => since !== undefined || !!isPushed;

function sourceOf({ resource, field: only }: Statement, field: Field): Source | undefined {
  if (only) return only === field ? 'request' : undefined;
  if (!resource || speaksOf(resource, field)) return 'payload';
  return resource.relationships?.[field.name] && 'description';
}

/** The values are the cache's, which has already chosen between statements that overlap. */
export function patchOf(state: RecordState, statements: Statement[], codec: Codec): Patch {
  const { type } = state;
  const record = exportRecord(state, codec);
  const patch: Patch = { type, record, time: 0, spoken: new Map(), isNews: false, isCreated: false };
  for (const statement of statements) {
    const { stamp } = statement;
    patch.time = Math.max(patch.time, stamp.time);
    patch.isNews ||= isNews(stamp);
    patch.isCreated ||= !!statement.isCreated;
    type.fields.forEach((field) => {
      const source = sourceOf(statement, field);
      const before = patch.spoken.get(field);
      if (!source || (source === 'description' && before)) return;
      const time = Math.max(stamp.time, before?.time ?? 0);
      patch.spoken.set(field, { time, source: before?.source === 'payload' ? 'payload' : source });
    });
  }
  // What storage gave must not come back to it as new.
  storedFields.peek(state)?.forEach(({ name }) => {
    delete record.relationships[name]?.data;
  });
  return patch;
}
