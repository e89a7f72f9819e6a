// A save that could not be sent resolves, and its change waits.
import type { RelationshipChange } from '../core/cache/change.ts';
import { doubts } from '../core/cache/doubts.ts';
import { renewEditBases } from '../core/cache/edit-bases.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { Relationship } from '../core/cache/relationship.ts';
import { membersOf } from '../core/cache/sides.ts';
import { same } from '../core/support/values.ts';
import type { PendingSave } from '../core/writes/pending-save.ts';
import { changesOutside, queueOf } from '../core/writes/queue.ts';
import { exportChange } from '../persist/changes.ts';
import { ifClaimedBy } from './claim.ts';
import { discardEntry, ifUnchanged } from './decisions.ts';
import { type Carried, carriedBy, exportCarried, rehearse } from './describe.ts';
import { type Entry, rootsOf } from './entry.ts';
import { mergeChanges } from './merge.ts';
import { movedBy, withoutDiscarded } from './moves.ts';
import { fieldsOf } from './overlay/layer.ts';
import { type EntryRow, FRESH, unclaimed } from './rows.ts';
import type { StoredEntries } from './stored-entries.ts';

/** Ends the edits that the changes came from, as a commit does, and shows them as saved. */
function showAsSaved({ display }: StoredEntries, entry: Entry, saves: PendingSave[], carried: Carried[]): void {
  const { overlay } = display;
  const groups = saves.map(({ capture }) => capture.group);
  const stamp = overlay.cache.timeline.stamp();
  const laterChanges = (holder: RecordState) => changesOutside(groups, holder);
  const commitAll = () => {
    for (const { capture, change } of carried) {
      const { state, holder, editor, own } = capture;
      // The entry knows better whether a request of it may have arrived.
      doubts.peek(state)?.clear();
      queueOf(state).findChildren = undefined;
      for (const side of [holder, state]) renewEditBases(side, own);
      for (const [, field, one] of fieldsOf([change])) {
        const isListed = field.meta.kind === 'hasMany' && membersOf(state, field as Relationship).isListed;
        const doubtFormerOwners = field instanceof Relationship && capture.carrying?.watchFormerOwners(capture, field);
        editor.commit(state, field, one, { stamp, laterChanges }, own);
        if (doubtFormerOwners) doubtFormerOwners();
        if (field.meta.kind === 'hasMany') membersOf(state, field as Relationship).isListed = isListed;
      }
    }
  };

  saves[0]!.capture.editor.batch(
    carried.map(({ capture }) => capture.holder),
    () =>
      overlay.write(() => {
        for (const { capture } of carried) if (capture.isNew) capture.editor.created(capture.holder);
        display.show(
          entry,
          carried.map(({ change }) => change),
          commitAll,
        );
        for (const save of saves) save.accepted(stamp);
      }),
  );
}

/** Whether a later save sets all that no longer fits in an entry, so that nothing is lost if the two become one. */
const mends = (later: Entry, { row, layer }: Entry): boolean =>
  row.changes.every(({ fields }, index) => {
    const shown = layer.changes[index];
    const next = later.layer.changes.find(({ record }) => record === shown?.record);
    return shown && Object.keys(fields).every((name) => shown.fields.has(name) || next?.fields.has(name));
  });

/** Whether a later save gives another owner to a child that an entry creates, which one request could not do. */
function movesNewChild(later: Entry, { layer }: Entry): boolean {
  const created = layer.changes.slice(1).flatMap(({ record, operation }) => (operation === 'create' ? record : []));
  return [...fieldsOf(later.layer.changes)].some(
    ([state, field, change]) =>
      created.includes(state) && field.meta.kind === 'belongsTo' && (change as RelationshipChange).removed.length > 0,
  );
}

/** Whether a later save deletes a saved child that an entry moves in. An owner can only delete what the server has in it. */
function deletesMovedChild(later: Entry, { layer }: Entry): boolean {
  const moved = movedBy(layer.changes);
  return later.layer.changes
    .slice(1)
    .some(({ record, operation }) => operation === 'delete' && record.stamp && moved.has(record));
}

