// Merges what a page has heard into the rows, field by field, so that older never replaces newer.
import type { Cache } from '../core/cache/cache.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { hrefOf, type Identifier } from '../core/schema/documents.ts';
import { type Hash, same } from '../core/support/values.ts';
import type { Name } from '../stored/form.ts';
import type { Patch } from './patch.ts';
import { includes, isWhole, namesIn, recordKey, type RecordRow, type RecordRows, type Side, timeOf } from './rows.ts';

/** An edge that a record has gained or lost, which the row at its other end must show too. */
interface Edge {
  from: Name;
  field: Relationship;
  to: Name;
  isPresent: boolean;
  time: number;
}

/** A time in the future was written before the clock was put back, and must not outrank everything. */
const isNewer = (stored: number, time: number): boolean => stored > time && stored < Date.now() + 1000;

const emptyRow = ({ type, id, segments }: Name, time: number): RecordRow => ({
  time,
  type,
  id,
  segments,
  attributes: {},
  relationships: {},
});

/** The inverse on a named record, if the app still has both and declares one. */
export function inverseOf(cache: Cache, field: Relationship, { type }: Name): Relationship | undefined {
  try {
    const inverse = field.inverseOn(cache.type(type));
    return inverse.name ? inverse : undefined;
  } catch {
    return undefined;
  }
}

function mergeSide(old: Side | undefined, given: Side | undefined, source: string): Side | undefined {
  const hadMembers = old?.data !== undefined;
  const isSameLink = !given?.links?.related || hrefOf(old?.links?.related) === hrefOf(given.links.related);
  if (!given) return source === 'description' ? old : undefined;
  const links = (old?.links || given.links) && { ...old?.links, ...given.links };
  const described = { ...(links && { links }), ...((given.meta ?? old?.meta) && { meta: given.meta ?? old!.meta }) };
  if (source === 'description') return hadMembers && isSameLink ? { ...old, ...described } : described;
  const isFetched = source === 'request' && links?.related && (!hadMembers || old.fetched);
  return { ...given, ...described, ...(isFetched && { fetched: true }) };
}

export class Merger {
  /** The keys of the rows to write. */
  readonly changed = new Set<string>();
  #edges: Edge[] = [];

  /** A row that is only repeated is not written again, unless its time is older than `renewBefore`. */
  constructor(
    private readonly cache: Cache,
    private readonly rows: RecordRows,
    private readonly renewBefore: number,
  ) {}

  remove(name: Name, time: number, gone: RecordRow['gone']): void {
    if (isNewer(this.rows.of(name)?.time ?? 0, time)) return;
    this.rows.set(recordKey(name), { ...emptyRow(name, time), gone });
    this.changed.add(recordKey(name));
  }

  /** Returns whether other tabs should hear of it. */
  merge({ type, record, time, spoken, isNews, isCreated }: Patch): boolean {
    const key = recordKey(record);
    const old = this.rows.get(key);
    if (old?.gone && isNewer(old.time, time)) return false;
    // A server may give an id out again.
    const row = old && !old.gone && !isCreated ? old : { ...emptyRow(record, time), sparse: record.sparse };
    let isChanged = row !== old || isNews || !!(row.sparse && !record.sparse);
    let isAged = row.time < this.renewBefore;
    if (!record.sparse) delete row.sparse;

    type.fields.forEach((field) => {
      const { name } = field;
      const isSide = type.relationships.includes(field as Relationship);
      const values: Hash = isSide ? row.relationships : row.attributes;
      const before = values[name];
      let value = (isSide ? record.relationships : record.attributes)[name];
      // A `belongsTo` that only its inverse has named is worth keeping, unless the row has a word on it.
      const isInferred = isSide && !before && !(field as Relationship).many && (value as Side)?.data;
      const word = spoken.get(field) ?? (isInferred ? { time, source: 'request' } : undefined);
      if (!word || (before !== undefined && isNewer(timeOf(row, name), word.time))) return;

      if (isSide) value = mergeSide(before as Side, value as Side, word.source);
      isChanged ||= !same(before, value, true);
      if (value === undefined) delete values[name];
      else values[name] = value;
      if (word.source === 'description' && (value as Side)?.data !== undefined) return;
      isAged ||= timeOf(row, name) < this.renewBefore;
      this.#date(row, name, word.time);
      if (isSide && row.id) this.#noteEdges(row, field as Relationship, before as Side, word.time);
    });
    if (!spoken.size) this.#date(row, '', time);
    this.rows.set(key, row);
    if (isChanged || isAged) this.changed.add(key);
    return isChanged;
  }

  /** Has the rows at the other end of each edge agree with it, and then writes. */
  async finish(): Promise<void> {
    while (this.#edges.length) {
      const edges = this.#edges;
      this.#edges = [];
      await this.rows.fetch(edges.map(({ to }) => to));
      edges.forEach((edge) => this.#mirror(edge));
    }
    for (const key of this.changed) {
      const row = this.rows.get(key);
      if (row) this.rows.transaction.put(key, JSON.stringify(row));
      else this.rows.transaction.delete(key);
    }
  }

  #date(row: RecordRow, name: string, time: number): void {
    if (timeOf(row, name) === time) return;
    const names = Object.keys({ ...row.attributes, ...row.relationships });
    const times = names.map((other) => [other, other === name ? time : timeOf(row, other)] as const);
    if (!isNewer(row.time, time)) row.time = time;
    const older = times.filter(([, when]) => when !== row.time);
    row.times = older.length ? Object.fromEntries(older) : undefined;
  }

  #noteEdges(row: RecordRow, field: Relationship, before: Side | undefined, time: number): void {
    const side = row.relationships[field.name];
    const from = { type: row.type, id: row.id };
    const members = new Set(namesIn(side).map(recordKey));
    if (isWhole(side) || !field.many) {
      for (const to of namesIn(before))
        if (!members.has(recordKey(to))) this.#edges.push({ from, field, to, isPresent: false, time });
    }
    for (const to of namesIn(side)) this.#edges.push({ from, field, to, isPresent: true, time });
  }

  #mirror({ from, field, to, isPresent, time }: Edge): void {
    const key = recordKey(to);
    const row = this.rows.get(key);
    // The server names it again.
    if (row?.gone && isPresent && row.time < time) {
      this.rows.set(key, undefined);
      this.changed.add(key);
    }
    const inverse = row && !row.gone && inverseOf(this.cache, field, to);
    if (!inverse) return;
    // A later patch of this batch may have taken the edge back.
    if (isPresent && !field.many && !includes(this.rows.of(from)!.relationships[field.name], to)) return;
    const side = row.relationships[inverse.name];
    if (includes(side, from) === isPresent || (side && isNewer(timeOf(row, inverse.name), time))) return;
    if (inverse.many) {
      // Members that only inverses name are not kept, or one record's row could name the whole database.
      if (!side?.data) return;
      const others = namesIn(side).filter(({ type, id }) => id !== from.id || type !== from.type);
      side.data = (isPresent ? [...others, from] : others) as Identifier[];
    } else {
      const [partner] = isPresent ? namesIn(side) : [];
      if (partner) this.#edges.push({ from: to, field: inverse, to: partner, isPresent: false, time });
      row.relationships[inverse.name] = { ...side, data: isPresent ? (from as Identifier) : undefined };
      this.#date(row, inverse.name, time);
    }
    this.changed.add(key);
  }
}
