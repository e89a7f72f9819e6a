import {
  type AttributeChange,
  edgesOf,
  type FieldChange,
  isRelationshipChange,
  type RelationshipChange,
} from './change.ts';
import type { RecordState } from './record-state.ts';

/** The one change of a field that does what `earlier` and then `later` do. */
export function combine(earlier: FieldChange, later: FieldChange, isList: boolean): FieldChange {
  if (!isRelationshipChange(later)) return { ...later, from: (earlier as AttributeChange).from };
  const first = earlier as RelationshipChange;
  if (!isList) return { ...later, removed: first.removed };

  const edges = [...new Map([...edgesOf(first), ...edgesOf(later)])];
  const wanted = later.isReplaced && new Set(later.order);
  const isPresent = ([other, isAdded]: [RecordState, boolean]) => isAdded && (!wanted || wanted.has(other));
  return {
    added: edges.filter(isPresent).map(([other]) => other),
    removed: edges.filter((edge) => !isPresent(edge)).map(([other]) => other),
    order: later.order ?? first.order,
    isReordered: first.isReordered || later.isReordered,
    isReplaced: first.isReplaced || later.isReplaced,
    isEditedHere: first.isEditedHere || later.isEditedHere,
  };
}
