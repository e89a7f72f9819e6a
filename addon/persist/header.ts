// The one row that says whose the database is, and in which version.
import { Problem } from '../core/support/problem.ts';
import { FORMAT } from '../stored/form.ts';
import type { Row, Transaction } from './backend.ts';
import { allChanges, isChange, type StoredChange } from './change-table.ts';
import { Damage, parse, SERVER, under } from './rows.ts';

export const HEADER = 'header';

export interface Header {
  larder: number;
  /** The app's own. */
  version: number;
  omit: readonly string[];
  /** When expired rows were last dropped. */
  swept: number;
  /** When a page last signed out. */
  signedOut?: number;
}

/** Gives the change as the app now has it. It may instead alter the one that it is given, and return nothing. */
export type Migrate = (change: StoredChange, from: number) => StoredChange | void;

export interface Versioning {
  version: number;
  omit: readonly string[];
  migrate?: Migrate;
}

export const outdated = (version: number): Problem =>
  new Problem(`Version ${version} of the app has taken over the storage. Reload the page`);

/** Throws unless this page may use a database that has this header. */
export function checkHeader(row: Row, { version }: Versioning): Header {
  const header = parse<Header>(HEADER, row, ({ larder }) => larder >= FORMAT);
  if (header.larder > FORMAT) throw new Problem(`A newer Larder wrote the storage, in format ${header.larder}`);
  if (typeof header.version !== 'number' || !Array.isArray(header.omit)) throw new Damage(HEADER);
  if (header.version > version) throw outdated(header.version);
  return header;
}

export async function updateHeader(transaction: Transaction, values: Partial<Header>): Promise<void> {
  const [row] = await transaction.get([HEADER]);
  transaction.put(HEADER, JSON.stringify({ ...(JSON.parse(row as string) as Header), ...values }));
}

function migrated(change: StoredChange, from: number, migrate: Migrate): StoredChange {
  try {
    const result = migrate(change, from) ?? change;
    if (!isChange(result)) throw new TypeError('It gave something other than a change.');
    return result;
  } catch (cause) {
    throw Object.assign(new Problem(`migrate() failed, so the storage stays at version ${from}: ${cause}`), { cause });
  }
}

/** Readies a database for this page: gives a new one its header, or brings an older one up to the app's version. */
export async function prepare(transaction: Transaction, versioning: Versioning): Promise<Header> {
  const { version, omit, migrate } = versioning;
  const [row] = await transaction.get([HEADER]);
  if (row === undefined && (await transaction.list('', SERVER, 1)).length)
    throw new Problem('The database has no header, so it is damaged or belongs to something else');
  const found = row === undefined ? undefined : checkHeader(row, versioning);
  const header = { larder: FORMAT, swept: Date.now(), ...found, version, omit };

  const isOlder = found && found.version < version;
  // What was stored before the app chose to omit it must go too.
  if (!found || isOlder || omit.some((path) => !found.omit.includes(path))) transaction.deleteRange(...under(SERVER));
  if (isOlder && migrate) {
    for (const [key, value] of await allChanges.list(transaction)) {
      const changes = value.changes.map((change) => migrated(change, found.version, migrate));
      allChanges.put(transaction, key, { ...value, changes });
    }
  }
  if (JSON.stringify(header) !== row) transaction.put(HEADER, JSON.stringify(header));
  return header;
}
