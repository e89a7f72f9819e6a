// A save that could not be sent resolves, and its change waits.
import { doubts } from '../core/cache/doubts.ts';
import { renewEditBases } from '../core/cache/edit-bases.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { membersOf } from '../core/cache/sides.ts';
import { same } from '../core/support/values.ts';
import type { PendingSave } from '../core/writes/pending-save.ts';
import { savesOf } from '../core/writes/queue.ts';
import { exportChange } from '../persist/changes.ts';
import { ifClaimedBy } from './claim.ts';
import { discardEntry, ifUnchanged } from './decisions.ts';
import { type Carried, carriedBy, exportCarried, rehearse } from './describe.ts';
import type { Entry } from './entry.ts';
import { mergeChanges } from './merge.ts';
import { fieldsOf } from './overlay/layer.ts';
import { type EntryRow, FRESH, unclaimed } from './rows.ts';
import type { StoredEntries } from './stored-entries.ts';

/** Ends the edits that the changes came from, as a commit does, and shows them as saved. */
function showAsSaved({ display }: StoredEntries, entry: Entry, saves: PendingSave[], carried: Carried[]): void {
  const { overlay } = display;
  const groups = new Set(saves.map(({ capture }) => capture.group));
  const stamp = overlay.cache.timeline.stamp();
  const laterChanges = (holder: RecordState) =>
    savesOf(holder).flatMap((save) => (groups.has(save.group) ? [] : save.own));
  const commitAll = () => {
    for (const { capture, change } of carried) {
      const { state, holder, editor, own } = capture;
      // The entry knows better whether a request of it may have arrived.
      doubts.peek(state)?.clear();
      for (const side of [holder, state]) renewEditBases(side, own);
      for (const [, field, one] of fieldsOf([change])) {
        const isListed = field.meta.kind === 'hasMany' && membersOf(state, field as Relationship).isListed;
        editor.commit(state, field, one, { stamp, laterChanges }, own);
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

/** The record's entry before this one, if the two can become one. */
function mergeableBefore({ display: { entries } }: StoredEntries, later: Entry): Entry | undefined {
  const { record } = later.layer.changes[0]!;
  const earlier = entries.of(record).findLast(({ key }) => key < later.key);
  if (!earlier || earlier.layer.changes[0]?.record !== record || earlier.misfit) return undefined;
  const [first, second] = [earlier.row, later.row];
  if (first.operations || second.operations || first.claim || second.isTried) return undefined;
  const isUntried = !first.status && !first.isTried && same(first.adapterOptions, second.adapterOptions, true);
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

/** Makes two entries one. Returns the one that is left, or nothing if a row has changed meanwhile. */
async function merge(stored: StoredEntries, earlier: Entry, later: Entry): Promise<Entry | undefined> {
  const { session, display } = stored;
  const changes = mergeChanges(earlier.layer.changes, later.layer.changes);
  const hasNeeds = [...display.entries.before(later.layer.changes)].some(
    ({ key }) => key > earlier.key && key < later.key,
  );
  const [kept, dropped] = hasNeeds ? [later, earlier] : [earlier, later];
  const groups = [...new Set([...(earlier.row.groups ?? []), ...(later.row.groups ?? [])])];
  const values: Partial<EntryRow> = {
    ...FRESH,
    changes: changes.map((change) => exportChange(session, change).stored),
    edition: kept.row.edition + 1,
    adapterOptions: later.row.adapterOptions,
    groups: groups.length ? groups : undefined,
    isTried: undefined,
  };
  const rows = await stored.updateAll([
    [kept.key, ifUnchanged(kept, values)],
    [dropped.key, ifUnchanged(dropped, null)],
  ]);
  if (!rows) return undefined;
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
    let merged: Entry | undefined = entry;
    for (let earlier; merged && (earlier = mergeableBefore(stored, merged));) {
      const isCancelled: boolean =
        earlier.layer.changes[0]!.operation === 'create' && merged.layer.changes[0]!.operation === 'delete';
      merged = isCancelled ? void (await discardEntry(stored, earlier)) : await merge(stored, earlier, merged);
    }
  } catch {
    // It is on disk all the same, where its claim will run out.
  }
}
