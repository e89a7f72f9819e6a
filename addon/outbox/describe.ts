// The changes that a request carries, taken from its saves so that they can wait.
import { bodyFor } from '../core/adapters/http-adapter.ts';
import type { Attribute } from '../core/cache/attribute.ts';
import {
  type AttributeChange,
  type Change,
  type FieldChange,
  isRelationshipChange,
  type RelationshipChange,
  renameRecords,
} from '../core/cache/change.ts';
import { editBases } from '../core/cache/edit-bases.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { Relationship } from '../core/cache/relationship.ts';
import { isNested, sendsField } from '../core/nested/sent-changes.ts';
import { storeOf } from '../core/requests/context.ts';
import type { RequestCapture } from '../core/requests/request-capture.ts';
import type { PendingSave } from '../core/writes/pending-save.ts';
import type { StoredChange } from '../persist/change-table.ts';
import { exportChange } from '../persist/changes.ts';
import type { Session } from '../persist/session.ts';
import { GraphSave } from '../save-all/graph-save.ts';
import { isCarrying } from '../save-all/owners.ts';

/** One record of a request, with the part of its change that the request tells the server. */
export interface Carried {
  capture: RequestCapture;
  change: Change;
}

/** The records that the saves write, their own first. Any serializer may have embedded one by hand. */
function capturesOf(saves: PendingSave[]): RequestCapture[] {
  const children = saves.flatMap((save) => [
    ...save.captures,
    ...[...save.capture.group.captures.values()].filter(({ isSerialized }) => isSerialized),
    ...(save instanceof GraphSave ? save.dropped : []),
  ]);
  // The update that closes a circle is about a record that is there already.
  const byState = new Map<RecordState, RequestCapture>();
  for (const capture of [...saves.map(({ capture }) => capture), ...children])
    if (!byState.has(capture.state) && (capture.isOnServer || !capture.isDeleted)) byState.set(capture.state, capture);
  return [...byState.values()];
}

function attributeOf(capture: RequestCapture, field: Attribute): AttributeChange | undefined {
  const { holder } = capture;
  const own = holder.type.bySlot[field.slot] as Attribute;
  const change = capture.changeOf(field);
  if (!change) {
    // Another page would generate another default, and a write that got no answer may have left another value.
    const isGenerated = capture.isNew && typeof field.meta.options.defaultValue === 'function';
    const to = isGenerated ? own.peek(holder) : capture.differs(field) ? capture.held(field) : undefined;
    return to === undefined ? to : { from: undefined, to };
  }
  if (!capture.isNew && !capture.differs(field)) return undefined;
  // Under a lock, an edit is based on what the server had when it began.
  const base = capture.own.version !== undefined && editBases.peek(holder)?.get(own);
  return { ...change, to: capture.held(field), from: base ? base.value : change.from };
}

function relationshipOf(
  capture: RequestCapture,
  field: Relationship,
  isInRequest: (state: RecordState) => boolean,
): RelationshipChange | undefined {
  const side = capture.side(field);
  const isSent = sendsField(capture, field) || capture.sent.has(field);
  if (!isSent && !isNested(field)) return undefined;

  const isCarried = (other: RecordState) => isInRequest(other) || (isSent && !capture.relative(other).isNew);
  const added = [...side.edges.keys()].filter((other) => side.edges.get(other));
  const removed = [...side.edges.keys()].filter((other) => !side.edges.get(other) && isCarried(other));
  // What an owner carries leaves it by being deleted.
  const omitted = isCarrying(field) ? [...side.related].filter((other) => capture.relative(other).isDeleted) : [];
  if (!capture.differs(field) && !omitted.length) return undefined;

  const kept = (others: RecordState[]) => others.filter((other) => isCarried(other) && !omitted.includes(other));
  if (!field.many) {
    const targets = kept([...side.related]);
    return targets.length + omitted.length < side.related.size
      ? undefined
      : { added: targets, removed: [...side.saved] };
  }
  const { order, isReordered, isReplaced, isEditedHere } = (isSent && side.change) || {};
  const change = { added: kept(added), removed: [...removed, ...omitted.filter((other) => side.saved.has(other))] };
  const isEmpty = !change.added.length && !change.removed.length && !isReordered && !isReplaced;
  return isEmpty
    ? undefined
    : { ...change, order: order && kept([...side.related]), isReordered, isReplaced, isEditedHere };
}

function changeOf(capture: RequestCapture, isInRequest: (state: RecordState) => boolean): Change {
  const { state, isDeleted, isNew } = capture;
  const fields = new Map<string, FieldChange>();
  for (const field of state.type.fields.values()) {
    let change: FieldChange | undefined;
    if (!(field instanceof Relationship)) change = isDeleted ? undefined : attributeOf(capture, field as Attribute);
    else if (!isDeleted) change = relationshipOf(capture, field, isInRequest);
    // What it leaves must not be deleted first, and its URL may need that.
    else if (!field.many && capture.side(field).saved.size)
      change = { added: [], removed: [...capture.side(field).saved] };
    if (change) fields.set(field.name, change);
  }
  return { record: state, operation: isDeleted ? 'delete' : isNew ? 'create' : 'update', fields };
}

/** The saves' own records come first. `alsoCreated` are new records that other requests will have created. */
export function carriedBy(saves: PendingSave[], alsoCreated?: Set<RecordState>): Carried[] {
  const captures = capturesOf(saves);
  const roots = new Set(saves.map(({ capture }) => capture));
  const own = new Set(captures.map(({ state }) => state));
  const isInRequest = (state: RecordState) => own.has(state) || !!alsoCreated?.has(state);
  return captures
    .map((capture) => ({ capture, change: changeOf(capture, isInRequest) }))
    .filter(({ capture, change }) => roots.has(capture) || change.operation !== 'update' || change.fields.size);
}

/** The update that closes a circle: the fields of a create that name one of the `created` records. */
export function closingPartOf({ record, fields }: Change, created: Set<RecordState>): Change {
  const closing = [...fields].filter(([name, change]) =>
    isRelationshipChange(change)
      ? change.added.some((other) => created.has(other))
      : (record.type.field(name) as Attribute).namedBy?.(change.to).length,
  );
  return { record, operation: 'update', fields: new Map(closing) };
}

/** Has the serializer write a save that will not be sent now, to learn what it reads. Its failure is the real try's to tell. */
export function rehearse({ capture }: PendingSave): void {
  const { holder, snapshot, isDeleted, isSerialized } = capture;
  try {
    if (!isDeleted && !isSerialized) bodyFor(storeOf(holder.type), holder.type.model, snapshot, { includeId: true });
  } catch {
    // An adapter may need no serializer.
  }
}

/** The stored form of the changes, unless a part of them is omitted or cannot be stored. */
export function exportCarried(session: Session, carried: Carried[]): StoredChange[] | undefined {
  const exported = carried.map(({ capture: { editor, holder }, change }) => {
    // Only a draft's copy knows that a record which it has made is new.
    const fields = Array.from(change.fields, ([name, one]): [string, FieldChange] => [
      name,
      isRelationshipChange(one) ? renameRecords(one, (other) => editor.holderOf(other)) : one,
    ]);
    return exportChange(session, { ...change, record: holder, fields: new Map(fields) });
  });
  return exported.every(({ isWhole }) => isWhole) ? exported.map(({ stored }) => stored) : undefined;
}
