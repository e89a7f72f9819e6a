// How records leave the cache. Call these inside a batch.
import { dirtyField, recordChanged } from './changes.ts';
import type { Field } from './field.ts';
import { relativeChanged, sever } from './graph.ts';
import { mergedRecords, RecordState, STATE, type Stateful } from './record-state.ts';
import type { RecordType } from './record-type.ts';
import { neighbours, peekMembers } from './sides.ts';
import type { Stamp } from './timeline.ts';
import { forgetUnloadedMember, severUnloaded } from './unloaded-relatives.ts';

/** An attachment that knows its state, and so must be told when its record moves to another. */
export interface Movable {
  moveTo(state: RecordState): void;
}

/** Why the server does not have a record: it was deleted, or a list of all its kind lacks it. */
type Absence = 'deleted' | 'unlisted';

/** The records that have left the cache because the server does not have them, and not just to free memory. */
export const absent = new WeakSet<RecordState>();

/** Takes a record out of its type's loaded ones, or has `successor` take its place. */
export function unlist(state: RecordState, successor?: RecordState): void {
  const { loaded, observers } = state.type;
  loaded.delete(state);
  for (let index = 0; index < observers.length; index++) observers[index]!.removed?.(state, successor);
}

/** Cuts a record's edges, but for those that an async relationship can fetch it again by. Returns whether any stay. */
function disconnect(state: RecordState, absence: Absence | undefined): boolean {
  // One that the app has deleted must not be fetched again.
  const mayReturn = !absence && state.phase === 'saved' && !!state.id && !state.isDeleted;
  const isDeleted = absence === 'deleted';
  let isNamed = false;
  for (const field of state.type.allRelationships) {
    if (!state.saved[field.slot] && !state.edits) continue;
    for (const other of neighbours(state, field)) {
      const inverse = field.inverseOn(other.type);
      if (!mayReturn || !other.isLoaded || other === state || !inverse.name) sever(state, field, other, isDeleted);
      else if (!inverse.isAsync) severUnloaded(other, inverse, state);
      else {
        isNamed = true;
        relativeChanged(other, inverse, false);
      }
    }
  }
  return isNamed;
}

/** Moves the record to a state of its own, and leaves this one as a bare name for the next record with its id. */
function vacate(state: RecordState): RecordState {
  const { type, record, saved, isQueued } = state;
  const remains = Object.assign(new RecordState(type, state.id), state, { saved: [] as unknown[], isQueued: false });
  for (const moved of record ? [record, ...(mergedRecords.peek(state) ?? [])] : []) {
    (moved as unknown as Stateful)[STATE] = remains;
  }
  for (const attached of state.attachments?.values() ?? []) (attached as Partial<Movable>).moveTo?.(remains);
  for (const { slot } of type.attributes) {
    remains.saved[slot] = saved[slot];
    saved[slot] = undefined;
  }
  const edits = new Map<Field, unknown>();
  for (const field of type.relationships) {
    // A relationship that the unload emptied is unknown again, or the next record's save would empty it on the server.
    if (!neighbours(state, field).length) saved[field.slot] = undefined;
    else if (state.edits?.has(field)) edits.set(field, state.edits.get(field));
    else if (field.many) peekMembers(state, field)!.isListed = false;
  }
  Object.assign(state, new RecordState(type, state.id), { saved, isQueued, edits });
  type.cache.enqueue(state);
  return remains;
}

/** A read that is in flight may bring the record back, and must not undo what has been written since it began. */
function keepNewerValues(state: RecordState, stamps: Stamp[]): void {
  const { type } = state;
  const { timeline } = type.cache;
  const restorers = stamps.map((stamp, slot) => type.bySlot[slot]!.preserve(state, stamp));
  timeline.addTombstone(type, state.id, timeline.stamp(), (next) => restorers.forEach((restore) => restore(next)));
}

/**
 * An unloaded record keeps its attributes and, unless it is new, its `belongsTo`s, for whatever still shows it. With an
 * `absence`, no relationship keeps its id.
 */
export function unload(state: RecordState, absence?: Absence): void {
  if (state.phase === 'gone') return;
  const { type } = state;
  const { timeline } = type.cache;
  if (absence) absent.add(state);
  timeline.journal?.unloading(state, !!absence);
  for (const observer of type.observers) observer.unloading?.(state);
  const targets = state.record && !state.isNew && type.relationships.map((field) => !field.many && state.read(field));
  const stamps = !absence && timeline.isContested && timeline.stampsAtRisk(state);
  if (stamps) keepNewerValues(state, stamps);
  else timeline.forget(state);
  const isNamed = disconnect(state, absence);
  if (state.isLoaded) unlist(state);

  const remains = isNamed ? vacate(state) : state;
  if (isNamed) recordChanged(state);
  else type.forget(state);
  type.relationships.forEach((field, index) => {
    // The record's lists have stayed with the name, and it now has empty ones.
    if (field.many) return isNamed && dirtyField(remains, field);
    remains.edits?.delete(field);
    remains.saved[field.slot] = targets ? targets[index] : null;
  });
  remains.phase = 'gone';
  remains.links = undefined;
  if (absence === 'deleted') {
    remains.isDeleted = true;
    remains.isDeletionSaved = true;
  }
  recordChanged(remains);
}

/** The server has deleted a record. It leaves every relationship, and no older payload brings it back. */
export function removeDeleted(type: RecordType, id: string, stamp: Stamp, absence: Absence = 'deleted'): void {
  const { timeline } = type.cache;
  timeline.addTombstone(type, id, stamp);
  timeline.journal?.removed(type, id, stamp, absence === 'deleted');
  forgetUnloadedMember(type, id);
  const state = type.byId.get(id);
  if (state) unload(state, absence);
}
