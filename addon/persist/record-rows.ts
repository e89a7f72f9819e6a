import type { Name } from '../stored/form.ts';
import type { Transaction } from './backend.ts';
import { PAGE, parseRecord, recordKey, type RecordRow } from './rows.ts';

/** The record rows that one transaction has read. A key that has none maps to `undefined`. */
export class RecordRows extends Map<string, RecordRow | undefined> {
  readonly #changed = new Set<string>();

  constructor(private readonly transaction: Transaction) {
    super();
  }

  of(name: Name): RecordRow | undefined {
    return this.get(recordKey(name));
  }

  async fetch(names: Name[]): Promise<void> {
    const missing = [...new Set(names.map(recordKey))].filter((key) => !this.has(key));
    for (let start = 0; start < missing.length; start += PAGE) {
      const keys = missing.slice(start, start + PAGE);
      const rows = await this.transaction.get(keys);
      keys.forEach((key, index) =>
        this.set(key, rows[index] === undefined ? undefined : parseRecord(key, rows[index])),
      );
    }
  }

  /** Has `write` store it. */
  change(row: RecordRow): RecordRow {
    this.set(recordKey(row), row);
    this.#changed.add(recordKey(row));
    return row;
  }

  async write(): Promise<void> {
    let count = 0;
    for (const key of this.#changed) {
      this.transaction.put(key, JSON.stringify(this.get(key)));
      // Its answer comes in another task, which keeps this one short.
      if (++count % PAGE === 0) await this.transaction.get([key]);
    }
  }
}
