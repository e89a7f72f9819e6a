import type { Cache } from '../core/cache/cache.ts';
import { editBases } from '../core/cache/edit-bases.ts';
import { maybeStateOf, recordFor, type RecordState } from '../core/cache/record-state.ts';
import type { Model } from '../core/records/model.ts';
import { type AsyncBelongsTo, unwrap } from '../core/relationships/async.ts';
import { servicesOf } from '../core/schema/services.ts';
import type { Store } from '../core/store/store.ts';
import { cacheOf } from '../core/store/store-parts.ts';
import { Problem } from '../core/support/problem.ts';
import { type Hash, isObject, kindOf } from '../core/support/values.ts';
import type { SaveAllOptions } from '../save-all/save-all.ts';
import { apply, forgetEdits } from './apply.ts';
import type { Conflict } from './conflicts.ts';
import { copyOf } from './copies.ts';
import { DraftCache, draftCaches } from './draft-cache.ts';
import { createDraftStore } from './draft-store.ts';
import { saveDraft } from './save.ts';

function stateIn(caches: Cache[], method: string, record: unknown): RecordState {
  const state = maybeStateOf(unwrap(record))?.current;
  if (!state) {
    const kind = isObject(record) && 'then' in record ? 'a promise. Await it first' : kindOf(record);
    throw new Problem(`draft.${method}() takes a record, but got ${kind}`);
  }
  if (!caches.includes(state.type.cache))
    throw new Problem(`draft.${method}() was given ${state}, which belongs to another store or draft`);
  return state;
}

/** Any store, whichever models it has. */
interface AnyStore {
  createRecord(...args: never[]): unknown;
}

/** Edits to a store's records that the rest of the app does not see until they are saved or applied. */
export class Draft<S extends AnyStore = Store> {
  readonly #cache: DraftCache;
  readonly #store: Store;
  /** The copies of the store's new records that the app has asked for. */
  readonly #new = new Set<RecordState>();

  constructor(store: S) {
    if (!isObject(store) || !servicesOf(store)) throw new Problem(`A draft needs a store, but got ${kindOf(store)}`);
    if (cacheOf(store) instanceof DraftCache) throw new Problem("A draft needs the app's store, not a draft's");
    this.#cache = new DraftCache(cacheOf(store));
    draftCaches.set(this, this.#cache);
    this.#store = createDraftStore(store as unknown as Store, this.#cache);
  }

  /** Whether the draft has created, edited or deleted anything. Tracked. */
  get hasChanges(): boolean {
    return this.#cache.changed.watched.size > 0;
  }

  /** The copies that it has. Tracked. */
  get changedRecords(): Model[] {
    return [...this.#cache.changed.watched].map(recordFor);
  }

  /** The edited fields that the store has since changed to something else, and the deleted originals. Tracked. */
  get conflicts(): Conflict[] {
    const { conflicts, deletedOriginals } = this.#cache;
    return [
      ...conflicts.all,
      ...deletedOriginals.all.map(({ record }) => ({ record, field: null, mine: record, theirs: null })),
    ];
  }

  /** Settles a conflict with `value`: mine, theirs or another. For a deleted original, it gives the copy up. */
  resolve(conflict: Conflict, value?: unknown): void {
    const cache = this.#cache;
    if (!isObject(conflict)) throw new Problem(`draft.resolve() takes a conflict, but got ${kindOf(conflict)}`);
    const copy = stateIn([cache], 'resolve', conflict.record);
    cache.batch(() => {
      if (conflict.field === null) return cache.deletedOriginals.settle(conflict.record);
      const field = copy.type.field(conflict.field);
      field.set(copy, value);
      cache.conflicts.settle(copy, field);
      // The edit now begins on the newest version.
      editBases.peek(copy)?.delete(field);
      cache.enqueue(copy);
    });
  }

  /** Keeps Vue from wrapping it in a proxy. */
  get __v_skip(): true {
    return true;
  }

  /** The draft's copy of a record: the same object each time. */
  edit<T extends Model>(record: T | AsyncBelongsTo<T>): T {
    const cache = this.#cache;
    const state = stateIn([cache, cache.source], 'edit', record);
    if (!state.isLoaded) throw new Problem(`Cannot edit ${state}, which is no longer in the store`);
    const copy = state.type.cache === cache ? state : copyOf(cache, state);
    if (copy.isNew) this.#new.add(copy);
    return recordFor(copy) as T;
  }

  /** The store's record for a copy. One that was made in the draft has none until it is saved or applied. */
  original<T extends Model>(copy: T | AsyncBelongsTo<T>): T | null {
    const cache = this.#cache;
    const state = stateIn([cache, cache.source], 'original', copy);
    const source = state.type.cache === cache ? state.source?.current : state;
    // A record that was made in the draft leaves the changed ones, or gets its id, when it gets an original.
    if (!source) {
      void cache.changed.watched;
      state.trackKey('id');
    }
    return (source?.isLoaded ? recordFor(source) : (source?.record ?? null)) as T | null;
  }

  /** Makes a record that only the draft has. */
  readonly createRecord = ((modelName: string, properties?: Hash) =>
    this.#store.createRecord(modelName, properties)) as S['createRecord'];

  /** Saves the changed copies, as `saveAll` does. The store shows each edit once the server has accepted it. */
  save(options?: SaveAllOptions): Promise<Model[]> {
    return saveDraft(this.#cache, this.#new, options);
  }

  /** Hands the edits to the store, unsaved. */
  apply(): void {
    apply(this.#cache);
  }

  /** Forgets the edits and the errors. What a save is sending stays. */
  rollback(): void {
    const cache = this.#cache;
    cache.batch(() => {
      cache.deletedOriginals.settle();
      forgetEdits(cache);
    });
  }
}
