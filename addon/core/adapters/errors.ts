import type { ErrorObject } from '../schema/documents.ts';
import type { Hash } from '../support/values.ts';
import type { Exchange } from './request.ts';

/** Names a request without its query string or user name, where tokens travel. */
export const describeRequest = ({ method, url }: Pick<Exchange, 'method' | 'url'>): string =>
  `${method} ${url.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//')}`;

export interface AdapterError {
  readonly isAdapterError: true;
  code: string;
  /** The response's status, or 0 if there was none. */
  status: number;
  method?: string;
  url?: string;
  /** The response's headers, with lower-case names. */
  headers?: Record<string, string>;
  /** The response's body, parsed if it was JSON. */
  body?: unknown;
}

export class AdapterError extends Error {
  errors: ErrorObject[];

  /** A subclass with another default message. */
  static extend<Base extends typeof AdapterError>(this: Base, { message }: { message?: string } = {}): Base {
    const Subclass = class extends (this as typeof AdapterError) {};
    if (message) Subclass.prototype.message = message;
    return Subclass as Base;
  }

  constructor(errors?: ErrorObject[] | null, message?: string) {
    super(message);
    this.errors = errors ?? [{ title: 'Adapter Error', detail: this.message }];
  }
}

export class InvalidError extends AdapterError {}
/** The request got no answer, or only a part of one. A write may have happened all the same. */
export class NetworkError extends AdapterError {}
export class TimeoutError extends AdapterError {}
export class AbortError extends AdapterError {}
export class UnauthorizedError extends AdapterError {}
export class ForbiddenError extends AdapterError {}
export class NotFoundError extends AdapterError {}
export class ConflictError extends AdapterError {}
export class ServerError extends AdapterError {}

// Named here, since a minifier renames classes. Apps match on these default messages.
for (const [Class, kind, message] of [
  [AdapterError, 'Adapter', 'Adapter operation failed'],
  [InvalidError, 'Invalid', 'The adapter rejected the commit because it was invalid'],
  [NetworkError, 'Network', 'The adapter operation got no answer'],
  [TimeoutError, 'Timeout', 'The adapter operation timed out'],
  [AbortError, 'Abort', 'The adapter operation was aborted'],
  [UnauthorizedError, 'Unauthorized', 'The adapter operation is unauthorized'],
  [ForbiddenError, 'Forbidden', 'The adapter operation is forbidden'],
  [NotFoundError, 'NotFound', 'The adapter could not find the resource'],
  [ConflictError, 'Conflict', 'The adapter operation failed due to a conflict'],
  [ServerError, 'Server', 'The adapter operation failed due to a server error'],
] as const) {
  const code = `${kind}Error`;
  Object.assign(Class.prototype, { name: code, code, message, status: 0, isAdapterError: true } satisfies Hash);
}
