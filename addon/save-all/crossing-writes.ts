// A write that is out may send the other side of a move as it was, and so undo the move if the server takes it last.
import type { Relationship } from '../core/cache/relationship.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { sendsField } from '../core/nested/sent-changes.ts';
import type { RequestCapture } from '../core/requests/request-capture.ts';
import { entryOf } from '../core/support/values.ts';
import { formerOwnersOf } from '../core/writes/crossings.ts';
import { isBeingSaved, queueOf } from '../core/writes/queue.ts';
import { unlessCalledBy } from '../core/writes/turn.ts';
import type { Unit } from './units.ts';

/** The records that a record's unfinished saves add to a side, or take from it. */
const beingChanged = (state: RecordState, field: Relationship): RecordState[] =>
  [...queueOf(state).saves].flatMap(({ capture }) => [...capture.side(field).edges.keys()]);

/** The sides of other records that a change of `field` alters: each relative's own, and the list that it leaves. */
function* farSidesOf(capture: RequestCapture, field: Relationship): Iterable<[RecordState, Relationship]> {
  const { edges, change } = capture.side(field);
  // It also undoes what earlier saves are about to do.
  for (const other of [...edges.keys(), ...(change ? beingChanged(capture.state, field) : [])]) {
    const inverse = field.inverseOn(other.type);
    yield [other, inverse];
    if (inverse.many) continue;
    for (const former of [...formerOwnersOf(other, inverse), ...beingChanged(other, inverse)])
      yield [former, inverse.inverseOn(former.type)];
  }
}

const capturesOf = ({ root, carried }: Unit) => [root, ...carried.keys()];

/** For each record that a graph changes: those whose unfinished saves send the other side of that. */
function crossingsIn(units: Unit[]): Map<RecordState, Set<RecordState>> {
  const crossings = new Map<RecordState, Set<RecordState>>();
  const note = (state: RecordState, sender: RecordState) => entryOf(crossings, state, () => new Set()).add(sender);
  for (const capture of units.flatMap(capturesOf)) {
    const { state } = capture;
    for (const field of state.type.relationships) {
      for (const [other, side] of farSidesOf(capture, field)) {
        if (side.name && isBeingSaved(other) && sendsField(capture.relative(other), side)) note(state, other);
        // A record that is moved back does not itself tell which list was about to have it.
        if (isBeingSaved(state) && sendsField(capture, field)) note(other, state);
      }
    }
  }
  return crossings;
}

/** For each request: the unfinished writes that it must let end first. Ask before the graph's own saves have begun. */
export function crossingWrites(units: Unit[]): Map<Unit, Promise<unknown>> {
  const crossings = crossingsIn(units);
  const endOf = (unit: Unit) => {
    const senders = new Set(capturesOf(unit).flatMap(({ state }) => [...(crossings.get(state) ?? [])]));
    const places = [...senders].flatMap((state) => queueOf(state).places);
    return Promise.all(places.map((place) => unlessCalledBy(place.ended, () => place.operation)));
  };
  return new Map(units.map((unit) => [unit, endOf(unit)]));
}
