// What the user can do with an entry.
import type { Attribute } from '../core/cache/attribute.ts';
import { type Change, type FieldChange, isRelationshipChange } from '../core/cache/change.ts';
import type { Field } from '../core/cache/field.ts';
import { type RecordState, stateOf } from '../core/cache/record-state.ts';
import { invalidate } from '../core/reads/freshness.ts';
import { Problem } from '../core/support/problem.ts';
import { entryOf, sameOrder } from '../core/support/values.ts';
import { exportChange } from '../persist/changes.ts';
import type { Session } from '../persist/session.ts';
import { basedOnServer } from './conflicts.ts';
import type { Entries } from './entries.ts';
import { type Entry, rootsOf } from './entry.ts';
import { keepingInPlace, movedBy, withoutDiscarded, withoutMembers } from './moves.ts';
import { fieldsOf } from './overlay/layer.ts';
import type { ServerState } from './overlay/server-state.ts';
import { type EntryRow, exportError, FRESH } from './rows.ts';
import type { RowUpdate, StoredEntries } from './stored-entries.ts';

/** Changes a row only if no tab has since it was last read. */
export const ifUnchanged =
  ({ row }: Entry, values: Partial<EntryRow> | null): RowUpdate =>
  (found) =>
    found.revision === row.revision ? values : undefined;

/** The changes, with each field for which `isRebased` is true based on what the server has now. */
function rebased(
  server: ServerState,
  changes: Change[],
  isRebased: (state: RecordState, field: Field) => boolean,
): Change[] {
  return changes.map((change) => {
    const fields = new Map(change.fields);
    for (const [state, field, one] of fieldsOf([change]))
      if (isRebased(state, field)) fields.set(field.name, basedOnServer(server, state, field, one));
    return { ...change, fields };
  });
}

/** What an entry's row needs to have these changes. */
export function withChanges(session: Session, entry: Entry, changes: Change[]): Partial<EntryRow> {
  const roots = new Set(rootsOf(entry).map(({ record }) => record));
  return {
    changes: changes.map((change) => exportChange(session, change).stored),
    edition: entry.row.edition + 1,
    operations: entry.row.operations && changes.flatMap(({ record }, index) => (roots.has(record) ? index : [])),
  };
}

/**
 * `left` no longer lies beneath the next change of each of its fields, so that is based on what the server has now. Else what
 * the server has made of the user's own change would pass for someone else's. Gives what stores that.
 */
export function rebaseNext({ session, display }: StoredEntries, left: Entry): [string, RowUpdate][] {
  const { entries, overlay } = display;
  const nextFields = new Map<Entry, Set<FieldChange | undefined>>();
  // A create gives every field its first value on the server.
  const settled = left.layer.changes.flatMap(({ record, operation, fields }) =>
    operation === 'delete'
      ? []
      : Array.from((operation === 'create' ? record.type.fields : fields).keys(), (name) => [record, name] as const),
  );
  for (const [state, name] of settled) {
    const changeIn = ({ layer }: Entry) => layer.changes.find(({ record }) => record === state)?.fields.get(name);
    const next = entries.of(state).find(changeIn);
    if (next && next.key > left.key && !next.misfit) entryOf(nextFields, next, () => new Set()).add(changeIn(next));
  }
  return Array.from(nextFields, ([entry, own]) => {
    const changes = rebased(overlay.server, entry.layer.changes, (state, { name }) =>
      entry.layer.changes.some(({ record, fields }) => record === state && own.has(fields.get(name))),
    );
    const values = withChanges(session, entry, changes);
    overlay.write(() => display.show(entry, changes));
    entry.row = { ...entry.row, ...values };
    return [entry.key, (found) => (found.edition === values.edition! - 1 ? values : {})];
  });
}

export async function retryEntry(stored: StoredEntries, entry: Entry): Promise<void> {
  const { session, display } = stored;
  const { status, claim } = entry.row;
  if (claim || !entry.layer.changes.length || !(status || entry.misfit)) return;
  const conflicts = new Set(entry.conflicts.map(({ record, field }) => `${stateOf(record)}.${field}`));
  const staying = new Set<RecordState>();
  const changes = rebased(
    display.overlay.server,
    withoutDiscarded(entry, display.entries, staying),
    (state, { name }) => conflicts.has(`${state}.${name}`),
  );
  const values = { ...FRESH, ...withChanges(session, entry, changes), isInsisted: status === 'refused' };
  if (status !== 'refused' && status !== 'conflict') values.idempotency = entry.row.idempotency;
  // The user has been told only that it does not fit, and not that the server may have it.
  if (!status) values.isLost = entry.row.isLost;
  const updates = Array.from(
    secondHalvesOf([entry], display.entries, staying),
    ([other, kept]): [string, RowUpdate] => [other.key, ifUnchanged(other, withChanges(session, other, kept))],
  );
  const [row] = (await stored.updateAll([[entry.key, ifUnchanged(entry, values)], ...updates])) ?? [];
  if (!row) return;
  entry.misfit = undefined;
  display.overlay.write(() => {
    display.setRow(entry, row);
    display.show(entry, changes);
  });
  await stored.refresh(updates.map(([key]) => key));
}

