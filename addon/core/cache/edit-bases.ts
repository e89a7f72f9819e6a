// A lock protects someone else's change only if an update sends a version from before it. So a model with a `versionKey`
// keeps the version that each edit began on.
import { comparable } from '../schema/unreadable.ts';
import { Attachment } from '../support/attachment.ts';
import { same } from '../support/values.ts';
import type { Attribute } from './attribute.ts';
import { type Change, type FieldChange, isRelationshipChange } from './change.ts';
import type { Field } from './field.ts';
import type { RecordState } from './record-state.ts';
import { isLowerVersion } from './timeline.ts';

interface EditBase {
  value: unknown;
  version: unknown;
  /** Whether the server has refused that version. The edit then moves on to the next that is seen. */
  isRefused?: boolean;
}

export const editBases = new Attachment<RecordState, Map<Field, EditBase>>(() => new Map());

/** The server's value of an attribute or a `belongsTo`, for comparing. It is `undefined` if that is unknown. */
export function serverValueOf(holder: RecordState, { slot, meta }: Field): unknown {
  const value = (holder.source ?? holder).saved[slot];
  if (meta.kind === 'attribute' || value === null) return value;
  // Two users' changes of a list are merged, so neither can write over the other's.
  return meta.kind === 'belongsTo' && value ? String((value as RecordState).current) : undefined;
}

/** What a change would make that value. */
export function valueAfter(change: FieldChange): unknown {
  return isRelationshipChange(change) ? (change.added[0]?.current.toString() ?? null) : change.to;
}

/** Whether someone else has changed a field from `before`, where the app has edited it to `mine`. */
export function isOvertaken(holder: RecordState, field: Field, before: unknown, mine: unknown): boolean {
  const now = serverValueOf(holder, field);
  if (before === undefined || now === undefined || same(before, now, true)) return false;
  return (field as Attribute).overlaps?.(mine, before, now) ?? !same(comparable(mine), comparable(now), true);
}

/** Brings a record's bases in line with its edits, at the end of a batch. */
export function updateEditBases(holder: RecordState): void {
  const bases = holder.edits ? editBases.of(holder) : editBases.peek(holder);
  const version = serverValueOf(holder, holder.type.version!);
  for (const [field, base] of bases ?? []) {
    const isSpent = !holder.edits?.has(field) || (base.isRefused && !same(base.version, version));
    if (isSpent || base.value === undefined || base.version === undefined) bases!.delete(field);
  }
  for (const field of holder.edits?.keys() ?? []) {
    if (!bases!.has(field)) bases!.set(field, { value: serverValueOf(holder, field), version });
  }
}

const isBaseOvertaken = (holder: RecordState, field: Field, { value }: EditBase): boolean =>
  field.isChanged(holder) && isOvertaken(holder, field, value, holder.read(field));

/**
 * The app's own save, which has made `version`, is about to change the server's values. The edits that it leaves begin
 * anew, or on that save if a later version has come already.
 */
export function renewEditBases(holder: RecordState, saved: Change, version?: unknown): void {
  const bases = editBases.peek(holder);
  for (const [field, base] of bases ?? []) {
    const change = saved.fields.get(field.name);
    // An edit of a new record has begun on nothing.
    if ((change || base.version === undefined) && isLowerVersion(version, serverValueOf(holder, holder.type.version!)))
      bases!.set(field, { value: change ? valueAfter(change) : null, version });
    else if (change || !isBaseOvertaken(holder, field, base)) bases!.delete(field);
  }
}

/** The server has refused `version`, so the user can know that someone else was there first. */
export function refuseVersion(holder: RecordState, version: unknown): void {
  for (const base of editBases.peek(holder)?.values() ?? []) base.isRefused ||= same(base.version, version);
  updateEditBases(holder);
}
