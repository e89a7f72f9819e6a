// The graph has two layers: the edges that the server has, and those that the app sees. An edge always changes on both
// of its sides at once, and a change by the server never alters the app's edit of that edge. Call these inside a batch.
import { recordChanged, sideChanged, sideResolved } from './changes.ts';
import { keepsEdits } from './pending-saves.ts';
import type { RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';
import { isKnown, isRelated, membersOf, peekMembers, PRESUMED_EMPTY, type Target, targetOf } from './sides.ts';
import { unloadedTargets } from './unloaded-targets.ts';

/** A record on this side has loaded or been unloaded. Only loaded ones are shown. */
export function relativeChanged(state: RecordState, field: Relationship, hasLoaded: boolean): void {
  if (!field.name) return;
  if (field.many) peekMembers(state, field)!.observer?.markStale();
  // An async relationship was a promise of that record all along.
  if (hasLoaded && field.isAsync) sideResolved(state, field);
  else sideChanged(state, field);
}

/** What the app has said about an edge, if anything. */
export function localEditOf(state: RecordState, field: Relationship, other: RecordState): boolean | undefined {
  if (field.many) {
    const members = peekMembers(state, field);
    const unloaded = members?.unloaded?.edits;
    return members?.edits?.get(other) ?? (unloaded?.size ? unloaded.get(String(other))?.[1] : undefined);
  }
  if (!state.edits?.has(field)) return undefined;
  const edit = state.edits.get(field);
  // The record that the app chose may have been unloaded, and have come back.
  return edit === PRESUMED_EMPTY
    ? String(unloadedTargets.peek(state)?.get(field)?.state) === String(other)
    : edit === other;
}

/** Sets one layer of one `belongsTo`, whatever its other side says. */
export function writeTarget(state: RecordState, field: Relationship, target: Target, local: boolean): void {
  const before = targetOf(state, field, true);
  if (local) state.edit(field, target);
  else {
    state.saved[field.slot] = target;
    const links = state.links?.[field.slot];
    if (links && target) links.isStale = false;
  }
  const after = targetOf(state, field, true);
  if ((before || null) !== (after || null)) sideChanged(state, field);
  else if (before === undefined || after === undefined) sideResolved(state, field);
  else recordChanged(state);
}

export function writeSide(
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
  } else if (isPresent) writeTarget(state, field, other, local);
  else if (!local) writeTarget(state, field, state.edits?.get(field) === null ? null : PRESUMED_EMPTY, false);
  else if (state.read(field) === other) {
    // Losing a partner does not tell us that the server has none. A fragment is sent whole, though.
    const saved = targetOf(state, field, false);
    writeTarget(state, field, saved || state.isNew || state.isPart || keepsEdits(state, field) ? null : saved, true);
  }
  if (!isPresent && state.phase === 'named') state.type.cache.enqueue(state);
}

/** A `belongsTo` has room for one. */
function makeRoom(state: RecordState, field: Relationship, other: RecordState, local: boolean): void {
  if (field.many) return;
  const inverse = field.inverseOn(other.type);
  // The list may still tell of a move out of it. That is over unless the record itself does too.
  if (!local && inverse.many && !state.edits?.has(field)) peekMembers(other, inverse)?.edits?.delete(state);
  const partner = targetOf(state, field, local);
  if (partner && partner !== other) setEdge(state, field, partner, false, local);
}

/** The app adds a member that the list lost only by an unload. The server has it, unless it is known to have moved. */
function restoreUnloaded(owner: RecordState, field: Relationship, member: RecordState): void {
  const isOnServer = field.many && peekMembers(owner, field)?.unloaded?.saved.has(String(member));
  if (isOnServer && !isKnown(member, field.inverseOn(member.type), false)) setEdge(owner, field, member, true, false);
}

/** Adds or removes one edge in one layer. */
export function setEdge(
  state: RecordState,
  field: Relationship,
  other: RecordState,
  isPresent: boolean,
  local: boolean,
): void {
  if (isRelated(state, field, other, local) === isPresent) return;
  const inverse = field.inverseOn(other.type);
  if (!local && !field.many && inverse.many && !state.saved[field.slot] && !state.edits && !state.links) {
    // Most edges are a child's first parent, with no partner to displace, and no edit or link to keep in step.
    const members = membersOf(other, inverse);
    if (!members.edits) {
      state.saved[field.slot] = other;
      sideChanged(state, field);
      return members.setSaved(state, true);
    }
  }
  if (isPresent && local) {
    restoreUnloaded(state, field, other);
    restoreUnloaded(other, inverse, state);
  }
  if (isPresent) {
    makeRoom(state, field, other, local);
    makeRoom(other, inverse, state, local);
  }
  const edit = local ? isPresent : (localEditOf(state, field, other) ?? localEditOf(other, inverse, state));
  const isLoop = state === other && field === inverse;
  if (!local) {
    writeSide(state, field, other, isPresent, false);
    if (!isLoop) writeSide(other, inverse, state, isPresent, false);
  }
  if (edit !== undefined) {
    writeSide(state, field, other, edit, true);
    writeSide(other, inverse, state, edit, true);
  }
  if (!local) return;
  const { owner } = state.type.cache;
  owner.edited(state, field, other);
  owner.edited(other, inverse, state);
}

/** Makes what the app sees of an edge its edit, so that no save that ends can alter it. */
export function keepAsEdit(state: RecordState, field: Relationship, other: RecordState): void {
  const isPresent = isRelated(state, field, other, true);
  writeSide(state, field, other, isPresent, true);
  writeSide(other, field.inverseOn(other.type), state, isPresent, true);
}

function forgetSide(state: RecordState, field: Relationship, other: RecordState | undefined): void {
  if (field.many) peekMembers(state, field)?.edits?.delete(other!);
  else if ((state.read(field) || null) === (state.saved[field.slot] || null)) state.edits?.delete(field);
}

/** Drops the app's edit of an edge on which the two layers agree, so that the server has the next word. */
export function forgetEdit(state: RecordState, field: Relationship, other: RecordState | undefined): void {
  if (other && isRelated(state, field, other, true) !== isRelated(state, field, other, false)) return;
  forgetSide(state, field, other);
  if (other) forgetSide(other, field.inverseOn(other.type), state);
}

/** Takes `state` out of both layers of an edge. Unless it `isDeleted`, the server may still have that edge. */
export function sever(state: RecordState, field: Relationship, other: RecordState, isDeleted?: boolean): void {
  const inverse = field.inverseOn(other.type);
  const wasSaved = !inverse.many && other.saved[inverse.slot] === state;
  const wasShown = other.read(inverse) === state;

  setEdge(state, field, other, false, false);
  setEdge(state, field, other, false, true);
  if (inverse.many) {
    const members = peekMembers(other, inverse);
    members?.order?.delete(state);
    members?.edits?.delete(state);
  } else if (wasSaved) {
    other.saved[inverse.slot] = isDeleted ? null : PRESUMED_EMPTY;
    // An edit that only held that record against a save has nothing left to say.
    if (wasShown) other.edits?.delete(inverse);
  }
}
