// A draft's copies as stored changes, with what each edit was based on, and back.
import type { Attribute } from '../core/cache/attribute.ts';
import { type AttributeChange, type FieldChange, isRelationshipChange } from '../core/cache/change.ts';
import { recordChanged } from '../core/cache/changes.ts';
import { editBases } from '../core/cache/edit-bases.ts';
import { markDeleted } from '../core/cache/edits.ts';
import type { Field } from '../core/cache/field.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { Relationship } from '../core/cache/relationship.ts';
import { isKnown, relatedTo } from '../core/cache/sides.ts';
import { same, toArray } from '../core/support/values.ts';
import { editsOf } from '../draft/apply.ts';
import { isDeletedInDraft } from '../draft/copies.ts';
import type { DraftCache } from '../draft/draft-cache.ts';
import { decode, encode } from '../stored/values.ts';
import type { StoredChange, StoredFieldChange, StoredIdentifier } from './change-table.ts';
import { exportChange, importChange, newStateNamed, stateNamed, storedIdentifierOf } from './changes.ts';
import type { Session } from './session.ts';

/** The members that an edit of a relationship was based on, where someone else's change of them would be a conflict. */
function baseOf(copy: RecordState, field: Relationship, { isReordered, isReplaced }: StoredFieldChange) {
  const noted = (copy.type.cache as DraftCache).conflicts.baseOf(copy, field);
  if (noted !== undefined) return toArray((noted || null) as RecordState[] | null);
  const isWholeEdit = !field.many || isReordered || isReplaced;
  return isWholeEdit && isKnown(copy, field, false) ? relatedTo(copy, field, false) : undefined;
}

export function storedChangeOf(session: Session, copy: RecordState): StoredChange | undefined {
  const { source, type } = copy;
  const { conflicts } = type.cache as DraftCache;
  const isNew = !source || source.isNew;
  const isDeleted = isDeletedInDraft(copy);
  if (session.codec.omissions.hasType(type.source!) || (isNew && isDeleted)) return undefined;

  const fields = new Map<string, FieldChange>();
  // The store's new record will not be there after a reload, so the draft takes it over.
  for (const field of source?.isNew ? source.type.fields.values() : []) {
    const change = field.collect(source!);
    if (change) fields.set(field.name, change);
  }
  for (const [{ name }, change] of editsOf(copy)) {
    const from = isRelationshipChange(change) ? undefined : conflicts.baseOf(copy, type.field(name));
    const { to, from: now } = change as AttributeChange;
    // What the server has changed in another part of a fragment is in `to`, and must not pass for an edit.
    const isConflict = from !== undefined && ((type.field(name) as Attribute).overlaps?.(to, from, now) ?? true);
    fields.set(name, isConflict ? { ...change, from } : change);
  }
  const operation = isNew ? 'create' : isDeleted ? 'delete' : 'update';
  const { stored } = exportChange(session, { record: copy, operation, fields });
  for (const [name, one] of isNew ? [] : Object.entries(stored.fields)) {
    const field = type.field(name);
    const version = editBases.peek(copy)?.get(field)?.version;
    if (version !== undefined) one.version = encode(version);
    if (field instanceof Relationship) one.base = baseOf(copy, field, one)?.map(storedIdentifierOf);
  }
  return operation !== 'update' || Object.keys(stored.fields).length ? stored : undefined;
}

/** Has conflicts and locks go by what the edit began on, and not by what the store has now. */
function restoreBase(copy: RecordState, field: Field, change: FieldChange, stored: StoredFieldChange): void {
  const cache = copy.type.cache as DraftCache;
  let value: unknown;
  if (field instanceof Relationship) {
    const base = (stored.base as StoredIdentifier[] | undefined)?.flatMap((one) => stateNamed(cache, one) ?? []);
    if (base && isKnown(copy, field, false)) cache.conflicts.note(copy, field, base);
    if (base && !field.many) value = base[0] ? String(base[0]) : null;
  } else {
    const { from, to } = change as AttributeChange;
    const now = copy.saved[field.slot];
    const isOvertaken = () => (field as Attribute).overlaps?.(to, from, now) ?? !same(from, now, true);
    if (from !== undefined && now !== undefined && isOvertaken()) cache.conflicts.note(copy, field, from);
    value = from;
  }
  if (stored.version !== undefined) editBases.of(copy).set(field, { value, version: decode(stored.version) });
}

/** Makes stored changes the draft's edits. Returns the parts of them that no longer fit. */
export function applyStored(session: Session, cache: DraftCache, changes: StoredChange[]): StoredChange[] {
  return cache.batch(() => {
    // All are there before a relationship names one.
    for (const { record, operation } of changes) if (operation === 'create') newStateNamed(cache, record);
    const deleted: RecordState[] = [];
    const unfit = changes.flatMap((stored) => {
      const copy = stateNamed(cache, stored.record);
      if (!copy?.isLoaded) return stored;
      // So that they keep their order. One that turns out unchanged leaves when the batch ends.
      cache.changed.states.add(copy);
      recordChanged(copy);
      const { change, unfit: fields } = importChange(session, copy, stored);
      change.fields.forEach((one, name) => {
        const field = copy.type.field(name);
        field.apply(copy, one);
        restoreBase(copy, field, one, stored.fields[name]!);
      });
      if (stored.operation === 'delete') deleted.push(copy);
      return Object.keys(fields).length ? { ...stored, fields } : [];
    });
    for (const copy of deleted) markDeleted(copy, false);
    return unfit;
  });
}
