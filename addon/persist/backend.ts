// Where storage keeps its rows. Apps implement this, so it never changes but by optional members.

/** JSON text. A change that holds files has them after its text. */
export type Row = string | [text: string, ...files: Blob[]];

/** A range runs from `from` up to, but not including, `to`. Keys are ordered by character code. */
export interface Transaction {
  /** The row of each key, or `undefined`. It sees this transaction's own writes, as `list` does. */
  get(keys: string[]): Promise<(Row | undefined)[]>;
  /** The first `limit` rows of a range, or all of them, in order. */
  list(from: string, to: string, limit?: number): Promise<[key: string, row: Row][]>;
  put(key: string, row: Row): void;
  delete(key: string): void;
  deleteRange(from: string, to: string): void;
}

export interface TransactionOptions {
  isWrite?: boolean;
  /** It holds what the user has changed, which must outlast a power cut. */
  isDurable?: boolean;
}

export interface Connection {
  /**
   * Runs `work`, which waits for nothing but its transaction, apart from every other writer. It resolves once all is
   * committed. If anything fails, nothing is written. An error named `QuotaExceededError` says that there is no room.
   */
  transact<T>(work: (transaction: Transaction) => Promise<T>, options: TransactionOptions): Promise<T>;
  close(): void;
}

export interface Channel {
  /** Hands JSON text to every other channel of this name, later. */
  post(message: string): void;
  close(): void;
}

export interface Backend {
  /** Makes the database if there is none. Calls `ended` if someone else deletes it or takes it over. */
  open(name: string, ended: () => void): Promise<Connection>;
  /** Deletes the database, if there is one. */
  remove(name: string): Promise<void>;
  /** Joins the pages that share a database. A backend that only one page uses needs none. */
  channel?(name: string, hear: (message: string) => void): Channel | undefined;
}
