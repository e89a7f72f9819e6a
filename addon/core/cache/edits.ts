// What the app has changed on a record, and how to take it back.
import type { ChangedAttributes } from '../schema/snapshot.ts';
import { Attachment } from '../support/attachment.ts';
import type { Change } from './change.ts';
import { recordChanged } from './changes.ts';
import type { Field } from './field.ts';
import type { RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';
import { unload } from './removal.ts';

export function changedAttributes(state: RecordState): ChangedAttributes {
  const changes: ChangedAttributes = {};
  for (const field of state.type.attributes) {
    if (!field.isChanged(state)) continue;
    changes[field.name] = [field.report(state.saved[field.slot]), field.report(state.read(field))];
  }
  return changes;
}

export function hasDirtyAttributes(state: RecordState): boolean {
  if (!state.isLoaded) return false;
  if (state.isNew || state.isDeleted) return true;
  if (!state.edits) return false;
  for (const field of state.edits.keys()) if (field.meta.kind === 'attribute' && field.isChanged(state)) return true;
  return false;
}

export function hasChangedRelationships(state: RecordState): boolean {
  if (!state.isLoaded) return false;
  const fields = state.type.relationships;
  for (let index = 0; index < fields.length; index++) if (fields[index]!.isChanged(state)) return true;
  return false;
}

export const hasChanges = (state: RecordState): boolean => hasDirtyAttributes(state) || hasChangedRelationships(state);

/** What a save is `sending` is on its way to the server, so a rollback goes back no further than that. */
export function rollback(state: RecordState, fields: Field[], sending: Change | undefined): void {
  if (!state.isLoaded) return;
  const { cache } = state.type;
  cache.batch(() => {
    const isDiscarded = state.isNew && !sending && !state.source;
    for (const field of fields) {
      // A record that goes keeps its attributes, for whatever still shows it.
      if (!isDiscarded || field.meta.kind !== 'attribute') field.rollback(state, sending?.fields.get(field.name));
    }
    if (isDiscarded) return unload(state, 'deleted');
    state.isDeleted = sending?.operation === 'delete';
    recordChanged(state);
  });
}

/** The deleted records that the server has refused to delete. Its relationships to them stand. */
export const refusedDeletions = new WeakSet<RecordState>();

/** A new record that no save has taken simply goes. */
export function markDeleted(state: RecordState, isBeingSaved: boolean): void {
  if (!state.isLoaded) return;
  state.type.cache.batch(() => {
    if (state.isNew && !isBeingSaved && !state.source) return unload(state, 'deleted');
    state.isDeleted = true;
    refusedDeletions.delete(state);
    recordChanged(state);
  });
}

/** The relationships that a new record has been in. No edge tells that once it has left them. */
export const placesOfNew = new Attachment<RecordState, Set<Relationship>>(() => new Set());
