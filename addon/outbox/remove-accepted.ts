import type { Change } from '../core/cache/change.ts';
import type { Work } from '../persist/database.ts';
import { rebaseNext } from './decisions.ts';
import type { Entry } from './entry.ts';
import { type Inverse, inversesByEntry, rememberInverses } from './inverses.ts';
import { table } from './rows.ts';
import type { StoredEntries } from './stored-entries.ts';

/** Deletes the row of an entry that the server has taken. The same transaction tells the entries behind it what it has done. */
export async function removeAccepted(
  stored: StoredEntries,
  entry: Entry,
  changes: Change[],
  inverses: Inverse[],
): Promise<void> {
  rememberInverses(inverses, changes);
  const rebased = rebaseNext(stored, entry).map(([{ key }, values]) => [key, values] as const);
  const noted = inversesByEntry(inverses, stored.display.entries);
  const updateNext: Work<void> = async (transaction) => {
    for (const [key, values] of rebased) {
      const row = await table.get(transaction, key);
      if (row?.edition === values.edition! - 1)
        table.put(transaction, key, { ...row, ...values, revision: row.revision + 1 });
    }
    for (const [key, added] of noted) {
      const row = await table.get(transaction, key);
      if (row)
        table.put(transaction, key, { ...row, inverses: { ...row.inverses, ...added }, revision: row.revision + 1 });
    }
  };
  await stored.finish(entry.key, changes, updateNext);

  const keys = [...rebased, ...noted].map(([key]) => key);
  if (!keys.length) return;
  stored.announce(keys);
  await stored.refresh(keys);
}
