// Once a save has succeeded, what it carried is what the server has. Call these inside a batch.
import { Attribute } from '../cache/attribute.ts';
import { edgesOf } from '../cache/change.ts';
import { recordChanged } from '../cache/changes.ts';
import { doubts } from '../cache/doubts.ts';
import { renewEditBases, serverValueOf, valueAfter } from '../cache/edit-bases.ts';
import type { Commit, Field } from '../cache/field.ts';
import { setEdge } from '../cache/graph.ts';
import { admit } from '../cache/identity.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { isRelated } from '../cache/sides.ts';
import type { Stamp } from '../cache/timeline.ts';
import { withVersion } from '../cache/write.ts';
import type { SentRecord } from '../requests/carrying.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import type { Side } from '../requests/side.ts';
import type { Identifier, Resource } from '../schema/documents.ts';
import { toArray, toId } from '../support/values.ts';
import { noteSentSides, watchMoves } from './crossings.ts';
import { changesOutside, queueOf } from './queue.ts';

/** The part of a relationship's change that the request could tell the server. A new record it could only carry. */
function carriedPart({ capture, children }: SentRecord, { field, change, edges, related }: Side) {
  const sent = capture.sent.get(field);
  const isCarried = (other: RecordState) => children?.has(other) || (sent?.has(other) && !capture.unnamed.has(other));
  const added = [...edges.keys()].filter((other) => edges.get(other) && isCarried(other));
  // A nested relationship tells only of its new records.
  if (!sent) return added.length ? { added, removed: [] } : undefined;
  if (!change) return undefined;
  // A deleted record was sent as none.
  if (!field.many) return sent.size > added.length ? undefined : { added, removed: [] };
  return { ...change, added, removed: [...edges.keys()].filter((other) => !edges.get(other)), order: [...related] };
}

/** A member that was new when its list was sent is not in it, even if its own save has ended since. */
function keepUnnamedAsEdits({ capture, state, resource, children }: SentRecord, field: Relationship): void {
  const listed = toArray<Identifier>(resource?.relationships?.[field.name]?.data).map(({ id }) => toId(id));
  for (const other of capture.unnamed) {
    const member = other.current;
    const isLeftOut = capture.sent.get(field)?.has(other) && !children?.has(other) && !listed.includes(member.id);
    if (!isLeftOut || !isRelated(state, field, member, false)) continue;
    const isShown = isRelated(state, field, member, true);
    setEdge(state, field, member, false, false);
    setEdge(state, field, member, isShown, true);
  }
}

/** No edge tells the waiting saves of an owner that has been unloaded that its list has gained a member. */
function joinUnloadedOwner(member: RecordState, field: Relationship, owner: RecordState): void {
  const list = field.inverseOn(owner.type);
  if (owner.isLoaded || !list.many || !list.name) return;
  for (const { capture } of queueOf(owner).saves) capture.side(list).base.related.push(member);
}

function commitRelationship(sent: SentRecord, field: Relationship, commit: Commit): void {
  const { capture, state } = sent;
  const side = capture.side(field);
  const carried = carriedPart(sent, side);
  const doubtFormerOwners = carried && capture.carrying?.watchFormerOwners(capture, field);
  const keepCrossedMoves =
    carried && watchMoves(capture, state, field, field.many ? edgesOf(carried) : side.edges, commit.stamp.since!);
  if (carried) capture.editor.commit(state, field, carried, commit, capture.own);
  if (carried || capture.sent.has(field)) doubts.peek(state)?.delete(field.name);
  for (const keep of keepCrossedMoves ?? []) keep();
  if (field.many) keepUnnamedAsEdits(sent, field);
  else if (carried?.added[0]) joinUnloadedOwner(state, field, carried.added[0]);
  doubtFormerOwners?.();
}

/**
 * An answer with no version wins over the payloads that came meanwhile. If that undoes what one of them has said, its
 * version must go too, or the next save would pass a lock.
 */
function restoreVersion(capture: RequestCapture, state: RecordState, stamp: Stamp): void {
  const { version, fields } = state.type;
  const undoes = (field: Field) => {
    const change = capture.changeOf(field);
    const now = serverValueOf(state, field);
    if (!change || now === undefined) return false;
    return field instanceof Attribute ? !field.equals(valueAfter(change), now) : valueAfter(change) !== now;
  };
  if (version && capture.isKnown(version) && [...fields.values()].some(undoes))
    version.receive(state, capture.held(version), stamp);
}

/** Returns the records that had been unloaded, and that it had to load again. */
export function commit(root: SentRecord, included: Resource[], answerStamp: Stamp): RecordState[] {
  const { group, carrying } = root.capture;
  const stamp = { ...answerStamp, isSent: true };
  const laterChanges = (holder: RecordState) => changesOutside([group], holder);
  const all = (carrying?.withSentChildren(root, included, stamp) ?? [root]).map((sent): [SentRecord, Commit] => [
    sent,
    { stamp: withVersion(stamp, sent.state, sent.resource?.attributes, true), laterChanges },
  ]);
  const absent = all.map(([{ state }]) => state).filter((state) => !state.isLoaded);

  // All are on the server before any relationship names one.
  for (const [{ capture, state }, commit] of all) {
    if (state.phase !== 'saved') admit(state, 'saved');
    for (const holder of [capture.holder, state]) renewEditBases(holder, capture.own, commit.stamp.version?.value);
    if (commit.stamp.version?.value == null) restoreVersion(capture, state, commit.stamp);
    for (const field of state.type.attributes) {
      const change = capture.changeOf(field);
      if (capture.isKnown(field)) doubts.peek(state)?.delete(field.name);
      if (change) capture.editor.commit(state, field, change, commit, capture.own);
    }
    state.stamp = stamp;
    recordChanged(state);
  }
  for (const [sent, commit] of all) {
    for (const field of sent.state.type.relationships)
      if (field !== sent.overruled) commitRelationship(sent, field, commit);
    noteSentSides(sent.capture);
    carrying?.awaitUnlisted(sent);
  }
  return absent;
}