const createdBy = ({ layer }: Entry): RecordState[] =>
  layer.changes.flatMap(({ record, operation }) => (operation === 'create' ? record : []));

const sharesGroup = ({ groups }: EntryRow, { row }: Entry) => groups?.some((group) => row.groups?.includes(group));

/** The later steps of their `saveAll`s that would leave a record with no owner once these no longer move it, with their new changes. */
function secondHalvesOf(firsts: Iterable<Entry>, entries: Entries, staying?: Set<RecordState>): Map<Entry, Change[]> {
  const halves = new Map<Entry, Change[]>();
  for (const entry of firsts) {
    const moved = staying ?? movedBy(entry.layer.changes);
    const isLaterStep = ({ key, row }: Entry) => key > entry.key && sharesGroup(row, entry);
    for (const other of [...moved].flatMap((state) => entries.about(state)).filter(isLaterStep)) {
      const changes = keepingInPlace(halves.get(other) ?? other.layer.changes, moved);
      if (changes) halves.set(other, changes);
    }
  }
  return halves;
}

/** With a create go the later saves of its records. The entries that only name one are refused. */
export async function discardEntry(stored: StoredEntries, entry: Entry): Promise<void> {
  const { display } = stored;
  const { entries } = display;
  const made = new Set(createdBy(entry));
  const isMove = entry.row.groups && [...movedBy(entry.layer.changes)].some((state) => !made.has(state));
  // The other half must be taken back too, even if the tab that stored it has died before it could tell of it.
  if (isMove) await stored.refresh();
  if (!entries.has(entry)) return;
  if (entry.row.claim || (isMove && [...stored.unresolved.values()].some((row) => sharesGroup(row, entry))))
    throw new Problem('Cannot discard a change while it is being sent');

  const discarded = new Set([entry]);
  const orphaned = new Set<Entry>();
  const created: RecordState[] = [];
  for (const one of discarded) {
    created.push(...createdBy(one));
    for (const other of createdBy(one).flatMap((state) => entries.about(state)))
      (rootsOf(other).every(({ record }) => created.includes(record)) ? discarded : orphaned).add(other);
  }
  const halves = secondHalvesOf(discarded, entries);
  const error = exportError(new Problem('It names a new record that has been discarded'));
  const revised = [...new Set([...orphaned, ...halves.keys()])]
    .filter((other) => !discarded.has(other))
    .map((other) => {
      const isKept = ({ record }: Change) => !created.includes(record);
      const isRefused = needsAny(other.layer.changes.filter(isKept), created);
      const changes = (halves.get(other) ?? other.layer.changes)
        .filter(isKept)
        .map((change) => withoutMembers(change, (state) => created.includes(state)));
      const isSame = sameOrder(changes, other.layer.changes);
      const values: Partial<EntryRow> = {
        ...(!isSame && withChanges(stored.session, other, changes)),
        ...(isRefused && { status: 'refused', error }),
      };
      return { other, changes: isSame ? undefined : changes, values };
    })
    .filter(({ values }) => Object.keys(values).length);
  const rows = await stored.updateAll([
    ...revised.map(({ other, values }): [string, RowUpdate] => [other.key, ifUnchanged(other, values)]),
    ...Array.from(discarded, (other): [string, RowUpdate] => [other.key, ifUnchanged(other, null)]),
  ]);
  // Another tab has been first, and the rows have been read again.
  if (!rows) return discardEntry(stored, entry);

  display.overlay.write(() => {
    for (const other of [...discarded].reverse()) display.hide(other);
    revised.forEach(({ other }, index) => display.setRow(other, rows[index]!));
    for (const { other, changes } of revised) if (changes) display.show(other, changes);
  });
  // What kept it from the server may have changed its records too, and `prune` has had to leave them alone.
  if (entry.row.status) for (const { record } of entry.layer.changes) invalidate(record.type);
  const updates = rebaseNext(stored, entry);
  if (updates.length) await stored.updateAll(updates).then(() => stored.refresh(updates.map(([key]) => key)));
}

/** Whether changes relate one of the records to another. To take one out of a list needs no more of it. */
function needsAny(changes: Change[], states: RecordState[]): boolean {
  return [...fieldsOf(changes)].some(([, field, change]) => {
    const named = isRelationshipChange(change) ? change.added : (field as Attribute).namedBy?.(change.to);
    return named?.some((state) => states.includes(state));
  });
}
