import type { Resource } from '../schema/documents.ts';
import type { Field } from './field.ts';
import type { RecordState } from './record-state.ts';
import type { RecordType } from './record-type.ts';
import type { Relationship } from './relationship.ts';
import type { Stamp } from './timeline.ts';

/** Keeps the server's payloads from taking back the changes that an outbox shows as saved. */
export interface Holds {
  /** The records that waiting changes alter. */
  readonly held: { has(state: RecordState): boolean };
  /** Whether nothing may write an attribute or a `belongsTo`. */
  hasField(state: RecordState, field: Field): boolean;
  /** The same for an edge, of which the server has just said this. */
  keepsEdge(state: RecordState, field: Relationship, other: RecordState, isPresent: boolean, stamp: Stamp): boolean;
  isDeleted(type: RecordType, id: string | null): boolean;
  /** A payload has been written, but for what is held. */
  received(state: RecordState, resource: Resource, stamp: Stamp): void;
  /** A payload has this resource, which is passed over if a waiting change deletes its record. */
  met(type: RecordType, resource: Resource, stamp: Stamp): void;
}
