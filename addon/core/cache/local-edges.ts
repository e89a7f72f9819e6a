// The app's changes to relationships. Call these inside a batch.
import { Problem } from '../support/problem.ts';
import { sameOrder } from '../support/values.ts';
import type { RelationshipChange } from './change.ts';
import { sideChanged, sideResolved } from './changes.ts';
import { forgetEdit, setEdge, writeTarget } from './graph.ts';
import type { Members } from './members.ts';
import type { RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';
import { isRelated, isWholeList, membersOf, peekMembers, relatedTo, targetOf } from './sides.ts';

export function checkEditable(state: RecordState, field: Relationship): void {
  if (!state.isLoaded) throw new Problem(`Cannot change ${field}: ${state} is no longer in the store`);
}

/** Adds (true) or removes (false) some members, and leaves the others as they are. */
export function editMembers(members: Members, related: RecordState[], isPresent: boolean): void {
  const { owner, field } = members;
  checkEditable(owner, field);
  // A member that comes back would otherwise take its old place.
  if (isPresent && related.some((other) => members.saved.has(other) || members.unloaded?.saved.has(String(other))))
    return show(owner, field, [...members.visible(), ...related]);
  for (const other of related) setEdge(owner, field, other, isPresent, true);
  members.isEditedHere ||= related.length > 0;
}

/** Makes `related` the whole of what the app sees. */
export function show(state: RecordState, field: Relationship, related: RecordState[]): void {
  checkEditable(state, field);
  const { owner } = state.type.cache;
  // A `belongsTo` makes room by itself.
  if (field.many || !related.length) {
    const wanted = new Set(related);
    for (const other of relatedTo(state, field, true))
      if (!wanted.has(other)) setEdge(state, field, other, false, true);
  }
  for (const other of related) setEdge(state, field, other, true, true);

  if (field.many) {
    const members = membersOf(state, field);
    members.isEditedHere = true;
    if (sameOrder(members.visible(), related)) return;
    members.reorder(related);
    owner.edited(state, field);
  } else if (!related.length && state.read(field) !== null) {
    writeTarget(state, field, null, true);
    owner.edited(state, field);
  }
}

/** The app has assigned a relationship. What it could not see of a list stays, if it keeps any of what it could. */
export function assign(state: RecordState, field: Relationship, related: RecordState[]): void {
  if (!field.many) return show(state, field, related);
  const members = membersOf(state, field);
  const keepsAny = related.some((other) => members.has(other));
  const hidden = members.visible().filter((other) => other.type.schema.isPlaceholder);
  show(state, field, [...new Set([...related, ...hidden])]);
  if (state.isNew) members.isListed = true;
  else if (
    !keepsAny &&
    (members.unloaded || !isWholeList(state, field)) &&
    state.type.cache.owner.isSent(state, field)
  ) {
    members.isReplaced = true;
    members.unloaded = undefined;
    sideResolved(state, field);
  }
}

/**
 * Gives a `belongsTo` its server value again, and likewise each one that this leaves without its partner. Only the first
 * may take its partner back from another record, since that undoes the other record's edit.
 */
function revertTarget(first: RecordState, firstField: Relationship): void {
  const queue: [RecordState, Relationship][] = [[first, firstField]];
  const release = (state: RecordState, field: Relationship) => {
    const partner = !field.many && targetOf(state, field, true);
    if (!partner || partner === targetOf(state, field, false)) return;
    setEdge(state, field, partner, false, true);
    forgetEdit(state, field, partner);
    queue.push([partner, field.inverseOn(partner.type)]);
  };
  for (const [state, field] of queue) {
    if (field.many) continue;
    const saved = targetOf(state, field, false) || undefined;
    release(state, field);
    if (saved) {
      const inverse = field.inverseOn(saved.type);
      if (state === first) release(saved, inverse);
      if (inverse.many || !targetOf(saved, inverse, true)) setEdge(state, field, saved, true, true);
    }
    // If its value was unknown, it is again, and must be fetched.
    if (state.edits?.has(field) && state.links?.[field.slot]) sideChanged(state, field);
    forgetEdit(state, field, saved);
  }
}

/** Takes back the app's changes to one relationship, on both sides. */
export function revert(state: RecordState, field: Relationship, sending?: RelationshipChange): void {
  if (!field.many) return revertTarget(state, field);
  const members = peekMembers(state, field);
  if (!members) return;
  const leaving = new Set(sending?.removed);
  for (const [other, isPresent] of [...(members.edits ?? [])]) {
    // One that a save is taking out stays where the app has put it since.
    if (!isPresent && leaving.has(other)) continue;
    const inverse = field.inverseOn(other.type);
    const isSaved = members.saved.has(other);
    if (inverse.many) setEdge(state, field, other, isSaved, true);
    else if (isRelated(state, field, other, true) !== isSaved) revertTarget(other, inverse);
    forgetEdit(state, field, other);
  }
  if (members.isReplaced) sideChanged(state, field);
  members.isReplaced = false;
  members.isReordered = false;
  members.unloaded?.edits.clear();
  members.releaseOrder();
}
