// A `hasMany`'s edits as data, and back. Call what changes a state inside a batch.
import { sameOrder } from '../support/values.ts';
import { edgesOf, type RelationshipChange } from './change.ts';
import { recordChanged, sideResolved } from './changes.ts';
import type { Commit } from './field.ts';
import { keepAsEdit, setEdge } from './graph.ts';
import { show } from './local-edges.ts';
import type { Members } from './members.ts';
import { hasPendingSave } from './pending-saves.ts';
import type { RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';
import { setSavedEdge } from './server-edges.ts';
import { settleEdit } from './settle-edits.ts';
import { canHold, isWholeList, membersOf, peekMembers } from './sides.ts';
import { successorOf, successorsOf } from './state-lookup.ts';
import { unloadedOf } from './unloaded-relatives.ts';

export function collectMembers(state: RecordState, field: Relationship): RelationshipChange | undefined {
  const members = peekMembers(state, field);
  if (!members) return undefined;
  const { unloaded, isReordered, isReplaced, isEditedHere } = members;
  const edits = [...(members.edits ?? []), ...(unloaded?.currentEdits() ?? [])];
  if (!edits.length && !isReordered && !isReplaced) return undefined;
  const visible = members.order || isReplaced || unloaded ? members.visible() : undefined;
  return {
    added: edits.flatMap(([other, isPresent]) => (isPresent ? other : [])),
    removed: edits.flatMap(([other, isPresent]) => (isPresent ? [] : other)),
    order: visible && (unloaded?.insertInto(visible, true) ?? visible),
    isReordered,
    isReplaced,
    isEditedHere,
  };
}

/** Puts the members that `order` names first, in that order. */
function arrange({ owner, field }: Members, order: RecordState[]): void {
  const visible = new Set(membersOf(owner, field).visible());
  show(owner, field, [...new Set([...order.filter((other) => visible.has(other)), ...visible])]);
}

export function applyMembers(state: RecordState, field: Relationship, change: RelationshipChange): void {
  const members = membersOf(state, field);
  const wasEditedHere = members.isEditedHere && members.isChanged;
  const order = change.order && successorsOf(change.order);
  if (change.isReplaced) {
    members.isReplaced = !!members.unloaded || !isWholeList(state, field);
    members.unloaded = undefined;
    const wanted = new Set(order);
    for (const other of members.visible()) if (!wanted.has(other)) setEdge(state, field, other, false, true);
    sideResolved(state, field);
  }
  const edges = edgesOf({ ...change, added: change.isReplaced ? order! : change.added });
  const added = new Set<RecordState>();
  for (const [given, isPresent] of edges) {
    const other = successorOf(given);
    if (!other) continue;
    const isOutside = !canHold(state, field, other) || (!isPresent && members.unloaded?.saved.has(String(other)));
    if (isOutside) unloadedOf(members).setLocal(other, isPresent);
    else setEdge(state, field, other, isPresent, true);
    if (!isOutside && hasPendingSave(state)) keepAsEdit(state, field, other);
    if (!isOutside && isPresent) added.add(other);
  }
  // The inverse's changes may have been applied first, and in another order.
  if (change.isEditedHere || change.isReordered || state.isNew)
    arrange(members, order ?? [...members.visible().filter((other) => !added.has(other)), ...added]);
  members.isEditedHere = wasEditedHere || !!change.isEditedHere;
  recordChanged(state);
}

/** A change that has an `order` was sent as that whole list. One without speaks only of its own members. */
export function commitMembers(state: RecordState, field: Relationship, change: RelationshipChange, commit: Commit) {
  const { stamp } = commit;
  const members = membersOf(state, field);
  const edges = edgesOf(change);
  state.type.cache.timeline.claim(state, field, { ...stamp, isPartial: !change.order });
  for (const [given, isPresent] of edges) {
    const other = successorOf(given, stamp);
    if (!other) continue;
    // The app has moved it on since the call, and a save of that may have ended the member's own edit.
    const inverse = field.inverseOn(other.type);
    if (isPresent && !inverse.many && members.edits?.get(other) === false)
      other.edit(inverse, other.read(inverse) ?? null);
    const name = members.unloaded && String(other);
    if (name && members.unloaded!.edits.get(name)?.[1] === isPresent) members.unloaded!.edits.delete(name);
    if (name && !isPresent) members.unloaded!.saved.delete(name);
    if (!canHold(state, field, other)) {
      if (isPresent) unloadedOf(members).setSaved(other);
    } else if (setSavedEdge(state, field, other, isPresent, stamp) || !isPresent)
      settleEdit(state, field, [other], commit);
  }
  if (change.order) commitList(members, successorsOf(change.order, stamp), !!change.isReplaced, commit);
  recordChanged(state);
}

function commitList(members: Members, order: RecordState[], isReplaced: boolean, commit: Commit): void {
  const { owner, field } = members;
  const links = owner.links?.[field.slot];
  if (isReplaced) {
    const sent = new Set(order);
    for (const other of [...members.saved])
      if (!sent.has(other)) setSavedEdge(owner, field, other, false, commit.stamp);
    const names = new Set(order.map(String));
    for (const name of members.unloaded?.saved.keys() ?? []) if (!names.has(name)) members.unloaded!.saved.delete(name);
    if (links) Object.assign(links, { next: undefined, isStale: false });
    members.isReplaced = false;
  }
  members.isListed ||= isReplaced || !links?.related;
  members.reorderSaved(order);
  const held = order.filter((other) => canHold(owner, field, other));
  if (!commit.laterChanges(owner).length && sameOrder(members.visible(), held) && sameOrder(members.saved, held))
    members.isReordered = false;
  members.releaseOrder();
}
