import { recordFor, type RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import { List } from '../lists/list.ts';
import type { Model } from '../schema/public-types.ts';
import { Attachment } from '../support/attachment.ts';
import { Signal } from '../support/tracking.ts';
import { WeakCollection } from '../support/weak-collection.ts';
import { LiveCriteria, type LiveOptions, liveStatusOf } from './live-criteria.ts';
import { SortedRows } from './sorted-rows.ts';

/** Past this many unread changes, sorting afresh is cheaper than moving each record. */
const MAX_PENDING = 1000;
const MEMBERS = new Set<string>();

/** A type's live lists. They are held weakly, so that one which the app drops is freed. */
const liveLists = new Attachment((type: RecordType) => {
  const lists = new WeakCollection<LiveList>();
  const statuses = new Map<RecordState, number>();
  /** Gives the bits that have flipped since it was last called. */
  const noteStatus = (state: RecordState): number => {
    const status = state.isLoaded ? liveStatusOf(state) : 0;
    const before = statuses.get(state) ?? 0;
    if (status) statuses.set(state, status);
    else if (before) statuses.delete(state);
    return status ^ before;
  };
  const review = (state: RecordState) => lists.forEach((list) => list.review(state));

  type.loaded.values().forEach(noteStatus);
  type.observers.push({
    added: review,
    removed(state) {
      statuses.delete(state);
      lists.forEach((list) => list.review(state, true));
    },
    changed(state, field) {
      const flipped = field ? 0 : noteStatus(state);
      if (!field && !flipped) return;
      lists.forEach((list) => {
        const { fields, statusBits } = list.criteria;
        if (field ? fields.has(field) : statusBits & flipped) list.review(state);
      });
    },
  });
  return lists;
});

/** What `live` gives. */
export class LiveList extends List<Model> {
  readonly criteria: LiveCriteria;
  readonly #rows: SortedRows;
  /** The records to place again. `undefined` stands for all of them. */
  #pending: Set<RecordState> | undefined;
  /** The array itself is filled only for a read of the whole of it. */
  #isFilled = false;

  constructor(
    private readonly type: RecordType,
    options: LiveOptions,
  ) {
    super(MEMBERS, `a live '${type.name}' query`);
    this.criteria = new LiveCriteria(type, options);
    this.#rows = new SortedRows(this.criteria.compare);
    // What has read it may hold nothing else of it, and must still hear of changes.
    this.itemsSignal = new Signal();
    this.itemsSignal.source = this;
    liveLists.of(type).add(this);
  }

  /** Has a record placed again, if it is in the list or may enter it. */
  review(state: RecordState, isLeaving?: boolean): void {
    const pending = this.#pending;
    if (pending && !this.#rows.has(state) && !pending.has(state) && (isLeaving || !this.criteria.admits(state))) return;
    pending?.add(state);
    if (pending && pending.size > MAX_PENDING) this.#pending = undefined;
    this.itemsChanged();
  }

  override itemCount(): number {
    this.watch();
    return this.#update();
  }

  override at(index: number): Model | undefined {
    return index < this.itemCount() ? recordFor(this.#rows.at(index).state) : undefined;
  }

  /** A window on a long list, such as its first rows, must not cost a pass over all of it. */
  override slice(start = 0, end = Infinity): Model[] {
    if (!(start >= 0 && end >= 0 && end < this.itemCount())) return super.slice(start, end);
    const first = Math.trunc(start);
    return Array.from({ length: Math.trunc(end) - first }, (_, index) => this.at(first + index)!);
  }

  override current(): Model[] {
    const length = this.#update();
    if (!this.#isFilled) this.refill(Array.from({ length }, (_, index) => recordFor(this.#rows.at(index).state)));
    this.#isFilled = true;
    return this.items;
  }

  /** Places the records that have changed, and returns the list's length. */
  #update(): number {
    const { criteria } = this;
    const rows = this.#rows;
    const pending = this.#pending;
    if (!pending || pending.size) {
      if (!pending) rows.reset(this.type.loaded.values().flatMap((state) => criteria.rowFor(state) ?? []));
      for (const state of pending ?? []) rows.place(state, criteria.rowFor(state));
      this.#pending = new Set();
      this.#isFilled = false;
      this.items.length = 0;
    }
    return Math.min(rows.size, criteria.limit ?? Infinity);
  }
}
