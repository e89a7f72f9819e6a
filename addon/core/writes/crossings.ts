// The saves of two records may reach the server in either order. So where one moves a record while another sends either
// side as it was, the move stays an edit until a payload tells which came last. Call these inside a batch.
import { doubt } from '../cache/doubts.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { isRelated, relatedTo } from '../cache/sides.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import { Attachment } from '../support/attachment.ts';
import { toArray } from '../support/values.ts';
import { capturesOf } from './queue.ts';

type Edges = Map<RecordState, boolean>;

/** A save puts `member` in `owner`, or takes it out. */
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

/** Once a move is committed, the result keeps it as an edit, if a save that overlaps has sent either side otherwise. */
function watchMove({ group, editor }: RequestCapture, [member, side, owner, isIn]: Move, since: number): () => void {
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
    if (!list.name || !member.isLoaded || owner.isDeletionSaved) return;
    check(owner, list, member);
    check(member, side, owner);
  };
}

/** The owner that the server has a record in, and those that a save may be putting it in. */
export const formerOwnersOf = (member: RecordState, side: Relationship): RecordState[] => [
  ...relatedTo(member, side, false),
  ...toArray(side.lastSentIn?.get(member)),
];

/** What a change of these `edges` of a side does to each `belongsTo`. */
function movesOf(state: RecordState, field: Relationship, edges: Edges): Move[] {
  return [...edges].flatMap(([other, isAdded]) => {
    const [member, side, owner] = field.many ? [other, field.inverseOn(other.type), state] : [state, field, other];
    if (side.many) return [];
    // To leave one list says nothing of the others.
    const leavesAll = isAdded || (!field.many && edges.size === 1);
    const owners = [owner, ...(leavesAll ? formerOwnersOf(member, side) : [])];
    return owners.map((one): Move => [member, side, one, isAdded && one === owner]);
  });
}

/** Call it before a side's change is committed, and each of what it gives afterwards. */
export const watchMoves = (
  capture: RequestCapture,
  state: RecordState,
  field: Relationship,
  edges: Edges,
  since: number,
): (() => void)[] => movesOf(state, field, edges).map((move) => watchMove(capture, move, since));

/** The sides, of any record, that a change alters and that their own saves would send. */
export function sidesAlteredBy(capture: RequestCapture, field: Relationship): [RecordState, Relationship][] {
  return movesOf(capture.state, field, capture.side(field).edges).flatMap(([member, side, owner]) => {
    const list = side.inverseOn(owner.type);
    const isSent = !list.many || (owner.isLoaded && list.name && owner.type.cache.owner.isSent(owner, list));
    return isSent
      ? [
          [member, side],
          [owner, list],
        ]
      : [[member, side]];
  });
}
