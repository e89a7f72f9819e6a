// What the app has changed on a record, as data. Every write is made of these, wherever they come from.
import type { RecordState } from './record-state.ts';

export interface AttributeChange {
  /** The server's value, which the edit was based on. */
  from: unknown;
  to: unknown;
  /** What `to` held at the time, where the app can change it in place. */
  content?: unknown;
  /** Whether `to` is the server's own object, changed in place. */
  isInPlace?: boolean;
  /** Whether the app has only confirmed the default that the attribute showed. */
  isDefault?: boolean;
  /** The draft's change that was sent in its place, and so ends it. */
  supersededBy?: AttributeChange;
}

/** A `belongsTo` adds one record, or none. */
export interface RelationshipChange {
  added: RecordState[];
  removed: RecordState[];
  /** The whole list, where the server's members followed by the additions would be in the wrong order. */
  order?: RecordState[];
  /** Whether the app chose that order. */
  isReordered?: boolean;
  /** Whether `order` takes the place of whatever the server has. */
  isReplaced?: boolean;
  /** Whether the app made an edit on this side, as opposed to only on the inverse. */
  isEditedHere?: boolean;
}

export type FieldChange = AttributeChange | RelationshipChange;

export interface Change {
  record: RecordState;
  operation: 'create' | 'update' | 'delete';
  /** By the name of each changed field. */
  fields: Map<string, FieldChange>;
  /** The `versionKey` to send in place of the newest, since someone else has changed one of those fields. */
  version?: unknown;
}

export const isRelationshipChange = (change: FieldChange): change is RelationshipChange =>
  !!(change as RelationshipChange).added;

/** The same change, with each record replaced by another. One for which `rename` gives nothing is left out. */
export function renameRecords(
  change: RelationshipChange,
  rename: (record: RecordState) => RecordState | undefined,
): RelationshipChange {
  const all = (records: RecordState[]) => records.flatMap((record) => rename(record) ?? []);
  return {
    ...change,
    added: all(change.added),
    removed: all(change.removed),
    order: change.order && all(change.order),
  };
}

/** Each member that a change speaks of, with whether it is to be there. */
export const edgesOf = ({ added, removed }: RelationshipChange): Map<RecordState, boolean> =>
  new Map([...removed.map((other) => [other, false] as const), ...added.map((other) => [other, true] as const)]);
