import { abortable } from '../core/adapters/abortable.ts';
import { Problem } from '../core/support/problem.ts';
import { isObject } from '../core/support/values.ts';
import { outcomes } from './outcomes.ts';
import type {
  Future,
  Handler,
  RequestContext,
  RequestError,
  RequestInfo,
  RequestResult,
  ResponseInfo,
} from './types.ts';

/** Tells a result from content that looks like one. It survives a spread, with which a handler may change the content. */
const IS_RESULT = Symbol();

function toError(thrown: unknown, request: RequestInfo, response: ResponseInfo | null): RequestError {
  const error = (isObject(thrown) ? thrown : new Error(String(thrown))) as RequestError;
  const details = { request, response: response ?? error.response ?? null, error: error.error ?? error.message };
  // An app may throw what is frozen.
  for (const [name, value] of Object.entries(details)) Reflect.set(error, name, value);
  return error;
}

function copyOf(headers: Headers): Headers {
  const copy = new Headers(headers);
  return Object.assign(copy, { clone: () => copyOf(copy) });
}

/** Has `controller` abort when one of the signals does. Returns the way to undo that. */
function follow(controller: AbortController, signals: (AbortSignal | undefined)[]): () => void {
  const check = () => signals.forEach((signal) => signal?.aborted && controller.abort(signal.reason));
  check();
  for (const signal of signals) signal?.addEventListener('abort', check);
  return () => signals.forEach((signal) => signal?.removeEventListener('abort', check));
}

/** Gives a request to the first handler, whose `next` gives it to the others. `outer` is the context that sends it. */
export function runHandlers<Content>(
  [handler, ...others]: Handler[],
  request: RequestInfo<Content>,
  outer?: RequestContext,
  onEnd?: () => void,
): Future<Content> {
  const { controller = new AbortController(), ...rest } = request;
  const { signal } = controller;
  const unfollow = follow(controller, [request.signal, outer?.request.signal]);
  let response: ResponseInfo | null = null;

  // A handler may change its own copy, and the caller's stay as they are.
  if (rest.headers instanceof Headers) rest.headers = copyOf(rest.headers);

  const context: RequestContext = {
    request: { ...rest, signal },
    setResponse(given) {
      response = given;
      outer?.setResponse(given);
    },
  };

  async function handle(): Promise<unknown> {
    if (signal.aborted) return;
    if (!handler) throw new Problem('No handler took this request. End the list of handlers with Fetch');
    return handler.request(context, (inner) => runHandlers(others, inner as RequestInfo<never>, context));
  }

  async function settle(): Promise<RequestResult<Content>> {
    try {
      const given = await abortable(handle(), signal);
      const isResult = isObject(given) && IS_RESULT in given;
      const value = { response, ...(isResult ? given : { content: given }), request, [IS_RESULT]: true };
      outcomes.set(future, { status: 'fulfilled', value });
      return value as RequestResult<Content>;
    } catch (thrown) {
      const message = typeof signal.reason === 'string' ? signal.reason : 'The request was aborted.';
      const reason = toError(signal.aborted ? new DOMException(message, 'AbortError') : thrown, request, response);
      outcomes.set(future, { status: 'rejected', reason });
      throw reason;
    } finally {
      unfollow();
      onEnd?.();
    }
  }

  const future = Object.assign(settle(), { abort: (reason?: string) => controller.abort(reason) });
  return future;
}
