// What the app has changed on a record, and how to take it back.
import { unload } from '../cache/removal.ts';
import { assign, revert } from '../relationships/editing.ts';
import { holdEdge, relatedTo } from '../relationships/graph.ts';
import type { Members } from '../relationships/members.ts';
import type { Relationship } from '../relationships/relationship.ts';
import type { Attribute } from './attribute.ts';
import { stillThere } from './capture.ts';
import { batch, touch } from './changes.ts';
import { recordFor } from './materialize.ts';
import type { Model } from './model.ts';
import type { RecordState } from './record-state.ts';
import { hasDirtyAttributes } from './status.ts';
import { shown } from './unreadable.ts';

export type ChangedAttributes = Record<string, [before: unknown, after: unknown]>;

type Related = Model | null | Model[];

export type ChangedRelationships = Record<string, [before: Related, after: Related]>;

export function changedAttributes(state: RecordState, edits = state.edits): ChangedAttributes {
  const changes: ChangedAttributes = {};
  for (const field of state.type.attributes) {
    const value = edits?.get(field);
    if (edits?.has(field) && !field.isSaved(state, value)) {
      changes[field.name] = [field.own(shown(state.saved[field.slot])), field.own(value)];
    }
  }
  return changes;
}

function isChanged(state: RecordState, field: Relationship): boolean {
  const saved = state.saved[field.slot];
  return field.many ? !!(saved as Members | undefined)?.isChanged : (state.read(field) ?? null) !== (saved ?? null);
}

export function changedRelationships(state: RecordState): ChangedRelationships {
  const changes: ChangedRelationships = {};
  for (const field of state.type.relationships) {
    if (!isChanged(state, field)) continue;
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

export const hasChanges = (state: RecordState): boolean =>
  hasDirtyAttributes(state) || (state.isLoaded && state.type.relationships.some((field) => isChanged(state, field)));

/** What a save has taken is on its way to the server, so a rollback goes back no further than that. */
export function rollback(state: RecordState, relationships?: boolean): void {
  if (!state.isLoaded) return;
  const { type, extras } = state;
  const sending = extras?.saves?.at(-1);
  batch(() => {
    for (const field of relationships ? type.relationships : []) {
      revert(state, field);
      if (!sending?.isEdited(field)) continue;
      const { related, edits } = sending.relationship(field);
      assign(state, field, stillThere(related));
      // An earlier save may change the server's value first, so even an edit that matches it must stay.
      if (!field.many) state.edit(field, state.read(field));
      for (const other of stillThere([...(edits?.keys() ?? [])])) holdEdge(state, field, other);
    }
    if (extras) {
      extras.error = undefined;
      extras.errors?.clear();
    }
    if (state.isNew && !sending) return unload(state, 'deleted');

    const reset = (field: Attribute) => {
      if (sending?.edits.has(field)) state.edit(field, sending.edits.get(field));
      else if (extras?.holds) state.edit(field, state.saved[field.slot]);
      else state.edits?.delete(field);
      touch(state, field);
    };
    for (const field of type.attributes) {
      if (state.edits?.has(field)) reset(field);
      if (extras?.defaults?.delete(field)) touch(state, field);
    }
    state.isDeleted = !!sending?.isDeleted;
    touch(state);
  });
}

export function markDeleted(state: RecordState): void {
  if (!state.isLoaded) return;
  batch(() => {
    if (state.isNew && !state.extras?.saves?.length) return unload(state, 'deleted');
    state.isDeleted = true;
    touch(state);
  });
}
