// Sends a request, with its time limit and its retries.
import { parseDate } from '../serializers/parse-date.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { isText, noop } from '../support/values.ts';
import { abortable } from './abortable.ts';
import type { AjaxAdapter, AjaxOptions } from './ajax-adapter.ts';
import { AbortError, AdapterError, describeRequest, NetworkError, TimeoutError } from './errors.ts';
import { readBody } from './read-body.ts';
import type { Reply, Request } from './request.ts';

const RETRIED_STATUSES = [429, 502, 503, 504];
const FIRST_DELAY = 200;
/** A server that asks for a longer wait gets no retry. */
const MAX_DELAY = 60_000;

export const isRead = (method: string): boolean => /^(GET|HEAD)$/i.test(method);

const lost = (head?: Omit<Reply, 'text'>) =>
  head ? new Problem('its body was cut off') : new Problem('the network failed', hints.network);

async function attempt(
  { timeout, maxResponseSize }: AjaxAdapter,
  options: AjaxOptions,
  signals: AbortSignal[],
): Promise<Reply> {
  const { url, method } = options;
  // Nothing can end a save early, unless there is a time limit.
  const controller = timeout || signals.length ? new AbortController() : undefined;
  const abort = () => controller!.abort();
  // A timer that is set for longer fires at once.
  const timer = timeout && timeout < 2 ** 31 ? setTimeout(abort, timeout) : undefined;
  for (const signal of signals) signal.addEventListener('abort', abort);
  let head: Omit<Reply, 'text'> | undefined;

  try {
    for (const given of signals) given.throwIfAborted();
    const signal = controller?.signal;
    const response = await abortable(Promise.resolve(fetch(url, { ...options, signal })), signal);
    const { status } = response;
    const headers: Record<string, string> = {};
    response.headers.forEach((value, name) => (headers[name.toLowerCase()] = value));
    const redirectedTo = response.redirected ? response.url || url : undefined;
    head = { status, headers, redirectedTo };
    return { status, headers, redirectedTo, text: await abortable(readBody(response, maxResponseSize), signal) };
  } catch (cause) {
    // What fetch says of a failure may quote a header, so it stays out of the message.
    const [Class, why] = signals.some((signal) => signal.aborted)
      ? [AbortError, 'it was cancelled.']
      : controller?.signal.aborted
        ? [TimeoutError, `it had no answer in ${timeout} ms.`]
        : cause instanceof Problem
          ? [AdapterError, cause.message]
          : [NetworkError, lost(head).message];

    const error = new Class(undefined, `${describeRequest(options)} failed: ${why}`);
    throw Object.assign(error, { method, url, cause, status: head?.status ?? 0, headers: head?.headers });
  } finally {
    clearTimeout(timer);
    for (const signal of signals) signal.removeEventListener('abort', abort);
  }
}

export function delayFor(tries: number, { 'retry-after': retryAfter = '', date }: Reply['headers'] = {}): number {
  // A date is by the server's clock, which this one may be far from.
  const now = +(parseDate(date) ?? Date.now());
  const asked = /^\d+$/.test(retryAfter) ? +retryAfter * 1000 : +(parseDate(retryAfter) ?? NaN) - now;
  // At random within its second half, so that clients which failed together do not return together.
  return isNaN(asked) ? Math.min(FIRST_DELAY * 2 ** tries, MAX_DELAY) * (1 - Math.random() / 2) : asked;
}

function sleep(delay: number, signals: AbortSignal[]): Promise<void> {
  return new Promise((resolve) => {
    const wake = () => {
      clearTimeout(timer);
      for (const signal of signals) signal.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, delay);
    for (const signal of signals) signal.addEventListener('abort', wake);
  });
}

async function sendWithRetries(
  adapter: AjaxAdapter,
  options: AjaxOptions,
  signals: AbortSignal[],
  retries: number,
  onRetry = noop,
): Promise<Reply> {
  for (let tries = 0; ; tries++) {
    let delay: number;
    try {
      const reply = await attempt(adapter, options, signals);
      if (tries >= retries || !RETRIED_STATUSES.includes(reply.status)) return reply;
      delay = delayFor(tries, reply.headers);
      if (delay > MAX_DELAY) return reply;
    } catch (error) {
      if (tries >= retries || !(error instanceof NetworkError)) throw error;
      delay = delayFor(tries);
    }
    await sleep(delay, signals);
    onRetry();
  }
}

/** Equal for two requests that the server could not tell apart. One that its own caller may cancel has none. */
function signatureOf({ method, url, headers, credentials, body, signal }: AjaxOptions): string | undefined {
  if (signal || (body != null && !isText(body))) return undefined;
  return JSON.stringify([method, url, headers, credentials, body]);
}

export function send(adapter: AjaxAdapter, options: AjaxOptions, request: Request | undefined): Promise<Reply> {
  const retries = isRead(options.method) && adapter.retries;
  const start = (signal?: AbortSignal, onRetry?: () => void) => {
    const signals = [options.signal, signal].filter((given) => !!given);
    return retries ? sendWithRetries(adapter, options, signals, retries, onRetry) : attempt(adapter, options, signals);
  };
  return request?.send ? request.send(signatureOf(options), start) : start(request?.signal);
}
