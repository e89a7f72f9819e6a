// How records leave the store. Call these inside a batch.
import { host } from '../host.ts';
import { stillThere } from '../records/capture.ts';
import { revisit, touch } from '../records/changes.ts';
import { RecordState, STATE, type Stateful } from '../records/record-state.ts';
import type { Field } from '../records/record-type.ts';
import { neighbours, relatedTo, sever } from '../relationships/graph.ts';
import { setSaved } from '../relationships/server-edges.ts';
import { tellNeighbour } from './identity.ts';
import type { Stamp } from './timeline.ts';
import { writeAttribute } from './write.ts';

/** Takes a record out of every list but the relationships, or has `successor` take its place. */
export function unlist(state: RecordState, successor?: RecordState): void {
  const { type } = state;
  type.loaded.delete(state);
  type.all?.removed(state);
  type.cache.queryLists.forEach((list) => list.drop(state, successor));
  if (type.remembered.size) type.remembered.clear();
  if (!type.singulars.size) return;
  for (const entry of type.singulars.values()) {
    if (entry.state !== state) continue;
    entry.state = successor;
    if (type.singularSignal) host.dirty!(type.singularSignal);
  }
}

/** Cuts a record's edges, but for those that an async relationship can fetch it again by. Returns whether any stay. */
function disconnect(state: RecordState, mayReturn: boolean): boolean {
  let isNamed = false;
  for (const field of state.type.sides) {
    for (const other of neighbours(state, field)) {
      const inverse = field.inverseOn(other.type);
      if (mayReturn && inverse.isAsync && other.isLoaded && other !== state) {
        isNamed = true;
        tellNeighbour(other, inverse);
      } else sever(state, field, other);
    }
  }
  return isNamed;
}

/** Moves the record to a state of its own, and leaves this one as a bare name for the next record with its id. */
function vacate(state: RecordState): RecordState {
  const { type, record, extras } = state;
  const remains = Object.assign(new RecordState(type, state.id), state, {
    saved: [] as unknown[],
    changedKeys: undefined,
  });
  if (record) (record as unknown as Stateful)[STATE] = remains;
  for (const capture of extras?.saves ?? []) capture.state = remains;
  for (const { slot } of type.attributes) {
    remains.saved[slot] = state.saved[slot];
    state.saved[slot] = undefined;
  }
  const edits = new Map<Field, unknown>();
  for (const field of type.relationships) {
    // A relationship that the unload emptied is unknown again, or the next record's save would empty it on the server.
    if (![...neighbours(state, field)].length) state.saved[field.slot] = undefined;
    else if (state.edits?.has(field)) edits.set(field, state.edits.get(field));
  }
  const { saved, changedKeys } = state;
  Object.assign(state, new RecordState(type, state.id), { saved, changedKeys, edits });
  for (const key of changedKeys ?? []) revisit(remains, key);
  revisit(state);
  return remains;
}

/** A read that is in flight may bring the record back, and must not undo what has been written since it began. */
function keepNewer(state: RecordState, stamps: Stamp[]): void {
  const { type } = state;
  const { timeline } = type.cache;
  const restorers = stamps.map((then, slot) => {
    const field = type.bySlot[slot]!;
    if (!('many' in field)) {
      const value = state.saved[slot];
      return (next: RecordState) => writeAttribute(next, field, value, then);
    }
    const related = relatedTo(state, field, false);
    return (next: RecordState) => setSaved(next, field, stillThere(related, then), then);
  });
  timeline.bury(type, state.id, timeline.stamp(), (next) => restorers.forEach((restore) => restore(next)));
}

function strandSaves({ type: { strandedSaves }, id, extras }: RecordState): void {
  const last = extras?.saves?.length && extras.lastSave;
  if (!last || !id) return;
  strandedSaves.set(id, last);
  void last.then(() => strandedSaves.get(id) === last && strandedSaves.delete(id));
}

/**
 * An unloaded record keeps its attributes and, unless it is new, its `belongsTo`s, for whatever still shows it. With a
 * `reason`, the server does not have it, so no relationship keeps its id.
 */
export function unload(state: RecordState, reason?: 'deleted' | 'unlisted'): void {
  if (state.phase === 'gone') return;
  const { type } = state;
  const targets = state.record && !state.isNew && type.relationships.map((field) => !field.many && state.read(field));
  strandSaves(state);
  const stamps = !reason && type.cache.timeline.stampsAtRisk(state);
  if (stamps) keepNewer(state, stamps);
  else type.cache.timeline.forget(state);
  const isNamed = disconnect(state, !reason && state.phase === 'saved' && !!state.id);
  if (state.isLoaded) unlist(state);

  const remains = isNamed ? vacate(state) : state;
  if (isNamed) touch(state);
  else if (state.id) type.byId.delete(state.id);
  type.relationships.forEach((field, index) => {
    if (field.many) return;
    remains.edits?.delete(field);
    remains.saved[field.slot] = targets ? targets[index] : null;
  });
  remains.phase = 'gone';
  if (reason === 'deleted') remains.isDeleted = remains.more.isDestroyed = true;
  if (remains.extras) remains.extras.loaders = undefined;
  touch(remains);
}
