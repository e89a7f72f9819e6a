// The graph has two layers: the edges that the server has, and those that the app sees. An edge always changes on both
// of its sides at once, and a change by the server never alters what the app has said about that edge.
import { revisit, touch } from '../records/changes.ts';
import type { RecordState } from '../records/record-state.ts';
import { Members } from './members.ts';
import type { Relationship } from './relationship.ts';

type Target = RecordState | null | undefined;

export const peekMembers = (state: RecordState, field: Relationship): Members | undefined =>
  state.saved[field.slot] as Members | undefined;

export const membersOf = (state: RecordState, field: Relationship): Members =>
  (state.saved[field.slot] ??= new Members(state, field)) as Members;

export const targetOf = (state: RecordState, field: Relationship, local: boolean): Target =>
  (local ? state.read(field) : state.saved[field.slot]) as Target;

export function relatedTo(state: RecordState, field: Relationship, local: boolean): RecordState[] {
  if (field.many) {
    const members = peekMembers(state, field);
    return members ? (local ? members.visible() : [...members.saved]) : [];
  }
  const target = targetOf(state, field, local);
  return target ? [target] : [];
}

export function isRelated(state: RecordState, field: Relationship, other: RecordState, local: boolean): boolean {
  if (!field.many) return targetOf(state, field, local) === other;
  const members = peekMembers(state, field);
  return !!(local ? members : members?.saved)?.has(other);
}

/** Everything on the other end of an edge, in either layer. */
export function neighbours(state: RecordState, field: Relationship): Iterable<RecordState> {
  const saved = relatedTo(state, field, false);
  const isEdited = field.many ? peekMembers(state, field)?.edits?.size : state.edits?.has(field);
  return isEdited ? new Set([...saved, ...relatedTo(state, field, true)]) : saved;
}

export const isUnrelated = (state: RecordState): boolean =>
  state.type.sides.every((field) => {
    if (!field.many) return !targetOf(state, field, false) && !targetOf(state, field, true);
    const members = peekMembers(state, field);
    if (members?.saved.size) return false;
    for (const isPresent of members?.edits?.values() ?? []) if (isPresent) return false;
    return true;
  });

/** Announces that one side has changed, or that a record on it has loaded or gone. */
export function sideChanged(state: RecordState, field: Relationship): void {
  state.extras?.loaders?.get(field)?.changed();
  if (field.name) touch(state, field);
}

/** What the app has said about an edge, if anything. */
function wishOf(state: RecordState, field: Relationship, other: RecordState): boolean | undefined {
  if (field.many) return peekMembers(state, field)?.edits?.get(other);
  return state.edits?.has(field) ? state.edits.get(field) === other : undefined;
}

function writeSide(
  state: RecordState,
  field: Relationship,
  other: RecordState,
  isPresent: boolean,
  local: boolean,
): void {
  if (field.many) {
    const members = membersOf(state, field);
    if (local) members.setLocal(other, isPresent);
    else members.setSaved(other, isPresent);
  } else if (!local) state.saved[field.slot] = isPresent ? other : null;
  else if (isPresent) state.edit(field, other);
  else if (state.read(field) === other) {
    // Losing a partner does not tell us that the server has none.
    const isUnknown = state.saved[field.slot] === undefined && !state.isNew && !state.extras?.holds;
    state.edit(field, isUnknown ? undefined : null);
  }
  if (!isPresent && state.phase === 'named') revisit(state);
  sideChanged(state, field);
}

/** A `belongsTo` has room for one. */
function makeRoom(state: RecordState, field: Relationship, other: RecordState, local: boolean): void {
  const partner = !field.many && targetOf(state, field, local);
  if (partner && partner !== other) setEdge(state, field, partner, false, local);
}

/** Adds or removes one edge in one layer. Call it inside a batch. */
export function setEdge(
  state: RecordState,
  field: Relationship,
  other: RecordState,
  isPresent: boolean,
  local: boolean,
): void {
  if (isRelated(state, field, other, local) === isPresent) return;
  const inverse = field.inverseOn(other.type);
  if (!local && !field.many && inverse.many && !state.saved[field.slot] && !state.edits) {
    // Most edges are a child's first parent, with no partner to displace and no edit to keep.
    const members = membersOf(other, inverse);
    if (!members.edits) {
      state.saved[field.slot] = other;
      members.setSaved(state, true);
      sideChanged(state, field);
      return sideChanged(other, inverse);
    }
  }
  if (isPresent) {
    makeRoom(state, field, other, local);
    makeRoom(other, inverse, state, local);
  }
  const wish = local ? isPresent : (wishOf(state, field, other) ?? wishOf(other, inverse, state));
  const isLoop = state === other && field === inverse;
  if (!local) {
    writeSide(state, field, other, isPresent, false);
    if (!isLoop) writeSide(other, inverse, state, isPresent, false);
  }
  if (wish !== undefined) {
    writeSide(state, field, other, wish, true);
    writeSide(other, inverse, state, wish, true);
  }
  if (local) {
    state.extras?.errors?.edited(field.name);
    other.extras?.errors?.edited(inverse.name);
  }
}

/** Makes what the app sees of an edge its wish, so that no save that lands can alter it. */
export function holdEdge(state: RecordState, field: Relationship, other: RecordState): void {
  const isPresent = isRelated(state, field, other, true);
  writeSide(state, field, other, isPresent, true);
  writeSide(other, field.inverseOn(other.type), state, isPresent, true);
}

function forgetSide(state: RecordState, field: Relationship, other: RecordState | undefined): void {
  if (field.many) peekMembers(state, field)?.edits?.delete(other!);
  else if ((state.read(field) ?? null) === (state.saved[field.slot] ?? null)) state.edits?.delete(field);
}

/** Drops what the app has said about an edge on which the two layers agree, so that the server has the next word. */
export function forgetWish(state: RecordState, field: Relationship, other: RecordState | undefined): void {
  if (other && isRelated(state, field, other, true) !== isRelated(state, field, other, false)) return;
  forgetSide(state, field, other);
  if (other) forgetSide(other, field.inverseOn(other.type), state);
}

/** Removes an edge from both layers. */
export function sever(state: RecordState, field: Relationship, other: RecordState): void {
  setEdge(state, field, other, false, false);
  setEdge(state, field, other, false, true);
  const inverse = field.inverseOn(other.type);
  if (inverse.many) peekMembers(other, inverse)?.order?.delete(state);
}
