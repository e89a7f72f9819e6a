// Drops what the server said, but for the records that a stored change names.
import { keysNamedByChanges } from './change-table.ts';
import type { Database } from './database.ts';
import { PAGE, scan, SERVER } from './rows.ts';

/** Oldest first. A row begins with its time, and one that does not is damaged, and counts as the oldest. */
async function droppable(database: Database): Promise<[key: string, time: number][]> {
  const kept = await database.read(keysNamedByChanges);
  const found: [string, number][] = [];
  await scan(
    SERVER,
    (list) => database.read(list),
    (key, row) => kept.has(key) || found.push([key, parseFloat(String(row).slice('{"time":'.length, 30)) || 0]),
  );
  return found.sort((a, b) => a[1] - b[1]);
}

async function drop(database: Database, rows: [key: string, time: number][]): Promise<void> {
  for (let start = 0; start < rows.length; start += PAGE) {
    const slice = rows.slice(start, start + PAGE);
    await database.transact(async (transaction) => slice.forEach(([key]) => transaction.delete(key)), {
      isWrite: true,
    });
  }
}

export async function dropExpired(database: Database, before: number): Promise<void> {
  const expired = (await droppable(database)).filter(([, time]) => time < before);
  await drop(database, expired);
}

/** Drops the older half. Returns whether there was anything to drop. */
export async function makeRoom(database: Database): Promise<boolean> {
  const rows = await droppable(database);
  await drop(database, rows.slice(0, Math.ceil(rows.length / 2)));
  return rows.length > 0;
}
