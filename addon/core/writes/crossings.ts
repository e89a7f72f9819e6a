// The saves of two records may reach the server in either order. So where one moves a record while another sends either
// side as it was, the move stays an edit until a payload tells which came last. Call these inside a batch.
import { doubt } from '../cache/doubts.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { isRelated, relatedTo, targetOf } from '../cache/sides.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import type { Side } from '../requests/side.ts';
import { Attachment } from '../support/attachment.ts';
import { toArray } from '../support/values.ts';
import { capturesOf } from './queue.ts';

/** For each relationship of a record: when the last save that sent it ended, and the records that it named. */
const sentSides = new Attachment<RecordState, Map<Relationship, [age: number, WeakSet<RecordState>]>>(() => new Map());

const namedBy = ({ sent, unnamed }: RequestCapture, field: Relationship) =>
  new WeakSet([...sent.get(field)!].filter((other) => !unnamed.has(other)));

/** A save has ended, and the server may have taken it. */
export function noteSentSides(capture: RequestCapture): void {
  const { state } = capture;
  for (const keep of capture.crossed) keep();
  for (const field of capture.sent.keys())
    sentSides.of(state).set(field, [state.type.cache.timeline.stamp().age, namedBy(capture, field)]);
}

/**
 * A save puts `member` in `owner`, or takes it out. Once that is committed, the result keeps it as an edit, if a save that
 * overlaps with this one has sent either side otherwise.
 */
function watchMove(
  { group, editor }: RequestCapture,
  member: RecordState,
  side: Relationship,
  owner: RecordState,
  isIn: boolean,
  since: number,
): () => void {
  const list = side.inverseOn(owner.type);
  const keepEdit = editor.editKeeper(member, side, owner);
  const keep = () => {
    doubt(member, side.name);
    doubt(owner, list.name);
    // Where two `belongsTo`s are saved against each other, the later request wins.
    if (list.many || isRelated(member, side, owner, true) === isIn) keepEdit();
  };
  const check = (state: RecordState, field: Relationship, other: RecordState) => {
    const out = capturesOf(state).find(({ sent }) => sent.has(field));
    const [age = 0, named] = out ? [Infinity, namedBy(out, field)] : (sentSides.peek(state)?.get(field) ?? []);
    if (out?.group === group || age <= since || named!.has(other) === isIn) return;
    keep();
    if (!out?.side(field).edges.has(other)) out?.crossed.push(keep);
  };
  return () => {
    if (!list.name || !member.isLoaded) return;
    check(owner, list, member);
    check(member, side, owner);
  };
}

/** The owner that the server has a record in, and the one that a save may be putting it in. */
export const formerOwnersOf = (member: RecordState, side: Relationship): RecordState[] => [
  ...relatedTo(member, side, false),
  ...toArray(side.lastSentIn?.get(member)),
];

/** Call it before a side's change is committed, and each of what it gives afterwards. */
export function watchMoves(
  capture: RequestCapture,
  state: RecordState,
  field: Relationship,
  edges: Map<RecordState, boolean>,
  since: number,
): (() => void)[] {
  const left = field.many ? [] : formerOwnersOf(state, field);
  return [...new Set([...edges.keys(), ...left])].flatMap((other) => {
    const inverse = field.inverseOn(other.type);
    const isAdded = !!edges.get(other);
    if (!field.many) return watchMove(capture, state, field, other, isAdded, since);
    if (inverse.many) return [];
    const former = isAdded ? formerOwnersOf(other, inverse) : [];
    return [state, ...former].map((owner) =>
      watchMove(capture, other, inverse, owner, isAdded && owner === state, since),
    );
  });
}

const isSentList = (owner: RecordState, list: Relationship) =>
  owner.isLoaded && list.many && list.name && owner.type.cache.owner.isSent(owner, list);

/** The lists from which a change takes its new members, where a save of their owner would send them. */
export function formerListsOf({ edges, field }: Side): [RecordState, Relationship][] {
  return [...edges].flatMap(([member, isPresent]) => {
    const inverse = field.inverseOn(member.type);
    const former = isPresent && !inverse.many && targetOf(member, inverse, false);
    const list = former && inverse.inverseOn(former.type);
    return list && isSentList(former, list) ? [[former, list]] : [];
  });
}

/** The sides of other records that a change alters, and that their own saves would send. */
export function farSidesOf(side: Side): [RecordState, Relationship][] {
  const { edges, field } = side;
  const inverses = [...edges.keys()].flatMap((other): [RecordState, Relationship][] => {
    const inverse = field.inverseOn(other.type);
    return !inverse.many || (!field.many && isSentList(other, inverse)) ? [[other, inverse]] : [];
  });
  return [...inverses, ...formerListsOf(side)];
}
