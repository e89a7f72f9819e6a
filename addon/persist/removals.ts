// A page may be left right after a deletion, before a transaction that reads could end. So deletions are first put down
// in one that only writes, and the next page finishes what this one could not.
import type { Cache } from '../core/cache/cache.ts';
import type { Name } from '../stored/form.ts';
import { isName } from '../stored/import-record.ts';
import type { Transaction } from './backend.ts';
import { Merger } from './merge.ts';
import { RecordRows } from './record-rows.ts';
import { parse, type RecordRow, SERVER, under } from './rows.ts';

export type Removal = [name: Name, time: number, gone: RecordRow['gone']];

interface Note extends Name {
  time: number;
}

const NOTES = `${SERVER}removing:`;

export const noteKey = ([{ type, id }]: Removal): string => `${NOTES}${type}:${id}`;

export const noteOf = ([name, time]: Removal): string => JSON.stringify({ time, ...name } satisfies Note);

export async function finishRemovals(cache: Cache, transaction: Transaction): Promise<void> {
  const notes = await transaction.list(...under(NOTES));
  if (!notes.length) return;
  transaction.deleteRange(...under(NOTES));
  const names = notes.map(([key, row]) => parse<Note>(key, row, isName));
  const rows = new RecordRows(transaction);
  const merger = new Merger(cache, rows);
  await rows.fetch(names);
  for (const name of names) if (cache.find(name.type)) merger.remove(name, name.time, 'deleted');
  await merger.finish();
}
