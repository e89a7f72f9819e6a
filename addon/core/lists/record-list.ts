import type { LoadedRecords } from '../cache/loaded-records.ts';
import { maybeStateOf, recordFor, type RecordState } from '../cache/record-state.ts';
import type { Links } from '../schema/documents.ts';
import type { Model } from '../schema/public-types.ts';
import { host } from '../support/host.ts';
import type { Hash } from '../support/values.ts';
import { List } from './list.ts';

/** The records of a type or of a query. It can be sorted in place, but only the store adds and removes. */
export interface RecordArray<T extends Model = Model> extends Array<T> {
  readonly modelName: string;
  readonly isLoaded: boolean;
  readonly isUpdating: boolean;
  meta: Hash | null;
  links: Links | null;
  /** Asks the server again. */
  update(): Promise<this>;
  /** Saves every record. */
  save(): Promise<this>;
}

export interface Paged {
  readonly hasNextPage: boolean;
  /** Appends the next page. Calls that overlap fetch one page. */
  loadNextPage(options?: { signal?: AbortSignal }): Promise<this>;
}

export const RECORD_LIST_MEMBERS = ['modelName', 'isLoaded', 'isUpdating', 'meta', 'links', 'update', 'save'];
export const PAGED_MEMBERS = [...RECORD_LIST_MEMBERS, 'hasNextPage', 'loadNextPage'];

const isLoaded = (state: RecordState): boolean => state.isLoaded;

/** A list of the loaded records among some states. */
export abstract class RecordList extends List<Model> {
  #mustRefill = true;
  /** A loop that changes one record and then reads must not rebuild the list each time round. */
  #appended: RecordState[] | undefined;
  #removed: Model | undefined;
  /** Counts its changes, and the times that it has been brought up to date. */
  #version = 0;
  #updates = 0;

  abstract states(): RecordState[];

  get isLoaded(): boolean {
    return true;
  }

  get isUpdating(): boolean {
    return this.#updates > 0;
  }

  override current(): Model[] {
    const { items } = this;
    if (!this.#mustRefill && !this.#appended && !this.#removed) return items;
    const states = this.#mustRefill ? this.states() : (this.#appended ?? []);
    // A record's `init` may read or change this very list, so all are made before the items change.
    const version = this.#version;
    const records = states.filter(isLoaded).map(recordFor);
    if (version !== this.#version) return this.current();

    if (this.#mustRefill) items.length = 0;
    else if (this.#removed) {
      const index = items.at(-1) === this.#removed ? items.length - 1 : items.indexOf(this.#removed);
      if (index >= 0) items.splice(index, 1);
    }
    this.#version++;
    this.#mustRefill = false;
    this.#appended = this.#removed = undefined;
    for (let index = 0; index < records.length; index++) items.push(records[index]!);
    return items;
  }

  override itemsChanged(): void {
    this.#version++;
    super.itemsChanged();
  }

  markStale(): void {
    this.#mustRefill = true;
    this.#appended = this.#removed = undefined;
    this.itemsChanged();
  }

  memberAppended(state: RecordState): void {
    if (!this.#mustRefill) (this.#appended ??= []).push(state);
    this.itemsChanged();
  }

  memberRemoved(state: RecordState): void {
    if (this.#mustRefill || this.#appended || this.#removed) return this.markStale();
    this.#removed = state.record;
    this.itemsChanged();
  }

  /** Shows `isUpdating` until `work` is done, and then gives the array. */
  async updating(work: Promise<unknown>): Promise<Model[]> {
    this.#updates++;
    this.statusChanged();
    try {
      await work;
      return this.proxy;
    } finally {
      this.#updates--;
      this.statusChanged();
    }
  }

  async save(): Promise<Model[]> {
    await Promise.all(
      this.current()
        .slice()
        .map((record) => record.save()),
    );
    return this.proxy;
  }

  /** Takes a new order for `states`, and refuses any other change. */
  protected reorder(states: Set<RecordState> | LoadedRecords, next: Model[]): void {
    const ordered = new Set(Array.from(next, (record) => maybeStateOf(record)!));
    if (
      next.length !== states.size ||
      ordered.size !== states.size ||
      ![...ordered].every((state) => states.has(state))
    )
      super.replaceItems(next);
    if (next.every((record, index) => record === this.items[index])) return;
    states.clear();
    for (const state of ordered) states.add(state);
    this.markStale();
    host.runObservers?.();
  }
}
