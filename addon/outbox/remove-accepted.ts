import type { Change } from '../core/cache/change.ts';
import type { Work } from '../persist/database.ts';
import { rebaseNext } from './decisions.ts';
import type { Entry } from './entry.ts';
import { decides, type Inverse, inversesByRow, rememberInverses } from './inverses.ts';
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
  const rebased = rebaseNext(stored, entry);
  const noted = inversesByRow(inverses, (edge) => {
    const waiting = stored.display.entries.of(edge[0]);
    return (waiting.find(({ layer }) => decides(layer.changes, edge)) ?? waiting[0])?.key;
  });
  const updateNext: Work<void> = async (transaction) => {
    for (const [{ key }, values] of rebased) {
      const row = await table.get(transaction, key);
      if (row?.edition === values.edition! - 1)
        table.put(transaction, key, { ...row, ...values, revision: row.revision + 1 });
    }
  };
  await stored.finish(entry.key, changes, noted, updateNext);

  const keys = [...rebased.map(([{ key }]) => key), ...noted.map(([key]) => key)];
  if (!keys.length) return;
  stored.announce(keys);
  await stored.refresh(keys);
}
