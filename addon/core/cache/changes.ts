// How the cache tells of a change. Call these inside a batch.
import { host } from '../support/host.ts';
import { dirty } from '../support/tracking.ts';
import type { Field } from './field.ts';
import { mergedRecords, type RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';

/** Hears of a type's records as they come, change and go. */
export interface RecordObserver {
  added?(state: RecordState): void;
  /** It is about to be unloaded, and still has its relationships. */
  unloading?(state: RecordState): void;
  /** `successor` takes its place, if the two have become one. */
  removed?(state: RecordState, successor?: RecordState): void;
  /** With no field, it is the record's status that may have changed. */
  changed?(state: RecordState, field?: Field): void;
  /** The links or meta of one of its relationships have changed. */
  described?(state: RecordState): void;
}

/** Tells Ember's classic features, which follow a property by its name. */
function dirtyProperty(state: RecordState, key: string): void {
  if (!state.record || !host.dirtyKey) return;
  host.dirtyKey(state.record, key);
  if (state.attachments) for (const record of mergedRecords.peek(state) ?? []) host.dirtyKey(record, key);
}

/** Has whatever read a property of the state's record that is no field, such as a flag, run again. */
export function dirtyKey(state: RecordState, key: string): void {
  dirty(state.keySignals?.get(key));
  dirtyProperty(state, key);
}

/** The same for a field. */
export function dirtyField(state: RecordState, field: Field): void {
  dirty(state.signals?.[field.slot]);
  dirtyProperty(state, field.name);
}

/** Tells everyone but those who track a field's value. */
export function recordChanged(state: RecordState, field?: Field): void {
  const { observers, cache } = state.type;
  for (let index = 0; index < observers.length; index++) observers[index]!.changed?.(state, field);
  if (state.record || state.edits || state.attachments || cache.announcesAll) cache.enqueue(state);
}

/** What the app sees of a field has changed. */
export function fieldChanged(state: RecordState, field: Field): void {
  dirtyField(state, field);
  recordChanged(state, field);
}

/** What the app sees of a relationship has changed. */
export function sideChanged(state: RecordState, field: Relationship): void {
  if (!field.name) return;
  const links = state.links?.[field.slot];
  links?.observer?.changed();
  // Whatever read an async relationship is waiting for this very answer, and must not start again.
  if (!links?.isBeingFilled) dirtyField(state, field);
  recordChanged(state, field);
}

/** More is known of a relationship, or one of its records has loaded, but it holds the same records. */
export function sideResolved(state: RecordState, field: Relationship): void {
  state.links?.[field.slot]?.observer?.changed();
  if (field.name) recordChanged(state, field);
}
