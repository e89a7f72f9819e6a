// Which edits of a relationship end when a write has committed it. Call this inside a batch.
import type { RelationshipChange } from './change.ts';
import { isInDoubt } from './doubts.ts';
import type { Commit } from './field.ts';
import { forgetEdit } from './graph.ts';
import type { RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';
import { isRelated, relatedTo } from './sides.ts';

/** Whether a save that has yet to end has a side otherwise than the app sees it. */
function isUndoneLater(state: RecordState, field: Relationship, other: RecordState | undefined, commit: Commit) {
  return commit.laterChanges(state).some(({ fields }) => {
    const change = fields.get(field.name) as RelationshipChange | undefined;
    if (!change) return false;
    if (!field.many) return change.added[0] !== relatedTo(state, field, true)[0];
    const opposite = isRelated(state, field, other!, true) ? change.removed : change.added;
    return change.isReplaced || opposite.includes(other!);
  });
}

/** Ends the edit that is about `others`, unless a later save will undo any of it, or a member has it in doubt. */
export function settleEdit(
  state: RecordState,
  field: Relationship,
  others: (RecordState | undefined)[],
  commit: Commit,
) {
  const stays = (other: RecordState | undefined) => {
    if (commit.keepsEdits || isUndoneLater(state, field, other, commit)) return true;
    const inverse = other && field.inverseOn(other.type);
    return (
      inverse?.name &&
      (isUndoneLater(other!, inverse, state, commit) || (field.many && isInDoubt(other!, inverse.name)))
    );
  };
  if (!others.some(stays)) for (const other of others) forgetEdit(state, field, other);
}
