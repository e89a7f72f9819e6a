import type { Resource } from '../schema/documents.ts';
import type { Field } from './field.ts';
import type { RecordState } from './record-state.ts';
import type { RecordType } from './record-type.ts';
import type { Stamp } from './timeline.ts';

/**
 * Hears what the server says, even where that changes nothing. The stamp tells when, and whether a read, a push or a
 * write brought it. It is called in the middle of a batch, so it must change nothing in the cache.
 */
export interface Journal {
  /** A payload has given a record the fields that `resource` has. */
  received(state: RecordState, resource: Resource, stamp: Stamp): void;
  /** The server has accepted a field that a write sent. */
  accepted(state: RecordState, field: Field, stamp: Stamp): void;
  /** A new record counts as saved from now on. */
  created(state: RecordState): void;
  /** The server no longer has a record: it has deleted it, or else no longer lists it. */
  removed(type: RecordType, id: string, stamp: Stamp, isDeleted: boolean): void;
  /** A record is about to leave the cache. */
  unloading(state: RecordState, isAbsent: boolean): void;
}
