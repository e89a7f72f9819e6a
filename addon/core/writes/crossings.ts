// The saves of two records may reach the server in either order. So where one moves a record while another sends either
// side as it was, the move stays an edit until a payload tells which came last. Call these inside a batch.
import { doubt } from '../cache/doubts.ts';
import { keepAsEdit } from '../cache/graph.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { isRelated, relatedTo, targetOf } from '../cache/sides.ts';
import type { Stamp } from '../cache/timeline.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import type { Side } from '../requests/side.ts';
import { Attachment } from '../support/attachment.ts';
import { capturesOf } from './queue.ts';

/** A record, its `belongsTo`, an owner, and whether a save puts it there or takes it out. */
type Move = [member: RecordState, side: Relationship, owner: RecordState, isIn: boolean];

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

/** Keeps a move that a save has committed as an edit, if one that overlaps with it has sent either side otherwise. */
function keepIfCrossed({ group }: RequestCapture, [member, side, owner, isIn]: Move, { since }: Stamp): void {
  const list = side.inverseOn(owner.type);
  // A later save that moves it again has the last word.
  const isOutdated = capturesOf(member).some((later) => later.group.age! > group.age! && !!later.changeOf(side));
  const keep = () => {
    doubt(member, side.name);
    doubt(owner, list.name);
    if (isOutdated || !member.isLoaded || isRelated(member, side, owner, true) !== isIn) return;
    member.edit(side, member.read(side) || null);
    keepAsEdit(owner, list, member);
  };
  const check = (state: RecordState, field: Relationship, other: RecordState) => {
    const out = capturesOf(state).find(({ sent }) => sent.has(field));
    const [age = 0, named] = out ? [Infinity, namedBy(out, field)] : (sentSides.peek(state)?.get(field) ?? []);
    if (out?.group === group || age <= since! || named!.has(other) === isIn) return;
    keep();
    if (!out?.side(field).edges.has(other)) out?.crossed.push(keep);
  };
  if (!list.name || !member.isLoaded) return;
  check(owner, list, member);
  check(member, side, owner);
}

/** Call it before a side's change is committed, and what it gives afterwards. */
export function watchMoves(
  capture: RequestCapture,
  state: RecordState,
  field: Relationship,
  edges: Map<RecordState, boolean>,
  stamp: Stamp,
) {
  const left = field.many ? [] : relatedTo(state, field, false);
  const moves = [...new Set([...edges.keys(), ...left])].flatMap((other): Move[] => {
    const inverse = field.inverseOn(other.type);
    const isAdded = !!edges.get(other);
    if (!field.many) return [[state, field, other, isAdded]];
    if (inverse.many) return [];
    const former = isAdded ? relatedTo(other, inverse, false) : [];
    return [state, ...former].map((owner) => [other, inverse, owner, isAdded && owner === state]);
  });
  return (): void => moves.forEach((move) => keepIfCrossed(capture, move, stamp));
}

/** The lists from which a change takes its new members, where a save of their owner would send them. */
export function formerListsOf({ edges, field }: Side): [RecordState, Relationship][] {
  return [...edges].flatMap(([member, isPresent]) => {
    const inverse = field.inverseOn(member.type);
    const former = isPresent && !inverse.many && targetOf(member, inverse, false);
    const list = former && inverse.inverseOn(former.type);
    return list && former.isLoaded && list.many && former.type.cache.owner.isSent(former, list) ? [[former, list]] : [];
  });
}