/** The entry before this one that changes its records, if the two can become one. */
function mergeableBefore({ display: { entries } }: StoredEntries, later: Entry): Entry | undefined {
  const roots = rootsOf(later).map(({ record }) => record);
  const [earlier] = roots
    .flatMap((record) => entries.of(record).findLast(({ key }) => key < later.key) ?? [])
    .sort((a, b) => (a.key < b.key ? 1 : -1));
  if (!earlier || (earlier.misfit && !mends(later, earlier))) return undefined;
  const first = earlier.row;
  const second = later.row;
  if (first.claim || second.isTried) return undefined;
  const isAlike = earlier.layer.changes[0]!.record === roots[0] && !first.operations && !second.operations;
  const isUntried =
    isAlike &&
    !first.status &&
    !first.isTried &&
    same(first.adapterOptions, second.adapterOptions, true) &&
    !movesNewChild(later, earlier) &&
    !deletesMovedChild(later, earlier);
  // A refused request is mended by saving any of its records.
  if (!isUntried && first.status !== 'refused') return undefined;

  const between = [...entries.before(later.layer.changes, second.groups)].filter(
    ({ key }) => key > earlier.key && key < later.key,
  );
  // A refusal may be mended with a record that was created since, if that does not wait for it in turn.
  const needsEarlier = (other: Entry) => entries.before(other.layer.changes, other.row.groups).has(earlier);
  const canFollow =
    !isUntried && !entries.all.some((other) => other.key > earlier.key && other.key < later.key && needsEarlier(other));
  return !between.length || canFollow ? earlier : undefined;
}

/** The entry that does nothing but create what this one deletes, if the server cannot have done that. */
function createCancelledBy({ display: { entries } }: StoredEntries, later: Entry): Entry | undefined {
  const { record, operation } = later.layer.changes[0]!;
  const [first] = entries.of(record);
  if (operation !== 'delete' || later.row.operations || !first || first.row.claim || first.row.isLost) return undefined;
  const [root, ...others] = rootsOf(first);
  return root?.record === record && root.operation === 'create' && !others.length ? first : undefined;
}

/** Makes two entries one. Returns the one that is left, or nothing if a row has changed meanwhile. */
async function merge(stored: StoredEntries, earlier: Entry, later: Entry): Promise<Entry | undefined> {
  const { session, display } = stored;
  // Another tab may have deleted a new child while the later save was on its way to the disk.
  const discarded = later.layer.changes.flatMap(({ record }) => (display.entries.isDiscarded(record) ? record : []));
  const changes = mergeChanges(withoutDiscarded(earlier, display.entries), later.layer.changes, discarded);
  if (!changes.length) return void (await discardEntry(stored, earlier));
  const hasNeeds = [...display.entries.before(later.layer.changes)].some(
    ({ key }) => key > earlier.key && key < later.key,
  );
  const [kept, dropped] = hasNeeds ? [later, earlier] : [earlier, later];
  const groups = [...new Set([...(earlier.row.groups ?? []), ...(later.row.groups ?? [])])];
  const isAtomic = !!(earlier.row.operations ?? later.row.operations);
  const roots = new Set(
    [earlier, ...(later.row.operations ? [later] : [])].flatMap(rootsOf).map(({ record }) => record),
  );
  // The later save is of one of the records that the earlier request carries, and the request keeps its options.
  const isPart = !later.row.operations && (isAtomic || !roots.has(later.layer.changes[0]!.record));
  const values: Partial<EntryRow> = {
    ...FRESH,
    changes: changes.map((change) => exportChange(session, change).stored),
    edition: kept.row.edition + 1,
    adapterOptions: (isPart ? earlier : later).row.adapterOptions,
    operations: isAtomic ? changes.flatMap(({ record }, index) => (roots.has(record) ? index : [])) : undefined,
    groups: groups.length ? groups : undefined,
    inverses: (earlier.row.inverses ?? later.row.inverses) && { ...earlier.row.inverses, ...later.row.inverses },
    isTried: undefined,
  };
  const rows = await stored.updateAll([
    [kept.key, ifUnchanged(kept, values)],
    [dropped.key, ifUnchanged(dropped, null)],
  ]);
  if (!rows) return undefined;
  kept.misfit = undefined;
  display.overlay.write(() => {
    display.setRow(kept, rows[0]!);
    display.show(kept, changes);
    display.hide(dropped);
  });
  return kept;
}

/** `entry` is on disk, and this tab has claimed it. */
export async function letWait(
  stored: StoredEntries,
  entry: Entry,
  saves: PendingSave[],
  isLost: boolean,
): Promise<void> {
  const { session } = stored;
  saves.forEach(rehearse);
  const carried = carriedBy(saves);
  const changes = exportCarried(session, carried) ?? entry.row.changes;
  const resolved = (row: EntryRow) => ({ ...unclaimed(row, isLost), changes });

  entry.row = { ...entry.row, ...resolved(entry.row), claim: entry.row.claim };
  showAsSaved(stored, entry, saves, carried);
  try {
    // Another tab may have taken it over, and even sent it.
    if (!(await stored.update(entry, ifClaimedBy(stored.tab, resolved)))) return;
    const cancelled = createCancelledBy(stored, entry);
    if (cancelled) return await discardEntry(stored, cancelled);
    let merged: Entry | undefined = entry;
    while (merged) {
      const earlier = mergeableBefore(stored, merged);
      merged = earlier && (await merge(stored, earlier, merged));
    }
  } catch {
    // It is on disk all the same, where the sender will end its claim.
    stored.claimed.delete(entry.key);
    stored.announce([entry.key]);
  }
}
