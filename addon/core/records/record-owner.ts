import type { CacheOwner } from '../cache/cache.ts';
import { dirtyKey } from '../cache/changes.ts';
import { placesOfNew } from '../cache/edits.ts';
import type { Field } from '../cache/field.ts';
import { recordFor, type RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { contextOf } from '../requests/context.ts';
import { recordErrors } from '../requests/record-errors.ts';
import { RequestCapture, sendsList } from '../requests/request-capture.ts';
import { host } from '../support/host.ts';
import { batch, dirty, trackers } from '../support/tracking.ts';
import { followSaves } from '../writes/queue.ts';
import { materialize } from './materialize.ts';
import type { Model } from './model.ts';
import { dirtyTypeOf, FLAGS, statusOf, stepOf } from './status.ts';

export type Listener = (changedRecords: Model[]) => void;

/** Tracks all of a record's edits as if they were one property. No field can have this name. */
export const ALL_EDITS = ':edits';

const FLAG_NAMES = Object.keys(FLAGS);

/** Dirties the flags that have changed since the record's watchers were last told. Returns their bits. */
function announceStatus(state: RecordState): number {
  const before = state.announced;
  const status = statusOf(state);
  const flipped = before ^ status;
  state.announced = status;
  dirty(state.keySignals?.get(ALL_EDITS));
  if (!flipped || !trackers.length) return flipped;
  for (let bit = 0; flipped >> bit; bit++) if ((flipped >> bit) & 1) dirtyKey(state, FLAG_NAMES[bit]!);
  const isOtherType = dirtyTypeOf(before) !== dirtyTypeOf(status);
  if (isOtherType) dirtyKey(state, 'dirtyType');
  if (isOtherType || stepOf(before) !== stepOf(status)) dirtyKey(state, 'currentState');
  return flipped;
}

function destroyRecordOf(state: RecordState): void {
  const record = state.record!;
  const { destroy } = host.objects!;
  record.willDestroy();
  // Whoever awaits `destroyRecord()` must still be able to set a property, which Ember refuses once it is destroyed.
  if (destroy && state.isDeletionSaved && state.stamp) setTimeout(() => destroy(record));
  else destroy?.(record);
}

/** Makes the records of one cache, and tells the app when they change. */
export class RecordOwner implements CacheOwner {
  readonly listeners = new Set<Listener>();
  /** What the listeners have yet to hear of. */
  #changed = new Set<Model>();
  #groupDepth = 0;

  materialize(state: RecordState): Model {
    return materialize(state);
  }

  edited(state: RecordState, field: Field, other?: RecordState): void {
    recordErrors.peek(state)?.edited(field.name);
    if (other?.isNew && field.name) placesOfNew.of(other).add(field as Relationship);
  }

  isSent(state: RecordState, field: Relationship): boolean {
    const capture = new RequestCapture(state);
    return sendsList(capture, capture.state.type.field(field.name) as Relationship);
  }

  announce(states: RecordState[]): void {
    this.#groupDepth++;
    try {
      let ended: RecordState[] | undefined;
      for (let index = 0; index < states.length; index++) {
        const state = states[index]!;
        if (this.listeners.size && !state.isPart) this.#note(state);
        if (state.attachments) followSaves(state);
        if (state.record && announceStatus(state) & FLAGS.isDestroying) (ended ??= []).push(state);
      }
      // The end of the store is no change that an observer should act on.
      if (!ended || !contextOf(ended[0]!.type.cache).isDestroyed) host.runObservers?.();
      ended?.forEach(destroyRecordOf);
    } finally {
      this.#endGroup();
    }
  }

  /** Runs several batches, and tells the listeners of them once. */
  group<T>(change: () => T): T {
    this.#groupDepth++;
    try {
      return batch(change);
    } finally {
      this.#endGroup();
    }
  }

  #note(state: RecordState): void {
    if (!state.record) {
      if (!state.serial || state.mergedInto) return;
      recordFor(state);
      // One that has gone unread is made only to be told of, and must be destroyed as any other.
      state.announced &= ~FLAGS.isDestroying;
    }
    this.#changed.add(state.record!);
  }

  #endGroup(): void {
    this.#groupDepth--;
    if (this.#groupDepth || !this.#changed.size) return;
    const records = this.#changed;
    this.#changed = new Set();
    for (const listener of [...this.listeners]) {
      try {
        listener([...records]);
      } catch (error) {
        // The change has happened, so whoever made it must not see it fail.
        void Promise.reject(error as Error);
      }
    }
  }
}
