// What a record's own methods change.
import { rollback } from '../cache/edits.ts';
import type { Field } from '../cache/field.ts';
import { identify } from '../cache/identity.ts';
import { recordFor, type RecordState } from '../cache/record-state.ts';
import { unload } from '../cache/removal.ts';
import { relatedTo } from '../cache/sides.ts';
import { recordErrors } from '../requests/record-errors.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { toId } from '../support/values.ts';
import { capturesOf, isBeingSaved, savesOf } from '../writes/queue.ts';
import type { Model } from './model.ts';

type Related = Model | null | Model[];

export type ChangedRelationships = Record<string, [before: Related, after: Related]>;

export function changedRelationships(state: RecordState): ChangedRelationships {
  const changes: ChangedRelationships = {};
  for (const field of state.type.relationships) {
    if (!field.isChanged(state)) continue;
    const related = (local: boolean): Related => {
      const records = relatedTo(state, field, local)
        .filter((other) => other.isLoaded)
        .map(recordFor);
      return field.many ? records : (records[0] ?? null);
    };
    changes[field.name] = [related(false), related(true)];
  }
  return changes;
}

/** Takes back the edits of `fields`, and the record's errors with them. */
export function rollbackRecord(state: RecordState, fields: Field[]): void {
  const sending = savesOf(state).at(-1)?.own;
  if (!state.isLoaded) return;
  state.type.cache.batch(() => {
    recordErrors.peek(state)?.reset();
    // A draft's save that is creating the record knows what it sends of it.
    if (sending || !state.isNew || !isBeingSaved(state)) rollback(state, fields, sending);
    if (!sending) for (const { editor, own } of capturesOf(state)) editor.rolledBack?.(own, fields);
  });
}

export function setId(state: RecordState, given: unknown): void {
  const { type } = state;
  const id = toId(given);
  if (id === state.id) return;
  if (!id || state.id || !state.isNew) throw new Problem(`Cannot change the id of ${state} to ${id}`);
  if (type.peek(id)) throw new Problem(`${type.name}:${id} is already in the store`, hints.duplicateId);
  type.cache.batch(() => identify(state, id));
}

export function unloadState(state: RecordState): void {
  state.type.cache.batch(() => unload(state));
}
