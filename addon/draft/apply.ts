// Hands a draft's edits to the store as the store's own unsaved edits.
import type { Attribute } from '../core/cache/attribute.ts';
import { type AttributeChange, type FieldChange, isRelationshipChange, renameRecords } from '../core/cache/change.ts';
import { markDeleted } from '../core/cache/edits.ts';
import type { Field } from '../core/cache/field.ts';
import { identify } from '../core/cache/identity.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { rollbackRecord } from '../core/records/editing.ts';
import { hints } from '../core/support/hints.ts';
import { Problem } from '../core/support/problem.ts';
import { isBeingSaved } from '../core/writes/queue.ts';
import { isDeletedInDraft, isOpen } from './copies.ts';
import type { DraftCache } from './draft-cache.ts';
import { sourceFieldOf, unshared } from './sources.ts';

/** A copy's edits. An attribute's that only matches what the store shows is none. */
export function editsOf(copy: RecordState): [Field, FieldChange][] {
  return [...copy.type.attributes, ...copy.type.relationships].flatMap((field): [Field, FieldChange][] => {
    const change = field.collect(copy);
    const isEdit = field.meta.kind === 'belongsTo' || field.isChanged(copy) || (change as AttributeChange)?.isDefault;
    return change && isEdit ? [[sourceFieldOf(field), change]] : [];
  });
}

/** Those too that only match what the store shows, and so would come back if that changed. Call it inside a batch. */
export function forgetEdits(cache: DraftCache): void {
  for (const type of [...cache.types.values()]) {
    const fields = [...type.relationships, ...type.attributes];
    for (const copy of type.loaded.values()) if (isOpen(copy)) rollbackRecord(copy, fields);
  }
}

export function apply(cache: DraftCache): void {
  const { editor } = cache;
  const copies = [...cache.changed.states];
  const [saving] = cache.changed.saving;
  if (saving) throw new Problem(`Cannot apply a draft while it is saving ${saving}. Await the save first`);
  const taken = copies.find(({ source, type, id }) => !source && id && type.source!.peek(id));
  if (taken) throw new Problem(`${taken} is already in the store`, hints.duplicateId);

  // Everything is read before anything changes, since an edit of one side is an edit of the other.
  const plans = copies.map((copy) => ({
    copy,
    isMade: !copy.source,
    isDeleted: isDeletedInDraft(copy),
    edits: editsOf(copy),
  }));
  cache.writeToStore(copies, () => {
    for (const copy of copies) editor.created(copy);
    forgetEdits(cache);
    for (const { copy, isMade, edits } of plans) {
      const source = copy.source!;
      if (copy.id && !source.id) identify(source, copy.id);
      for (const [field, change] of edits) {
        if (isRelationshipChange(change))
          field.apply(
            source,
            renameRecords(change, (other) => editor.stateOf(other)),
          );
        else if (isMade) field.initialize(source, unshared(field as Attribute, change.to));
        else field.apply(source, { ...change, to: unshared(field as Attribute, change.to) });
      }
    }
    for (const { copy, isDeleted } of plans) if (isDeleted) markDeleted(copy.source!, isBeingSaved(copy.source!));
  });
}
