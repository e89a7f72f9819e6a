import type { Hash } from '../support/values.ts';

export interface SaveOptions {
  adapterOptions?: Hash;
}

export interface QueryOptions extends SaveOptions {
  /** Cancels this caller's read. */
  signal?: AbortSignal;
  /** Asks the server even if the store has an answer. */
  reload?: boolean;
}

export interface FindOptions extends QueryOptions {
  include?: string | readonly string[];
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
