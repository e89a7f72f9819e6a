// The server has taken a waiting change. Call these inside `Overlay#write`.
import { edgesOf, type FieldChange, isRelationshipChange, type RelationshipChange } from '../../core/cache/change.ts';
import type { Field } from '../../core/cache/field.ts';
import type { RecordState } from '../../core/cache/record-state.ts';
import type { Relationship } from '../../core/cache/relationship.ts';
import type { Stamp } from '../../core/cache/timeline.ts';
import { fieldsOf, type Layer } from './layer.ts';
import type { ServerState } from './server-state.ts';

/** Notes that as the server's state, beneath whatever later changes show. */
export function noteAccepted(
  server: ServerState,
  given: RecordState,
  field: Field,
  change: FieldChange,
  stamp: Stamp,
): void {
  const state = server.shownAs(given);
  const { timeline } = state.type.cache;
  timeline.claim(state, field, stamp);
  if (!isRelationshipChange(change)) {
    const beneath =
      server.deletions.of(state)?.standIn ?? (server.holds(state, field) ? server.heldOf(state).server : state);
    return field.commit(beneath, change, { stamp, laterChanges: () => [] });
  }

  const side = field as Relationship;
  const real = (other: RecordState) => server.shownAs(other);
  if (!side.many) server.noteTarget(state, side, change.added.map(real)[0], stamp.age);
  else if (change.order) server.heldOf(state).server.saved[side.slot] = change.order;
  for (const [given, isPresent] of edgesOf(change)) {
    const other = real(given);
    const inverse = side.inverseOn(other.type);
    if (!server.edgesOf(state, side)?.has(other)) continue;
    if (side.many) server.noteEdge(state, side, other, isPresent, stamp.age);
    if (!inverse.many && isPresent) timeline.claim(other, inverse, stamp);
  }
}

/** The same for a whole layer, of which another tab or a read has told. */
export function noteLayerAccepted(server: ServerState, layer: Layer, stamp: Stamp): void {
  for (const { record, operation } of layer.changes) {
    const deletion = operation === 'delete' && server.deletions.of(record);
    if (deletion) deletion.standIn.isDeletionSaved = true;
    if (deletion && record.id) record.type.cache.timeline.addTombstone(record.type, record.id, stamp);
    if (operation === 'create' && record.id) record.stamp ??= stamp;
  }
  for (const [state, field, change] of fieldsOf(layer.changes)) noteAccepted(server, state, field, change, stamp);
}

/** The relationship changes of a layer that no request has carried, on either side, and that no later layer speaks of. */
export function unsentIn(
  server: ServerState,
  layer: Layer,
  carried: Set<FieldChange | undefined>,
): [RecordState, Field, RelationshipChange][] {
  const unsent: [RecordState, Field, RelationshipChange][] = [];
  for (const [state, field, change] of fieldsOf(layer.changes)) {
    if (!isRelationshipChange(change) || carried.has(change)) continue;
    const isOpen = (isPresent: boolean) => (other: RecordState) => {
      const edge = server.edgesOf(state, field as Relationship)?.get(other);
      return !!edge && edge.isOnServer !== isPresent && ![...edge.wanted.keys()].some(({ key }) => key > layer.key);
    };
    const [added, removed] = [change.added.filter(isOpen(true)), change.removed.filter(isOpen(false))];
    if (field.meta.kind === 'hasMany') {
      if (added.length || removed.length || change.isReordered)
        unsent.push([state, field, { ...change, added, removed }]);
    } else if (change.added.length ? added.length : removed.length) unsent.push([state, field, change]);
  }
  return unsent;
}
