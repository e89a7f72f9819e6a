// The server's statements about relationships.
import type { Stamp } from '../cache/timeline.ts';
import { revisit } from '../records/changes.ts';
import type { RecordState } from '../records/record-state.ts';
import { sameOrder } from '../support/values.ts';
import { membersOf, relatedTo, setEdge, sideChanged, targetOf } from './graph.ts';
import type { Relationship } from './relationship.ts';

/** Changes an edge unless a newer payload has spoken for its other side. */
export function setSavedEdge(
  state: RecordState,
  field: Relationship,
  other: RecordState,
  isPresent: boolean,
  stamp: Stamp,
): boolean {
  const { timeline } = state.type.cache;
  if (timeline.isContested) {
    const inverse = field.inverseOn(other.type);
    // To name a record's partner is to state the whole of its `belongsTo`.
    const isNewest =
      isPresent && !inverse.many ? timeline.claim(other, inverse, stamp) : timeline.allows(other, inverse, stamp);
    if (!isNewest) {
      if (other.phase === 'named') revisit(other);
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
  else if (before === undefined) {
    state.saved[field.slot] = null;
    sideChanged(state, field);
  }
}

/** Makes `related` the whole of what the server has, as far as it is the newest word. Call it inside a batch. */
export function setSaved(state: RecordState, field: Relationship, related: RecordState[], stamp: Stamp): void {
  const { timeline } = state.type.cache;
  if (!timeline.claim(state, field, stamp)) {
    for (const other of related) if (other.phase === 'named') revisit(other);
    return;
  }
  if (!field.many) return setSavedTarget(state, field, related[0], stamp);

  const members = membersOf(state, field);
  const isSame = sameOrder(members.saved, related);
  if (isSame && members.isKnown && !members.order && !timeline.isContested) return;
  const isNews = !isSame || !members.isKnown || !!members.order;
  members.isKnown = true;
  members.releaseOrder();
  // A member that one page lacks may be on another. To drop it would empty its side, and its next save would send that.
  const isPartial = state.extras?.loaders?.get(field)?.next;
  if (!isSame && members.saved.size) {
    const wanted = new Set(related);
    for (const other of relatedTo(state, field, false))
      if (!wanted.has(other) && !(isPartial && field.inverseOn(other.type).name))
        setSavedEdge(state, field, other, false, stamp);
  }
  for (const other of related) setSavedEdge(state, field, other, true, stamp);
  members.reorderSaved(related);
  members.releaseOrder();
  if (isNews) sideChanged(state, field);
}
