// A save sends what a copy shows: the draft's edits, over the store's unsaved ones.
import { edgesOf, type FieldChange, type RelationshipChange } from '../core/cache/change.ts';
import { localEditOf } from '../core/cache/graph.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { type Target, targetOf } from '../core/cache/sides.ts';
import { savesOf } from '../core/writes/queue.ts';

/** A `belongsTo` of the store, with the edit that it had. */
type TargetEdit = [state: RecordState, field: Relationship, edit: Target];

/** The store's edits that a copy's change of a relationship takes the place of, as they were when that was collected. */
export interface Overwritten {
  /** Those of `belongsTo`s, on either side. */
  targets: TargetEdit[];
  /** The copies that the store had moved here, and that the draft has taken out for no other owner. */
  takenOut: [copy: RecordState, field: Relationship][];
}

export function overwrittenBy(mine: RelationshipChange, source: RecordState, side: Relationship): Overwritten {
  const targets: TargetEdit[] = [];
  const takenOut: Overwritten['takenOut'] = [];
  if (!side.many && source.edits?.has(side)) targets.push([source, side, targetOf(source, side, true)]);
  for (const copy of [...mine.added, ...mine.removed]) {
    const other = copy.source;
    const inverse = other && side.inverseOn(other.type);
    if (!inverse || inverse.many || !other.edits?.has(inverse)) continue;
    if (other.read(inverse) === source || mine.added.includes(copy))
      targets.push([other, inverse, targetOf(other, inverse, true)]);
    const own = copy.type.bySlot[inverse.slot] as Relationship;
    if (other.read(inverse) === source && !copy.read(own)) takenOut.push([copy, own]);
  }
  return { targets, takenOut };
}

/** The record that it named may have been deleted or unloaded since. */
export const isUnchanged = ([owner, side, edit]: TargetEdit): boolean =>
  edit && !edit.isDeletionSaved ? !!localEditOf(owner, side, edit) : owner.read(side) === (edit && null);

/** The server has accepted the draft's change, so the edits that the store had then end. A later one stays. */
export function endStoreEdits(
  state: RecordState,
  field: Relationship,
  carried: RelationshipChange,
  { change, targets, takenOut }: Overwritten & { change?: FieldChange },
): void {
  const edges = edgesOf(carried);
  // The server still has these where they were, until that owner is saved.
  for (const [copy, side] of takenOut) if (!copy.read(side) && copy.source!.saved[side.slot]) copy.edit(side, null);
  for (const [owner, side] of targets.filter(isUnchanged)) {
    if ((owner !== state && !edges.has(owner)) || !owner.edits?.has(side)) continue;
    side.rollback(owner, savesOf(owner).at(-1)?.own.fields.get(side.name) as RelationshipChange | undefined);
  }
  if (!field.many || !change || savesOf(state).length) return;

  for (const [other, wasPresent] of edgesOf(change as RelationshipChange)) {
    if (edges.get(other) !== !wasPresent || !field.inverseOn(other.type).many) continue;
    field.apply(state, wasPresent ? { added: [], removed: [other] } : { added: [other], removed: [] });
  }
}
