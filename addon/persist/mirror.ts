// An edge has two sides, and the page that changes one may not have loaded the other. So the rows are kept in step.
import type { Cache } from '../core/cache/cache.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import type { Identifier } from '../core/schema/documents.ts';
import type { Name } from '../stored/form.ts';
import type { RecordRows } from './record-rows.ts';
import { emptyRow, isNewer, isWhole, namesIn, recordKey, type RecordRow, setTime, type Side, timeOf } from './rows.ts';

interface Edge {
  from: Name;
  field: Relationship;
  to: Name;
  time: number;
  /** `ended`: it has gone with its record. `passed`: it has come and gone again. */
  change: 'added' | 'removed' | 'ended' | 'passed';
  /** When `from` last said that it had no such edge. */
  denied?: number;
}

/** The inverse on a named record, if the app still has both and declares one. */
export function inverseOf(cache: Cache, field: Relationship, { type }: Name): Relationship | undefined {
  try {
    const inverse = field.inverseOn(cache.type(type));
    return inverse.name ? inverse : undefined;
  } catch {
    return undefined;
  }
}

const isSame = (a: Name, b: Name): boolean => a.id === b.id && a.type === b.type;

export class Mirror {
  #edges: Edge[] = [];

  constructor(
    private readonly cache: Cache,
    private readonly rows: RecordRows,
  ) {}

  /** A side of `row` has been stated anew. `before` is what it said at the time `since`. */
  changed(row: RecordRow, field: Relationship, before: Side | undefined, since: number): void {
    const side = row.relationships[field.name];
    const time = timeOf(row, field.name);
    const [had, has] = [before, side].map((one) => new Set(namesIn(one).map(recordKey)));
    if (isWhole(side) || !field.many)
      for (const to of namesIn(before)) if (!has!.has(recordKey(to))) this.#note(row, field, to, time, 'removed');
    for (const to of namesIn(side))
      this.#note(row, field, to, time, 'added', isWhole(before) && !had!.has(recordKey(to)) ? since : 0);
  }

  removed(row: RecordRow, time: number): void {
    for (const field of this.cache.type(row.type).relationships)
      for (const to of namesIn(row.relationships[field.name])) this.#note(row, field, to, time, 'ended');
  }

  passed(row: RecordRow, field: Relationship, to: Name, time: number): void {
    this.#note(row, field, to, time, 'passed');
  }

  /** Has the row at the other end of each edge agree with it. */
  async apply(): Promise<void> {
    while (this.#edges.length) {
      const edges = this.#edges.sort((a, b) => a.time - b.time);
      this.#edges = [];
      await this.rows.fetch(edges.map(({ to }) => to));
      edges.forEach((edge) => this.#reflect(edge));
    }
  }

  #note({ type, id }: Name, field: Relationship, to: Name, time: number, change: Edge['change'], denied = 0): void {
    if (id) this.#edges.push({ from: { type, id }, field, to, time, change, denied });
  }

  #reflect(edge: Edge): void {
    const { rows } = this;
    const { from, field, to, time, change } = edge;
    const inverse = inverseOf(this.cache, field, to);
    let row = rows.of(to);
    if (change === 'added') {
      // Even a repeat must be dated, to tell that it names this record and not an earlier one of its id.
      if (row?.gone || row?.deleted) rows.change(rows.of(from)!);
      if (row ? row.gone && row.time < time : inverse && !inverse.many)
        row = rows.change({ ...emptyRow(to, time), deleted: row?.deleted, named: true });
    }
    // A loaded record learns of an edge's end from the row that is left.
    if (!row || row.gone || !inverse || (change === 'ended' && !row.named)) return;
    if (row.relationships[inverse.name] && isNewer(timeOf(row, inverse.name), time)) return;
    if (inverse.many ? this.#reflectInList(row, inverse, edge) : this.#reflectInOne(row, inverse, edge))
      rows.change(row);
  }

  #isOutdated(row: RecordRow, { name }: Relationship, { from, denied }: Edge): boolean {
    return timeOf(row, name) < Math.max(denied!, this.rows.of(from)?.deleted ?? 0);
  }

  #reflectInList(row: RecordRow, inverse: Relationship, edge: Edge): boolean {
    const side = row.relationships[inverse.name];
    // Members that only inverses name are not kept, or one record's row could name the whole database.
    if (!side?.data || edge.change === 'passed') return false;
    const isAdded = edge.change === 'added';
    const isThere = namesIn(side).some((name) => isSame(name, edge.from));
    if (isThere === isAdded && !(isAdded && this.#isOutdated(row, inverse, edge))) return false;
    const others = namesIn(side).filter((name) => !isSame(name, edge.from));
    side.data = (isAdded ? [...others, edge.from] : others) as Identifier[];
    return true;
  }

  #reflectInOne(row: RecordRow, inverse: Relationship, edge: Edge): boolean {
    const { from, time, change } = edge;
    const side = row.relationships[inverse.name];
    const [partner] = namesIn(side);
    const isThere = !!partner && isSame(partner, from);
    if (change === 'passed') {
      const theirs = partner && this.rows.of(partner);
      const stated = Math.max(timeOf(row, inverse.name), theirs ? timeOf(theirs, edge.field.name) : 0);
      if (!side || stated >= time) return false;
    }
    if (change === 'added' ? isThere && !this.#isOutdated(row, inverse, edge) : !isThere && change !== 'passed')
      return false;
    if (partner && !isThere) this.#note(row, inverse, partner, time, 'removed');
    row.relationships[inverse.name] = { ...side, data: change === 'added' ? (from as Identifier) : undefined };
    if (change !== 'ended') setTime(row, inverse.name, time);
    return true;
  }
}
