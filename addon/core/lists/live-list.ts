import { recordFor } from '../records/materialize.ts';
import type { Model } from '../records/model.ts';
import type { RecordState } from '../records/record-state.ts';
import type { Field, RecordType } from '../records/record-type.ts';
import { WeakCollection } from '../support/weak-collection.ts';
import { List } from './list.ts';
import { LiveCriteria, type LiveOptions, type Row } from './live-criteria.ts';

/** Past this many unread changes, sorting afresh is cheaper than moving each record. */
const MAX_PENDING = 1000;
const MEMBERS = new Set<string>();

/** What `live` gives. The store holds it weakly. */
export class LiveList extends List<Model> {
  readonly #criteria: LiveCriteria;
  /** Every match in order, each with the keys that it was placed by. */
  #rows: Row[] = [];
  readonly #rowOf = new Map<RecordState, Row>();
  /** The records to place again. `undefined` stands for all of them. */
  #pending: Set<RecordState> | undefined;

  constructor(
    private readonly type: RecordType,
    options: LiveOptions,
  ) {
    super(MEMBERS, `a live '${type.name}' query`);
    this.#criteria = new LiveCriteria(type, options);
    (type.liveLists ??= new WeakCollection()).add(this);
  }

  review(state: RecordState, field?: Field): void {
    const criteria = this.#criteria;
    const pending = this.#pending;
    if (field ? !criteria.fields.has(field) : !state.isLoaded && !this.#rowOf.has(state) && !pending?.has(state))
      return;
    if (pending?.add(state) && pending.size > MAX_PENDING) this.#pending = undefined;
    this.changed();
  }

  override current(): Model[] {
    const pending = this.#pending;
    if (!pending) this.#rebuild();
    else if (pending.size) {
      for (const state of pending) {
        this.#place(state);
        pending.delete(state);
      }
      if (this.#criteria.limit !== undefined) this.#show();
    }
    return this.items;
  }

  #rebuild(): void {
    const criteria = this.#criteria;
    this.#rows = [...this.type.loaded].flatMap((state) => criteria.rowFor(state) ?? []).sort(criteria.compare);
    this.#rowOf.clear();
    for (const row of this.#rows) this.#rowOf.set(row.state, row);
    this.#show();
    this.#pending = new Set();
  }

  #show(): void {
    this.fill(this.#rows.slice(0, this.#criteria.limit).map(({ state }) => recordFor(state)));
  }

  #place(state: RecordState): void {
    const showsAll = this.#criteria.limit === undefined;
    const before = this.#rowOf.get(state);
    const after = this.#criteria.rowFor(state);
    if (before) {
      const index = this.#search(before);
      this.#rows.splice(index, 1);
      if (showsAll) this.items.splice(index, 1);
      this.#rowOf.delete(state);
    }
    if (after) {
      const index = this.#search(after);
      this.#rows.splice(index, 0, after);
      if (showsAll) this.items.splice(index, 0, recordFor(state));
      this.#rowOf.set(state, after);
    }
  }

  /** The index that `row` has, or would have. */
  #search(row: Row): number {
    let low = 0;
    let high = this.#rows.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#criteria.compare(this.#rows[middle]!, row) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
