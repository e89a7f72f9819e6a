import { type Hash, isHash } from '../support/values.ts';

type Names = string | readonly string[];

/** Fields as a query has them: each list as one value, with commas. */
export function joinFields(fields: NonNullable<FindOptions['fields']>): string | Record<string, string> {
  if (!isHash(fields)) return String(fields);
  return Object.fromEntries(Object.entries(fields).map(([type, names]) => [type, String(names)]));
}

export interface SaveOptions {
  /** With `false`, a save never waits in an outbox, but rejects if it cannot be sent. */
  queue?: boolean;
  adapterOptions?: Hash;
}

export interface QueryOptions extends SaveOptions {
  /** Cancels this caller's read. */
  signal?: AbortSignal;
  /** Asks the server even if the store has an answer. */
  reload?: boolean;
}

export interface FindOptions extends QueryOptions {
  include?: Names;
  /** A sparse fieldset, in the server's spelling: of the records that are asked for, or by type. */
  fields?: Names | Readonly<Record<string, Names>>;
  backgroundReload?: boolean;
}

export interface FindRecordOptions extends FindOptions {
  /** Fields that are known already, for the adapter's URL. A relationship takes ids or records. */
  preload?: Hash;
}

export interface FindAllOptions extends FindOptions {
  /** Unloads the saved, unedited records that the server no longer lists. */
  prune?: boolean;
}

export interface InvokeOptions extends SaveOptions {
  /** `'POST'` unless given. */
  method?: string;
  data?: unknown;
  /** What to read the answer as. Without it, the answer is the raw JSON. */
  returns?: 'record' | 'records';
  signal?: AbortSignal;
}
