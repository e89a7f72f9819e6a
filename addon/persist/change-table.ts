// What the user has changed. These rows never expire, and are never dropped to make room.
import { type Hash, isHash } from '../core/support/values.ts';
import type { Name } from '../stored/form.ts';
import { isName } from '../stored/import-record.ts';
import type { Row, Transaction } from './backend.ts';
import { type Damage, parse, recordKey, under } from './rows.ts';

/** Names a record in a change. One that the server does not have yet is known by its `lid`. */
export interface StoredIdentifier extends Name {
  lid?: string;
}

/** A change in its stored form. An attribute has `from` and `to`, and a relationship `added` and `removed`. */
export interface StoredChange {
  record: StoredIdentifier;
  operation: 'create' | 'update' | 'delete';
  fields: Record<string, StoredFieldChange>;
  version?: unknown;
}

export interface StoredFieldChange {
  from?: unknown;
  to?: unknown;
  added?: StoredIdentifier[];
  removed?: StoredIdentifier[];
  order?: StoredIdentifier[];
  [flag: string]: unknown;
}

/** A draft, or an entry of the outbox: JSON, in which a file may stand anywhere. */
export interface ChangeRow {
  changes: StoredChange[];
}

export const identifiersIn = ({ record, fields }: StoredChange): StoredIdentifier[] => [
  record,
  ...Object.values(fields).flatMap(({ added = [], removed = [], order = [] }) => [...added, ...removed, ...order]),
];

export const isChange = (change: StoredChange): boolean =>
  isHash(change?.fields) &&
  ['create', 'update', 'delete'].includes(change.operation) &&
  identifiersIn(change).every(isName);

function toRow(value: ChangeRow): Row {
  const files: Blob[] = [];
  const text = JSON.stringify(value, (_key, item: unknown) =>
    typeof Blob === 'function' && item instanceof Blob ? { $: 'file', index: files.push(item) } : item,
  );
  return files.length ? [text, ...files] : text;
}

function fromRow<T extends ChangeRow>(key: string, row: Row): T {
  const value = parse<T>(key, row, ({ changes }) => changes.every(isChange));
  if (typeof row === 'string') return value;
  // The app's own data may look like a file's mark, but then stands inside `{ $: 'object' }`.
  const withFiles = (item: unknown, isData?: boolean): unknown => {
    if (Array.isArray(item)) return item.map((one) => withFiles(one));
    if (!isHash(item)) return item;
    if (item.$ === 'file' && !isData) return row[item.index as number];
    const isWrapper = item.$ === 'object' && !isData;
    return Object.fromEntries(Object.entries(item).map(([name, one]) => [name, withFiles(one, isWrapper)])) as Hash;
  };
  return withFiles(value) as T;
}

/** The rows of changes under one prefix, in the order of their keys. */
export class ChangeTable<T extends ChangeRow = ChangeRow> {
  constructor(private readonly prefix: string) {}

  /** Rejects if the row is damaged. */
  async get(transaction: Transaction, key: string): Promise<T | undefined> {
    const [row] = await transaction.get([this.prefix + key]);
    return row === undefined ? row : fromRow(this.prefix + key, row);
  }

  /** A damaged row is left out, and left as it is. */
  async list(transaction: Transaction, onDamage?: (error: Damage) => void): Promise<[key: string, value: T][]> {
    return (await transaction.list(...under(this.prefix))).flatMap(([key, row]): [string, T][] => {
      try {
        return [[key.slice(this.prefix.length), fromRow(key, row)]];
      } catch (error) {
        onDamage?.(error as Damage);
        return [];
      }
    });
  }

  async isEmpty(transaction: Transaction): Promise<boolean> {
    return !(await transaction.list(...under(this.prefix), 1)).length;
  }

  put(transaction: Transaction, key: string, value: T): void {
    transaction.put(this.prefix + key, toRow(value));
  }

  delete(transaction: Transaction, key: string): void {
    transaction.delete(this.prefix + key);
  }
}

export const DRAFTS = 'change:draft:';
export const OUTBOX = 'change:outbox:';

export const allChanges = /* @__PURE__ */ new ChangeTable('change:');

/** The keys of the records that a stored change names, in any tab. */
export async function keysNamedByChanges(transaction: Transaction): Promise<Set<string>> {
  const rows = await allChanges.list(transaction);
  return new Set(rows.flatMap(([, { changes }]) => changes.flatMap(identifiersIn).map(recordKey)));
}
