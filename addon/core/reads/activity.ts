// Where resources join in: they hear what any store is asked, and when the answers go stale.
import type { RecordType } from '../cache/record-type.ts';
import type { RequestType } from '../schema/documents.ts';

export interface AskedRead {
  type: RecordType;
  requestType: RequestType;
  key: string;
  signal?: AbortSignal;
  singular?: object;
}

export interface Activity {
  /** The app has just asked for a read, which the cache or the server may answer. */
  read?(read: AskedRead, answering: Promise<unknown>): void;
  /** The server's answer to a read is about to enter the cache. */
  answer?(read: AskedRead): void;
  /** The app has just asked for a write. */
  write?(types: RecordType[], ended: Promise<unknown>): void;
  /** A type's lists have gone stale and, if `records`, its records too. */
  stale?(type: RecordType, records?: boolean): void;
}

// A resource is not told which store its function will use.
export const activity: Activity = {};
