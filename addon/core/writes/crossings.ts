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
import { queueOf } from './queue.ts';

/** A record, its `belongsTo`, an owner, and whether a save puts it there or takes it out. */
type Move = [member: RecordState, side: Relationship, owner: RecordState, isIn: boolean];

/** For each relationship of a record: when the last save that sent it ended, and the records that it named. */
const sentSides = new Attachment<RecordState, Map<Relationship, [age: number, WeakSet<RecordState>]>>(() => new Map());

const namedBy = ({ unnamed }: RequestCapture, sent: Set<RecordState>) =>
  new WeakSet([...sent].filter((other) => !unnamed.has(other)));

/** A save has ended, and the server may have taken it. */
export function noteSentSides(capture: RequestCapture): void {
  const { state } = capture;
  for (const keep of capture.crossed) keep();
  for (const [field, sent] of capture.sent)
    sentSides.of(state).set(field, [state.type.cache.timeline.stamp().age, namedBy(capture, sent)]);
}

/** A relationship, as the last save that overlaps with `capture`'s has sent it. */
function sentMeanwhile({ group }: RequestCapture, owner: RecordState, list: Relationship, { since }: Stamp) {
  for (const { capture } of queueOf(owner).saves) {
    const sent = capture.sent.get(list);
    if (sent) return capture.group === group ? undefined : namedBy(capture, sent);
  }
  const [age = 0, members] = sentSides.peek(owner)?.get(list) ?? [];
  return age > since! ? members : undefined;
}

/** Keeps a move that `capture` has saved as an edit: now, and again as each save ends that sends a side as it was. */
function keepCrossed({ group }: RequestCapture, [member, side, owner, isIn]: Move): void {
  const list = side.inverseOn(owner.type);
  // A later save that moves it again has the last word.
  const isFinal = ![...queueOf(member).saves].some(
    ({ capture }) => capture.group.age! > group.age! && capture.changeOf(side),
  );
  const keep = () => {
    doubt(member, side.name);
    doubt(owner, list.name);
    if (!isFinal || !member.isLoaded || isRelated(member, side, owner, true) !== isIn) return;
    member.edit(side, member.read(side) || null);
    keepAsEdit(owner, list, member);
  };
  keep();
  for (const { capture } of queueOf(owner).saves)
    if (capture.sent.has(list) && !capture.side(list).edges.has(member)) capture.crossed.push(keep);
  for (const { capture } of queueOf(member).saves)
    if (capture.sent.has(side) && !capture.changeOf(side)) capture.crossed.push(keep);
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
  return (): void => {
    for (const move of moves) {
      const [member, side, owner, isIn] = move;
      const list = side.inverseOn(owner.type);
      const sent = [
        sentMeanwhile(capture, owner, list, stamp)?.has(member),
        sentMeanwhile(capture, member, side, stamp)?.has(owner),
      ];
      if (list.name && member.isLoaded && sent.includes(!isIn)) keepCrossed(capture, move);
    }
  };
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
