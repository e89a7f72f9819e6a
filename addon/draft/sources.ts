// A draft's state is a copy, and the store's state that it follows is its source. So it is with types and fields.
import type { Attribute } from '../core/cache/attribute.ts';
import type { Field } from '../core/cache/field.ts';
import { copyOrShare } from '../core/cache/in-place.ts';
import type { Members } from '../core/cache/members.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { membersOf } from '../core/cache/sides.ts';

/** The field of the store that a draft's field follows. It must have a name. */
export const sourceFieldOf = <F extends Field>(field: F): F => field.type.source!.bySlot[field.slot] as F;

/** What a copy takes for the saved value of an attribute: what its source shows. */
export function inheritedValue(source: RecordState, field: Attribute): unknown {
  const value = source.read(sourceFieldOf(field));
  return field.asSaved ? field.asSaved(value) : value;
}

export const listsOf = (copy: RecordState): Members[] =>
  copy.type.relationships.flatMap((field) => (field.many && (copy.saved[field.slot] as Members | undefined)) || []);

/** Puts a list of the store in the order that its copy shows. Call it inside a batch of the store. */
export function publishOrder(members: Members): void {
  const { source } = members.owner;
  const order = members.visible().flatMap((copy) => copy.source?.current ?? []);
  if (source?.isLoaded) membersOf(source, sourceFieldOf(members.field)).reorderSaved(order);
}

/** A copy's value for the store, whose plain attributes hand out the very object that they hold. */
export const unshared = (field: Attribute, value: unknown): unknown => (field.isVerbatim ? copyOrShare(value) : value);
