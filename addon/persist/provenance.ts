// Tells what only storage has said from what the server has. It outlasts the storage, as those values do.
import type { Cache } from '../core/cache/cache.ts';
import type { Field } from '../core/cache/field.ts';
import type { Journal } from '../core/cache/journal.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import type { Resource } from '../core/schema/documents.ts';
import { Attachment } from '../core/support/attachment.ts';
import { RESTORED_AGE } from '../stored/form.ts';

/** The stamp of all that storage restores. With no time, it is never fresh. */
export const STORED: Stamp = { age: RESTORED_AGE, time: 0 };

/** The stamps of what another tab has stored already. */
export const relayed = new WeakSet<Stamp>();

/** The fields whose saved value is known only from storage. */
export const storedFields = new Attachment<RecordState, Set<Field>>(() => new Set());

export const isOnlyStored = (state: RecordState): boolean => state.stamp === STORED;

export const speaksOf = ({ attributes, relationships }: Resource, { name }: Field): boolean =>
  attributes?.[name] !== undefined || relationships?.[name]?.data !== undefined;

class Provenance implements Journal {
  /** Hears all that is news to storage, while there is any. */
  next: Journal | undefined;
  /** The requests that are out behind stored answers. */
  readonly behind = new Set<Promise<unknown>>();

  received(state: RecordState, resource: Resource, stamp: Stamp): void {
    // A `preload` has the age 0.
    if (stamp === STORED || !stamp.age) return;
    const fields = storedFields.peek(state);
    if (stamp.age > RESTORED_AGE) fields?.forEach((field) => speaksOf(resource, field) && fields.delete(field));
    if (!relayed.has(stamp)) this.next?.received(state, resource, stamp);
  }

  accepted(state: RecordState, field: Field, stamp: Stamp): void {
    // A write may have added one member to a list, and said nothing of the others.
    if (field.meta.kind !== 'hasMany') storedFields.peek(state)?.delete(field);
    this.next?.accepted(state, field, stamp);
  }

  created(state: RecordState): void {
    this.next?.created(state);
  }

  removed(type: RecordType, id: string, stamp: Stamp, isDeleted: boolean): void {
    if (!relayed.has(stamp)) this.next?.removed(type, id, stamp, isDeleted);
  }

  unloading(state: RecordState, isAbsent: boolean): void {
    this.next?.unloading(state, isAbsent);
  }
}

export const provenances = new Attachment((cache: Cache) => (cache.timeline.journal = new Provenance()));
