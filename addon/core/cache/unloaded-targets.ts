import { Attachment } from '../support/attachment.ts';
import type { RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';

/** What one relationship keeps of its unloaded records. */
export interface Unloaded {
  delete(name: string): void;
}

/** For each `belongsTo` whose edit is `PRESUMED_EMPTY`: the record that the app had chosen. */
export const unloadedTargets = new Attachment<RecordState, Map<Relationship, Unloaded & { state: RecordState }>>(
  () => new Map(),
);
