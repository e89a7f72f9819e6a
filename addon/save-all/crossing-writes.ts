// A write that is out may send the other side of a move as it was, and so undo the move if the server takes it last.
import type { Relationship } from '../core/cache/relationship.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { relatedTo } from '../core/cache/sides.ts';
import { sendsField } from '../core/nested/sent-changes.ts';
import type { RequestCapture } from '../core/requests/request-capture.ts';
import { isBeingSaved, queueOf } from '../core/writes/queue.ts';
import { unlessCalledBy } from '../core/writes/turn.ts';
import type { Unit } from './units.ts';

/** The sides of other records that a change of `field` alters: each relative's own, and the list that it leaves. */
function* farSidesOf(capture: RequestCapture, field: Relationship): Iterable<[RecordState, Relationship]> {
  const { edges, change } = capture.side(field);
  // It also undoes what the record's earlier saves are about to do.
  const earlier = change ? [...queueOf(capture.state).saves].map((save) => save.capture.side(field).edges) : [];
  for (const other of [edges, ...earlier].flatMap((some) => [...some.keys()])) {
    const inverse = field.inverseOn(other.type);
    yield [other, inverse];
    if (inverse.many) continue;
    for (const former of relatedTo(other, inverse, false)) yield [former, inverse.inverseOn(former.type)];
  }
}

/** The unfinished writes that a request must let end first. Ask before its graph's own saves have begun. */
export function crossingWrites({ root, carried }: Unit): Promise<unknown> {
  const crossing = new Set<RecordState>();
  for (const capture of [root, ...carried.keys()]) {
    for (const field of capture.state.type.relationships) {
      for (const [other, side] of farSidesOf(capture, field))
        if (side.name && isBeingSaved(other) && sendsField(capture.relative(other), side)) crossing.add(other);
    }
  }
  const places = [...crossing].flatMap((state) => queueOf(state).places);
  return Promise.all(places.map((place) => unlessCalledBy(place.ended, () => place.operation)));
}
