import type { Request } from '../adapters/request.ts';
import { dirtyKey } from '../cache/changes.ts';
import { type RecordState, stateOf } from '../cache/record-state.ts';
import type { Stamp } from '../cache/timeline.ts';
import type { Document, Links } from '../schema/documents.ts';
import type { Model } from '../schema/public-types.ts';
import { Attachment } from '../support/attachment.ts';
import type { Hash } from '../support/values.ts';

/** What came with a record, in the last answer that was about it alone. */
export interface RecordResponse {
  readonly status: number;
  /** With lower-case names. */
  readonly headers: Record<string, string>;
  readonly meta: Hash | null;
  readonly links: Links | null;
}

/** Tracks the response as if it were a property of the record. No field can have this name. */
const KEY = ':response';

const lastResponses = new Attachment<RecordState, { age: number; response?: RecordResponse }>(() => ({ age: 0 }));

/** An adapter that makes no HTTP request has no `exchange`. */
export function rememberResponse(
  state: RecordState,
  exchange: Request['exchange'],
  document: Document,
  { age }: Stamp,
): void {
  const last = lastResponses.of(state);
  if (age < last.age) return;
  last.age = age;
  last.response = {
    status: exchange?.status ?? 200,
    headers: exchange?.headers ?? {},
    meta: document.meta ?? null,
    links: document.links ?? null,
  };
  dirtyKey(state, KEY);
}

export function responseFor(record: Model): RecordResponse | null {
  stateOf(record).trackKey(KEY);
  return lastResponses.peek(stateOf(record))?.response ?? null;
}
