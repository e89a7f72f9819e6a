// A tab claims an entry before each request, so that no other sends it too.
import { identifierOf } from '../core/cache/identifiers.ts';
import { noop } from '../core/support/values.ts';
import type { PendingSave } from '../core/writes/pending-save.ts';
import { identifiersIn } from '../persist/change-table.ts';
import { presenceOf } from '../persist/presence.ts';
import { type Claim, type EntryRow, unclaimed } from './rows.ts';
import type { RowUpdate, StoredEntries } from './stored-entries.ts';

/** How long a claim holds if its tab is not known to be closed. */
export const CLAIM_LIFETIME = 60_000;

export const newClaim = (tab: string, hasLeft: boolean): Claim => ({ tab, time: Date.now(), hasLeft });

/** Changes a row only while this tab has it. */
export const ifClaimedBy =
  (tab: string, update: RowUpdate): RowUpdate =>
  (found) =>
    found.claim?.tab === tab ? update(found) : undefined;

/** Keeps a claim from running out while a long request is under way. A tab that is frozen cannot. */
export function keepClaim(stored: StoredEntries, key: string): () => void {
  const renew = ifClaimedBy(stored.tab, ({ claim }) => ({ claim: { ...claim!, time: Date.now() } }));
  const timer = setInterval(() => void stored.updateAll([[key, renew]]).catch(noop), CLAIM_LIFETIME / 3);
  return () => clearInterval(timer);
}

/** Ends the claim of a tab that is closed or frozen, which counts as a request with no answer. Returns whether it has. */
export async function takeOver(stored: StoredEntries, key: string, { claim, revision }: EntryRow): Promise<boolean> {
  const hasRunOut = Math.abs(Date.now() - claim!.time) > CLAIM_LIFETIME;
  const isGivenUp = claim!.tab === stored.tab && !stored.claimed.has(key);
  if (!hasRunOut && !isGivenUp && (await presenceOf(stored.session).stateOf(claim!.tab)) !== 'closed') return false;
  const rows = await stored.updateAll([
    [key, (found) => (found.revision === revision ? unclaimed(found, true) : undefined)],
  ]);
  if (rows) await stored.refresh([key]);
  return !!rows;
}

/** A save must not pass one that a closed tab has left, and that changes or names the same record, which would then be sent over it. */
export async function takeOverSavesOf(stored: StoredEntries, saves: PendingSave[]): Promise<void> {
  const own = new Set(
    saves.flatMap(({ captures }) => captures.flatMap(({ state }) => [String(state), identifierOf(state).lid])),
  );
  const named = [...stored.unresolved.values()].flatMap((row) => row.changes.flatMap(identifiersIn));
  if (named.some(({ type, id, lid }) => own.has(id ? `${type}:${id}` : lid!))) await takeOverUnresolved(stored);
}

/** The steps of one `saveAll` are taken in order, since a later one may name a record that an earlier creates. */
export async function takeOverUnresolved(stored: StoredEntries): Promise<void> {
  const heldBack = new Set<string>();
  for (const [key, row] of [...stored.unresolved].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const { groups = [] } = row;
    const isTaken = !groups.some((group) => heldBack.has(group)) && (await takeOver(stored, key, row).catch(noop));
    if (!isTaken) for (const group of groups) heldBack.add(group);
  }
}
