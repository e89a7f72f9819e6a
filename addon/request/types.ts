import type { RecordIdentifier } from '../core/schema/documents.ts';
import type { Store } from '../core/store/store.ts';
import type { Hash } from '../core/support/values.ts';

/** What `fetch` takes, or what a builder makes. `Content` is what it will resolve with. */
export interface RequestInfo<Content = unknown> extends Omit<RequestInit, 'signal'> {
  url?: string;
  op?: string;
  data?: Hash;
  /** The record of a save. */
  records?: RecordIdentifier[];
  /** For the app's own handlers. */
  options?: Hash;
  /** The store that it came through. */
  store?: Store;
  signal?: AbortSignal;
  controller?: AbortController;
  /** Keeps `settled()` from waiting for it. */
  disableTestWaiter?: boolean;
  /** Only a type. */
  readonly resolvesWith?: Content;
}

export type ResponseInfo = Pick<Response, 'headers' | 'ok' | 'redirected' | 'status' | 'statusText' | 'type' | 'url'>;

export interface RequestResult<Content = unknown> {
  request: RequestInfo<Content>;
  /** `null` for what an adapter has fetched. */
  response: ResponseInfo | null;
  content: Content;
}

export interface RequestError<Content = unknown> extends Error {
  request: RequestInfo;
  response: ResponseInfo | null;
  /** The message. */
  error: string;
  /** These two are there if `Fetch` got an answer. */
  status?: number;
  content?: Content;
}

export interface Future<Content = unknown> extends Promise<RequestResult<Content>> {
  abort(reason?: string): void;
}

export interface RequestContext {
  readonly request: RequestInfo & { signal: AbortSignal };
  setResponse(response: ResponseInfo | null): void;
}

export type NextFn<Content = unknown> = (request: RequestInfo) => Future<Content>;

export interface Handler {
  /** Gives the content, or the result of `next`. */
  request(context: RequestContext, next: NextFn<never>): unknown;
}
