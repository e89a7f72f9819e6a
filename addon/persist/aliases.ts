// A stored change may name a new record by its `lid`, and stay on disk until long after that has got its id.
import { isHash, toId } from '../core/support/values.ts';
import type { Transaction } from './backend.ts';
import { allChanges, identifiersIn, type StoredIdentifier } from './change-table.ts';
import { parse, under } from './rows.ts';

const ALIASES = 'alias:';

export function putAlias(transaction: Transaction, lid: string, id: string): void {
  transaction.put(ALIASES + lid, JSON.stringify({ time: Date.now(), id }));
}

/** Gives each of the identifiers its id, if it has one by now. */
export async function resolveAliases(transaction: Transaction, identifiers: StoredIdentifier[]): Promise<void> {
  const unresolved = identifiers.filter(({ id, lid }) => lid && !id);
  const rows = await transaction.get(unresolved.map(({ lid }) => ALIASES + lid!));
  rows.forEach((row, index) => {
    if (row) unresolved[index]!.id = parse<{ id: string }>(ALIASES, row, ({ id }) => toId(id)).id;
  });
}

/** Drops those from before `time` that no change names. */
export async function dropAliases(transaction: Transaction, time: number): Promise<void> {
  const old = (await transaction.list(...under(ALIASES))).filter(
    ([key, row]) => parse<{ time: number }>(key, row, isHash).time < time,
  );
  const rows = old.length ? await allChanges.list(transaction) : [];
  const named = new Set(
    rows.flatMap(([, { changes }]) => changes.flatMap(identifiersIn)).map(({ lid }) => ALIASES + lid),
  );
  for (const [key] of old) if (!named.has(key)) transaction.delete(key);
}
