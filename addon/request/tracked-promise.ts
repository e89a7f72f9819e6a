// A promise's progress as tracked state.
import { type AsyncBelongsTo, loaderBehind } from '../core/relationships/async.ts';
import { Problem } from '../core/support/problem.ts';
import { dirty, type Signal, track } from '../core/support/tracking.ts';
import { entryOf, kindOf } from '../core/support/values.ts';
import { outcomes } from './outcomes.ts';
import type { RequestError, RequestInfo, RequestResult, ResponseInfo } from './types.ts';

interface Progress<Status, IsPending, IsSuccess, IsError, Value, Reason> {
  readonly status: Status;
  readonly isPending: IsPending;
  readonly isLoading: IsPending;
  readonly isSuccess: IsSuccess;
  readonly isError: IsError;
  readonly value: Value;
  readonly result: Value;
  readonly reason: Reason;
  readonly error: Reason;
}

export type PromiseState<Value = unknown, Reason = unknown> =
  | Progress<'pending', true, false, false, null, null>
  | Progress<'fulfilled', false, true, false, Value, null>
  | Progress<'rejected', false, false, true, null, Reason>;

/** Its `value` is the result's `content`. */
export type RequestState<Content = unknown> = PromiseState<Content, RequestError> & {
  readonly isCancelled: boolean;
  readonly request: RequestInfo | null;
  readonly response: ResponseInfo | null;
};

class TrackedPromise {
  #outcome: PromiseSettledResult<unknown> | undefined;
  #signal: Signal | undefined;

  constructor(promise: PromiseLike<unknown>) {
    this.#outcome = outcomes.get(promise);
    const settle = (outcome: PromiseSettledResult<unknown>) => {
      if (this.#outcome) return;
      this.#outcome = outcome;
      dirty(this.#signal);
    };
    promise.then(
      (value) => settle({ status: 'fulfilled', value }),
      (reason: unknown) => settle({ status: 'rejected', reason }),
    );
  }

  protected get outcome(): { status?: string; value?: unknown; reason?: unknown } {
    this.#signal = track(this.#signal);
    return this.#outcome ?? {};
  }

  get status() {
    return this.outcome.status ?? 'pending';
  }

  get isPending() {
    return this.status === 'pending';
  }

  get isLoading() {
    return this.isPending;
  }

  get isSuccess() {
    return this.status === 'fulfilled';
  }

  get isError() {
    return this.status === 'rejected';
  }

  get value() {
    return this.isSuccess ? this.outcome.value : null;
  }

  get result() {
    return this.value;
  }

  get reason() {
    return this.isError ? this.outcome.reason : null;
  }

  get error() {
    return this.reason;
  }
}

class TrackedRequest extends TrackedPromise {
  get #ending() {
    return (this.outcome.value ?? this.reason) as Partial<RequestResult & RequestError> | null;
  }

  override get value() {
    return this.isSuccess ? this.#ending!.content : null;
  }

  get isCancelled() {
    return this.#ending?.name === 'AbortError';
  }

  get request() {
    return this.#ending?.request ?? null;
  }

  get response() {
    return this.#ending?.response ?? null;
  }
}

const promiseStates = new WeakMap<object, TrackedPromise>();
const requestStates = new WeakMap<object, TrackedRequest>();

function checked<T extends PromiseLike<unknown>>(promise: T): T {
  if (typeof promise?.then !== 'function') throw new Problem(`Only a promise has a state, not ${kindOf(promise)}`);
  return promise;
}

/** The same object for the same promise. */
export function getPromiseState<Value, Reason = unknown>(given: PromiseLike<Value>): PromiseState<Value, Reason> {
  // An async relationship has a new promise whenever it would give something else.
  const promise = loaderBehind(given) ? (given as unknown as AsyncBelongsTo).promise : checked(given);
  return entryOf(promiseStates, promise, () => new TrackedPromise(promise)) as never;
}

export function getRequestState<Content>(future: PromiseLike<RequestResult<Content>>): RequestState<Content> {
  return entryOf(requestStates, checked(future), () => new TrackedRequest(future)) as never;
}
