// An edit that matches the server is no edit, unless a save is about to change what the server has, or may have.
import { Attachment } from '../support/attachment.ts';
import { recordChanged } from './changes.ts';
import { isInDoubt } from './doubts.ts';
import type { Field } from './field.ts';
import type { Members } from './members.ts';
import type { RecordState } from './record-state.ts';
import type { Movable } from './removal.ts';

class PendingSaves implements Movable {
  count = 0;

  constructor(public state: RecordState) {}

  moveTo(state: RecordState): void {
    this.state = state;
  }
}

const pendingSaves = new Attachment((state: RecordState) => new PendingSaves(state));

/** Whether an unfinished save will change what the server has of this record. */
export const hasPendingSave = (state: RecordState): boolean => !!pendingSaves.peek(state)?.count;

/** Whether an edit of this field must stay even if it matches the server's value. */
export const keepsEdits = (state: RecordState, field: Field): boolean =>
  hasPendingSave(state) || isInDoubt(state, field.name);

export function dropSpentEdits(state: RecordState): void {
  const { edits } = state;
  if (!edits || hasPendingSave(state)) return;
  edits.forEach((value, field) => {
    if (field.isSaved(state, value)) edits.delete(field);
  });
  if (!edits.size) state.edits = undefined;
}

/** What kept the record's edits may have ended. Call it inside a batch. */
export function reviewEdits(state: RecordState): void {
  for (const field of state.type.allRelationships) {
    if (field.many && !keepsEdits(state, field)) (state.saved[field.slot] as Members | undefined)?.dropSpentEdits();
  }
  recordChanged(state);
}

/** Keeps all of these records' edits until the returned function is called, inside a batch. */
export function expectSave(states: Iterable<RecordState>): () => void {
  const all = [...states].map((state) => pendingSaves.of(state));
  for (const pending of all) pending.count++;
  return () => {
    for (const pending of all) if (!--pending.count) reviewEdits(pending.state);
  };
}
