// Merges what a page has heard into the rows, field by field, so that older never replaces newer.
import type { Cache } from '../core/cache/cache.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { hrefOf } from '../core/schema/documents.ts';
import { type Hash, same } from '../core/support/values.ts';
import type { Name } from '../stored/form.ts';
import { Mirror } from './mirror.ts';
import type { Patch, Word } from './patch.ts';
import type { RecordRows } from './record-rows.ts';
import { emptyRow, isNewer, recordKey, type RecordRow, setTime, type Side, timeOf } from './rows.ts';

function mergeSide(old: Side | undefined, given: Side | undefined, { source }: Word): Side | undefined {
  if (!given) return source === 'description' ? old : undefined;
  const hadMembers = old?.data !== undefined;
  const links = (old?.links || given.links) && { ...old?.links, ...given.links };
  const meta = given.meta ?? old?.meta;
  const described = { ...(links && { links }), ...(meta && { meta }) };
  if (source !== 'description') {
    const isFetched = source === 'request' && links?.related && (!hadMembers || old.fetched);
    return { ...given, ...described, ...(isFetched && { fetched: true }) };
  }
  if (!hadMembers) return described;
  const isSameLink = hrefOf(old.links?.related) === hrefOf(links?.related);
  return { ...old, ...described, ...(!isSameLink && { stale: true, fetched: undefined }) };
}

export class Merger {
  readonly mirror: Mirror;

  /** A row that is only repeated is not written again, unless its time is older than `renewBefore`. */
  constructor(
    cache: Cache,
    private readonly rows: RecordRows,
    private readonly renewBefore = 0,
  ) {
    this.mirror = new Mirror(cache, rows);
  }

  remove(name: Name, time: number, gone: RecordRow['gone']): void {
    const old = this.rows.of(name);
    if (old && isNewer(old.time, time)) return;
    if (old) this.mirror.removed(old, time);
    this.rows.change({ ...emptyRow(name, time), gone, deleted: gone === 'deleted' ? time : old?.deleted });
  }

  /** Returns whether other tabs should hear of it. */
  merge(patch: Patch): boolean {
    const { type, record, time, spoken } = patch;
    const old = this.rows.of(record);
    if (old?.gone && isNewer(old.time, time)) return false;
    // A server may give an id out again.
    const row = old && !old.gone && !patch.isCreated ? old : { ...emptyRow(record, time), deleted: old?.deleted };
    const isFirst = row !== old || !!row.named;
    let isChanged = isFirst || patch.isNews || !!(row.sparse && !record.sparse);
    let isAged = row.time < this.renewBefore;
    if (isFirst || !record.sparse) row.sparse = record.sparse;
    row.named = undefined;
    this.rows.set(recordKey(row), row);

    const take = (values: Hash, name: string, value: unknown, word: Word) => {
      isChanged ||= !same(values[name], value, true);
      if (value === undefined) delete values[name];
      else values[name] = value;
      // Links alone do not date the members.
      if (word.source === 'description' && (value as Side)?.data !== undefined) return false;
      isAged ||= timeOf(row, name) < this.renewBefore;
      setTime(row, name, word.time);
      return true;
    };
    const isCurrent = (values: Hash, name: string, word: Word) =>
      values[name] === undefined || !isNewer(timeOf(row, name), word.time);

    type.attributes.forEach((field) => {
      const { name } = field;
      const word = spoken.get(field);
      if (word && isCurrent(row.attributes, name, word)) take(row.attributes, name, record.attributes[name], word);
    });
    type.relationships.forEach((field) => {
      const { name } = field;
      const before = row.relationships[name];
      const given = record.relationships[name];
      const word = wordOn(field, patch, before);
      const isEmptied = word !== spoken.get(field) && given!.data === null;
      if (!word || !(isEmptied || isCurrent(row.relationships, name, word))) return;
      const since = timeOf(row, name);
      if (take(row.relationships, name, mergeSide(before, given, word), word))
        this.mirror.changed(row, field, before, since);
    });
    for (const [field, member, when] of patch.passing) this.mirror.passed(row, field, member, when);
    if (!spoken.size) setTime(row, '', time);
    if (isChanged || isAged) this.rows.change(row);
    return isChanged;
  }

  async finish(): Promise<void> {
    await this.mirror.apply();
    await this.rows.write();
  }
}

/** A `belongsTo` that only its inverse has settled is worth keeping too, unless the row has a word on it. */
function wordOn(field: Relationship, { record, spoken, time }: Patch, before: Side | undefined): Word | undefined {
  const word = spoken.get(field);
  const isInferred = !field.many && before?.data === undefined && record.relationships[field.name]?.data !== undefined;
  return isInferred && (!word || word.source === 'description') ? { time, source: 'payload' } : word;
}
