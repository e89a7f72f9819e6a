import type { Change } from '../core/cache/change.ts';
import type { Work } from '../persist/database.ts';
import { rebaseNext } from './decisions.ts';
import type { Entry } from './entry.ts';
import { decides, type Inverse, inversesByRow, rememberInverses } from './inverses.ts';
import { revise, type StoredEntries } from './stored-entries.ts';

/** Deletes the row of an entry that the server has taken. The same transaction tells the entries behind it what it has done. */
export async function removeAccepted(
  stored: StoredEntries,
  entry: Entry,
  changes: Change[],
  inverses: Inverse[],
): Promise<void> {
  rememberInverses(inverses, changes);
  const rebased = rebaseNext(stored, entry);
  const noted = inversesByRow(inverses, (edge) => {
    const waiting = stored.display.entries.of(edge[0]);
    return (waiting.find(({ layer }) => decides(layer.changes, edge)) ?? waiting[0])?.key;
  });
  const updateNext: Work<void> = async (transaction) => {
    for (const [key, update] of rebased) await revise(transaction, key, update);
  };
  await stored.finish(entry.key, changes, noted, updateNext);

  const keys = [...rebased, ...noted].map(([key]) => key);
  if (!keys.length) return;
  stored.announce(keys);
  await stored.refresh(keys);
}
