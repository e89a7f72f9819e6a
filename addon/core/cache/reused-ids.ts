// Some servers give a deleted record's id to the next new one. Call these inside a batch.
import { Attachment } from '../support/attachment.ts';
import { sever } from './graph.ts';
import { identify, merge } from './identity.ts';
import type { RecordState } from './record-state.ts';
import { removeDeleted, unload } from './removal.ts';
import { isRelated, membersOf, neighbours } from './sides.ts';
import { successorOf } from './state-lookup.ts';
import type { Stamp } from './timeline.ts';
import { forgetUnloadedMember } from './unloaded-relatives.ts';

/** How a write of this store has created a record. */
interface Creation {
  age: number;
  /** The state that the write was about. */
  sent?: RecordState;
  /** The age at which a record with its id was deleted, if that was just before the write left. */
  freedAt?: number;
}

const creations = new Attachment<RecordState, Creation>();

/** Whether a write of this store has created a record after `age`. Until then, its id may have been another's. */
export const isCreatedSince = (state: RecordState, age: number): boolean => (creations.peek(state)?.age ?? 0) > age;

/** Whether a record that was created after `age` has taken this one's id. */
export function hasLostId(state: RecordState, age: number): boolean {
  const present = state.id && state.type.byId.get(state.id);
  const creation = present && present !== state && creations.peek(present);
  return !!creation && creation.age > age && creation.sent !== state;
}

/** The server may as well have found the old record as replaced it, so no relationship is taken to have ended. */
function takeOver(old: RecordState, state: RecordState, stamp: Stamp): void {
  const { type } = old;
  for (const field of type.allRelationships) {
    for (const other of neighbours(old, field)) {
      const inverse = field.inverseOn(other.type);
      if (inverse.many && isRelated(old, field, other, false)) membersOf(other, inverse).isListed = false;
      sever(old, field, other);
    }
  }
  if (!state.isLoaded) return removeDeleted(type, old.id!, stamp);

  type.cache.timeline.forget(old);
  type.cache.timeline.journal?.removed(type, old.id!, stamp, true);
  Object.assign(old, { saved: [], edits: undefined, links: undefined });
  merge(old, state);
  // The app's objects follow the new record, but no write of the old one may.
  Object.assign(old, { mergedInto: undefined, isDeletionSaved: true });
}

/**
 * Gives a record that a write has created its id. What came by that id while the write was out is the same record. What
 * the store had before, or has created since, is not. Returns the state that stands for it now.
 */
export function identifyCreated(state: RecordState, id: string, stamp: Stamp): RecordState | undefined {
  const { type } = state;
  const { timeline } = type.cache;
  const old = type.byId.get(id);
  const rival = old && creations.peek(old);
  // While this answer was on its way, its record has been deleted, and a later one has got the id.
  if (rival && rival.freedAt! > stamp.since! && !old!.isDeleted) return void unload(state, 'deleted');

  const isReused = !!old && id !== state.id && !old.isNew && (old.serial <= stamp.serial! || !!rival);
  if (isReused && old.isDeleted) removeDeleted(type, id, stamp);
  else if (isReused) takeOver(old, state, stamp);
  if (id !== state.id) forgetUnloadedMember(type, id);

  // One that was unloaded meanwhile needs its id too, for the saves that still wait.
  if (state.isLoaded) identify(state, id);
  else Object.assign(state, { id, stamp });
  const leftAt = state.isLoaded || isReused ? timeline.revive(state) : undefined;

  const created = successorOf(state, stamp);
  if (!created) return undefined;
  creations.set(created, { age: stamp.age, sent: state, freedAt: leftAt! < stamp.since! ? leftAt : 0 });
  // A request that is still out may bring the old record. What has come of the new one has an age of its own.
  if (isReused || (leftAt && !old?.stamp))
    for (const field of type.bySlot) timeline.claim(created, field, { ...stamp, isSent: true });
  return created;
}
