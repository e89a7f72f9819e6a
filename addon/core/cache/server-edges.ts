// The server's statements about relationships. Call these inside a batch.
import type { Identifier, RelationshipObject } from '../schema/documents.ts';
import { sameOrder, toArray, toId } from '../support/values.ts';
import { sideResolved } from './changes.ts';
import { setEdge, writeTarget } from './graph.ts';
import { isAnnotated, linksOf } from './links.ts';
import type { Members } from './members.ts';
import { hasPendingSave } from './pending-saves.ts';
import type { RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';
import { isWholeList, membersOf, peekMembers, PRESUMED_EMPTY, relatedTo, targetOf } from './sides.ts';
import { stateAsOf } from './state-lookup.ts';
import type { Stamp } from './timeline.ts';

/** Changes an edge unless a newer payload has spoken for its other side. */
export function setSavedEdge(
  state: RecordState,
  field: Relationship,
  other: RecordState,
  isPresent: boolean,
  stamp: Stamp,
): boolean {
  const { cache } = state.type;
  const { timeline } = cache;
  if (timeline.isContested) {
    if (timeline.holds?.keepsEdge(state, field, other, isPresent, stamp)) return false;
    const inverse = field.inverseOn(other.type);
    // A link or a page does not speak of the members that it lacks.
    const isPartial = inverse.many && !isWholeList(other, inverse);
    // To name a record's partner is to state the whole of its `belongsTo`.
    const isNewest =
      isPresent && !inverse.many
        ? timeline.claim(other, inverse, stamp, targetOf(other, inverse, false) === state)
        : timeline.allows(other, inverse, stamp, isPartial && (isPresent || !field.many));
    // A newer list that had this record until it was unloaded does not contradict it.
    const isAgreed = isPresent && inverse.many && peekMembers(other, inverse)?.unloaded?.saved.has(String(state));
    if (!isNewest && !isAgreed) {
      if (other.phase === 'named') cache.enqueue(other);
      return false;
    }
  }
  setEdge(state, field, other, isPresent, false);
  return true;
}

export function setSavedTarget(
  state: RecordState,
  field: Relationship,
  target: RecordState | undefined,
  stamp: Stamp,
): void {
  const before = targetOf(state, field, false);
  if (before && before !== target && !setSavedEdge(state, field, before, false, stamp)) return;
  if (target) setSavedEdge(state, field, target, true, stamp);
  else if (before !== null) writeTarget(state, field, null, false);
}

/** Takes the members for all that the server has, where inverses may have pieced them together. */
function markListed(members: Members): void {
  members.unloaded?.saved.clear();
  if (members.isListed) return;
  members.isListed = true;
  sideResolved(members.owner, members.field);
}

function setSavedMembers(members: Members, related: RecordState[], isSame: boolean, stamp: Stamp): void {
  const { owner: state, field } = members;
  const { cache } = state.type;
  markListed(members);
  if (isSame && !members.order && !cache.timeline.isContested) return;
  if (members.isReordered && !cache.owner.isSent(state, field)) members.isReordered = false;
  members.releaseOrder();
  if (!isSame && members.saved.size) {
    const wanted = new Set(related);
    const isOnePage = state.links?.[field.slot]?.next;
    for (const other of relatedTo(state, field, false)) {
      // A member that one page lacks may be on another. To drop it would empty its side.
      const mayBeOnAnotherPage = isOnePage && field.inverseOn(other.type).name;
      if (!wanted.has(other) && !mayBeOnAnotherPage) setSavedEdge(state, field, other, false, stamp);
    }
  }
  for (const other of related) {
    if (setSavedEdge(state, field, other, true, stamp)) continue;
    // The newer word may have been this very record, before it was unloaded.
    if (targetOf(other, field.inverseOn(other.type), false) === PRESUMED_EMPTY) members.isListed = false;
  }
  members.reorderSaved(related);
  members.releaseOrder();
}

/** Makes `related` the whole of what the server has, as far as it is the newest word. */
export function setSaved(state: RecordState, field: Relationship, related: RecordState[], stamp: Stamp): void {
  const { cache } = state.type;
  const members = field.many && membersOf(state, field);
  const isSame = members ? sameOrder(members.saved, related) : targetOf(state, field, false) === (related[0] ?? null);
  if (!cache.timeline.claim(state, field, stamp, isSame && (!members || members.isListed))) {
    for (const other of related) if (other.phase === 'named') cache.enqueue(other);
    return;
  }
  if (!members) return setSavedTarget(state, field, related[0], stamp);

  const assigned = members.isReplaced && new Set(members.visible());
  setSavedMembers(members, related, isSame, stamp);
  if (!assigned) return;
  // Now that the app's list can be told as a difference from the server's, it is.
  for (const other of members.visible()) if (!assigned.has(other)) setEdge(state, field, other, false, true);
  members.isEditedHere = true;
  members.isReplaced = !isWholeList(state, field);
}

const names = (identifier: Identifier | undefined, state: RecordState): boolean =>
  identifier?.id === state.id && identifier.type === state.type.name;

/** Whether the server says what is known already, as it mostly does in a poll, or on the second side of an edge. */
function isRepeated(state: RecordState, field: Relationship, data: Identifier | Identifier[] | null): boolean {
  const saved = state.saved[field.slot];
  if (!saved || !data) return saved === data;
  if (!Array.isArray(data)) return names(data, saved as RecordState);
  const members = saved as Members;
  if (members.order || members.isReplaced || members.saved.size !== data.length) return false;
  const known = [...members.saved];
  for (let index = 0; index < known.length; index++) if (!names(data[index], known[index]!)) return false;
  return true;
}

/** To empty a sync `belongsTo` that only looked empty changed nothing that the app saw, so the server's first word wins. */
function dropUnseenEdit(state: RecordState, field: Relationship): void {
  const isUnseen = !field.isAsync && state.saved[field.slot] === undefined && state.edits!.get(field) === null;
  if (isUnseen && !hasPendingSave(state)) state.edits!.delete(field);
}

/** Takes a relationship of a payload: its links, and then its members. */
export function receiveRelationship(
  state: RecordState,
  field: Relationship,
  given: RelationshipObject,
  stamp: Stamp,
): void {
  const { timeline } = state.type.cache;
  const { data } = given;
  const isDescribed =
    given.links || given.meta || (Array.isArray(data) ? data.some(isAnnotated) : data && isAnnotated(data));
  const links = isDescribed ? linksOf(state, field) : state.links?.[field.slot];
  if (links && ((given.links && !links.links) || timeline.allows(state, field, stamp))) {
    // A first link may come from an older payload, which cannot make newer members stale.
    if (links.describe(given)) links.isStale = timeline.claim(state, field, stamp);
  }
  if (data === undefined) return;
  if (state.edits && data && !links?.links) dropUnseenEdit(state, field);
  // With no other request in flight, no age can matter.
  if (!timeline.isContested) {
    if (isRepeated(state, field, data)) return field.many ? markListed(membersOf(state, field)) : undefined;
    if (data && !field.many) {
      const id = toId((data as Identifier).id)!;
      const type = field.typeNamed((data as Identifier).type).holderOf(id);
      return setEdge(state, field, type.stateFor(id), true, false);
    }
  }
  const related: RecordState[] = [];
  for (const identifier of toArray<Identifier>(data)) {
    const id = toId(identifier.id)!;
    const other = stateAsOf(field.typeNamed(identifier.type).holderOf(id), id, stamp);
    if (other) related.push(other);
  }
  setSaved(state, field, related, stamp);
}
