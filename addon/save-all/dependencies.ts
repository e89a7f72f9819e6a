// Which requests must go before another.
import { isInDoubt } from '../core/cache/doubts.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { relatedTo } from '../core/cache/sides.ts';
import { isNested, isUnsettled, sendsField } from '../core/nested/sent-changes.ts';
import { adapterOf } from '../core/requests/context.ts';
import { isEmbedded, type RequestCapture, sendsList } from '../core/requests/request-capture.ts';
import { isCarrying } from './owners.ts';
import { holdersOf } from './relatives.ts';
import type { Unit } from './units.ts';

export interface Dependency {
  on: Unit;
  /**
   * - `key`: a `belongsTo` or a fragment names a record that `on` creates. A server may well refuse a record without it.
   * - `member`: a `hasMany` does.
   * - `child`: `on` moves or deletes a child of the record that is to be deleted.
   * - `move`: `on` gives a record the new owner for which it leaves this one.
   * - `order`: a `hasMany` names a record that `on` deletes, unless that is refused. Either way, this goes on.
   */
  kind: 'key' | 'member' | 'child' | 'move' | 'order';
}

type Need = [on: RequestCapture, kind: Dependency['kind']];

const isInPath = (field: Relationship): boolean => !!adapterOf(field.type).path?.split('/').includes(`:${field.name}`);

/** The records whose saves give `child` to another owner, in the place of `field`. */
function newOwnersOf(child: RequestCapture, field: Relationship): RequestCapture[] {
  const inverse = field.inverseOn(child.state.type);
  const isAlike = (other: Relationship) =>
    inverse.name ? other.inverseOn(holderType(child, other)).name === inverse.name : other.many || isCarrying(other);
  return [...holdersOf(child, isAlike)].flatMap(([owner, list]) => {
    const { edges, saved } = owner.side(list);
    const mayLackIt = !saved.has(child.state) || isUnsettled(owner) || isInDoubt(owner.state, list.name);
    return edges.get(child.state) && mayLackIt && sendsField(owner, list) ? owner : [];
  });
}

/** The type of `child` in the cache that `field` belongs to. */
const holderType = (child: RequestCapture, field: Relationship): RecordType =>
  field.type.cache.typeOf(child.state.type.schema);

/** The saves that take the server's children away from a record that is to be deleted. */
function* needsOfDelete(parent: RequestCapture): Iterable<Need> {
  const { state } = parent;
  for (const field of state.type.allRelationships) {
    for (const other of relatedTo(state, field, false)) {
      const inverse = field.inverseOn(other.type);
      const namesParent = !!inverse.name && !inverse.many;
      if (!other.isLoaded || (!namesParent && !(field.many && !inverse.name))) continue;
      const child = parent.relative(other);
      yield [child, 'child'];
      if (field.name) for (const owner of newOwnersOf(child, field)) yield [owner, 'child'];
    }
  }
}

function* needsOfRelationship(capture: RequestCapture, field: Relationship): Iterable<Need> {
  const isSent = sendsField(capture, field);
  const { related, edges, saved } = capture.side(field);
  // A list that is known only in part may be whole by the time that it is sent.
  for (const [state, isPresent] of isSent || (field.many && sendsList(capture, field)) ? edges : []) {
    // A save that is out, or that got no answer, may have put it there.
    if (isPresent || !(saved.has(state) || isUnsettled(capture) || isInDoubt(capture.state, field.name))) continue;
    const child = capture.relative(state);
    const inverse = field.inverseOn(state.type);
    if (!child.isLoaded || child.isDeleted || !(isEmbedded(field) || (field.many && !inverse.many))) continue;
    for (const owner of newOwnersOf(child, field)) yield [owner, 'move'];
    if (!inverse.many && child.side(inverse).related.size) yield [child, 'move'];
  }

  if (isNested(field) || !(isSent || isInPath(field))) return;
  for (const state of related) {
    const other = capture.relative(state);
    if (other.isNew && !other.isDeleted && !isEmbedded(field)) yield [other, field.many ? 'member' : 'key'];
    else if (other.isDeleted && field.many) yield [other, 'order'];
  }
}

function* needsOf(capture: RequestCapture, place: Relationship | undefined, unit: Unit): Iterable<Need> {
  if (capture.isDeleted) return yield* needsOfDelete(capture);
  for (const field of capture.state.type.relationships) {
    for (const need of needsOfRelationship(capture, field)) {
      // Its place in the payload tells a carried record's owner.
      if (field !== place || !(need[0] === unit.root || unit.carried.has(need[0]))) yield need;
    }
  }
  for (const field of capture.holder.type.attributes) {
    for (const named of field.namedBy?.(capture.held(field)) ?? [])
      if (named.isNew && !named.isDeleted) yield [capture.relative(capture.editor.stateOf(named)), 'key'];
  }
}

export function dependenciesOf(units: Unit[]): Map<Unit, Dependency[]> {
  const unitOf = new Map<RequestCapture, Unit>();
  for (const unit of units) for (const capture of unit.carried.keys()) unitOf.set(capture, unit);
  for (const unit of units) for (const capture of unit.reported) unitOf.set(capture, unit);

  const ofUnit = (unit: Unit): Dependency[] =>
    [unit.root, ...unit.carried.keys()]
      .flatMap((capture) => [...needsOf(capture, unit.carried.get(capture), unit)])
      .flatMap(([other, kind]) => {
        const on = unitOf.get(other);
        // A record that names a new one in the same request takes a second request.
        return on && (on !== unit || kind === 'key' || kind === 'member') ? { on, kind } : [];
      });
  return new Map(units.map((unit) => [unit, ofUnit(unit)]));
}
