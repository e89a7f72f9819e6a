import type { ErrorObject } from '../schema/documents.ts';
import { servicesOf } from '../schema/services.ts';
import { isProblemDetails, validationErrorsIn } from '../serializers/validation-errors.ts';
import { hints } from '../support/hints.ts';
import { host } from '../support/host.ts';
import { Problem } from '../support/problem.ts';
import { entryOf, type Hash, isHash, isText, textOf } from '../support/values.ts';
import { adapterAdvisor } from './advice.ts';
import {
  AdapterError,
  ConflictError,
  describeRequest,
  ForbiddenError,
  InvalidError,
  NotFoundError,
  ServerError,
  UnauthorizedError,
} from './errors.ts';
import { holdsFile } from './form.ts';
import { finalHeaders, headerOf, type Headers } from './headers.ts';
import { guardOrigin } from './origins.ts';
import { isBareWord, isRefusal, keptMethod } from './outcome.ts';
import { type LargeNumbers, parseJSON, stringifyJSON } from './parse-json.ts';
import { type Exchange, exchanges, type Request, REQUEST, requestOf } from './request.ts';
import { isRead, send } from './transport.ts';
import { URLAdapter } from './url-adapter.ts';
import { withQuery } from './urls.ts';

export interface RequestOptions extends Omit<RequestInit, 'headers'> {
  /** The query of a read, or the body of a write. */
  data?: unknown;
  headers?: Record<string, string | null | undefined>;
  contentType?: string;
}

/** What `fetch` is called with. */
export interface AjaxOptions extends RequestOptions {
  url: string;
  method: string;
  type: string;
  headers: Headers;
}

export type RequestData = Pick<Exchange, 'method' | 'url'>;

export interface AjaxAdapter {
  headers?: Record<string, string | null | undefined>;
  /** The milliseconds that one attempt may take. */
  timeout?: number;
  /** How many times a failed read is repeated. */
  retries?: number;
  /** In bytes. */
  maxResponseSize: number;
  /** Where else a payload's links may take the adapter's headers and credentials. */
  trustedOrigins?: readonly string[];
  /** @internal */
  defaultContentType: string;
  /** @internal */
  defaultAccept?: string;
  /** The same request, with a form for its body. @internal */
  asMultipart?(options: AjaxOptions): AjaxOptions;
}

const ERROR_CLASSES: Record<number, typeof AdapterError> = {
  401: UnauthorizedError,
  403: ForbiddenError,
  404: NotFoundError,
  409: ConflictError,
  412: ConflictError,
};

/** By store, since one model's adapter may read what another's saves. */
const largeNumbers = new WeakMap<object, LargeNumbers>();

const largeNumbersOf = (adapter: AjaxAdapter): LargeNumbers =>
  entryOf(largeNumbers, adapter.store ?? adapter, () => new Set<string>());

function stringify(adapter: AjaxAdapter, data: unknown, request: RequestData): string {
  try {
    return stringifyJSON(data, largeNumbersOf(adapter));
  } catch {
    throw new Problem(`The body of ${describeRequest(request)} has a cycle, or a value that JSON cannot hold`);
  }
}

/** JSON cannot hold a file. This comes after `ajaxOptions`, where an app may have made a form of its own. */
function withFiles(adapter: AjaxAdapter, options: AjaxOptions): AjaxOptions {
  if (!isText(options.body) || !holdsFile(options.data)) return options;
  if (adapter.asMultipart) return adapter.asMultipart(options);
  throw new Problem(`The body of ${describeRequest(options)} has a file, which JSON:API cannot hold`, hints.file);
}

const saysProblem = (headers: Headers | undefined): boolean => /problem\+json/i.test(headers?.['content-type'] ?? '');

async function exchange(
  adapter: AjaxAdapter,
  requestData: RequestData,
  options: AjaxOptions,
  request?: Request,
): Promise<unknown> {
  if (request?.leaving && !isRead(options.method)) await request.leaving(options);
  const { status, headers, redirectedTo, text } = await send(adapter, options, request);
  const { method, url } = options;
  const details: Request['exchange'] = { method, url, status, headers, redirectedTo, body: undefined };
  if (redirectedTo && keptMethod(method, url, status, redirectedTo)) details.redirectedTo = undefined;
  if (request) request.exchange = details;

  const isWord = status < 300 && !isRead(method) && isBareWord(text);
  if (isWord) details.body = text;
  else if (/\S/.test(text)) {
    try {
      details.body = status < 300 ? parseJSON(text, largeNumbersOf(adapter)) : adapter.parseErrorResponse(text);
    } catch {
      const what = /^\s*</.test(text) ? 'HTML or XML' : 'broken or cut-off text';
      const { message } = new Problem(
        `${describeRequest(requestData)} was answered with ${what}, not JSON`,
        hints.notJson,
      );
      throw Object.assign(new AdapterError(undefined, message), details, { body: text });
    }
  }
  const result = (await adapter.handleResponse(status, headers, details.body, requestData)) as Hash | undefined;
  if (result instanceof AdapterError) throw Object.assign(result, details, { ...result });
  if (result instanceof Error || result?.isAdapterError) throw result as unknown as Error;

  if (!adapter.isSuccess(status, headers, details.body)) {
    const error = () => Object.assign(errorFor(adapter, status, headers, details.body, requestData), details);
    // A query may travel by POST. The store's reads are the requests that it can cancel.
    const isReplaced = result === null ? isRead(method) || request?.signal : typeof result === 'object';
    if (!isReplaced) throw error();
    // A hook that has renewed a token gives the payload of the same request, repeated.
    const repeat = exchanges.get(result!);
    if (repeat?.method === method && repeat.url === url) return result;
    if (!isRead(method) && isRefusal(status)) {
      // Only the store can tell whether a payload holds its record.
      details.failure = error();
      if (!request) throw details.failure;
    }
  }
  if (result && typeof result === 'object') exchanges.set(result, details);
  return isWord && result === details.body ? undefined : result;
}

function errorFor(
  adapter: AjaxAdapter,
  status: number,
  headers: Headers,
  payload: unknown,
  requestData?: RequestData,
): AdapterError {
  if (adapter.isInvalid(status, headers, payload))
    return new InvalidError(validationErrorsIn(payload), failure(status, requestData));
  const errors = adapter.normalizeErrorResponse(status, headers, payload);
  const Class = ERROR_CLASSES[status] ?? (status >= 500 ? ServerError : AdapterError);
  return new Class(errors, adapter.generatedDetailedMessage(status, headers, payload, requestData));
}

/** An adapter that can make a request, and tell what its response means. */
export class AjaxAdapter extends URLAdapter {
  /** Every request goes through here. Resolves with the payload. */
  async ajax(url: string, method = 'GET', options: RequestOptions = {}): Promise<unknown> {
    const { [REQUEST]: carried = requestOf(options.data), ...given } = options as RequestOptions & {
      [REQUEST]?: Request;
    };
    const built = withFiles(this, this.ajaxOptions(url, method, given));
    const final = guardOrigin(this, { ...built, headers: finalHeaders(built.headers) });
    // A write that a hook makes on the side, such as a token's renewal, is not the read's to cancel.
    const request = carried?.signal && !isRead(method) && !(REQUEST in options || options.data) ? undefined : carried;
    const answering = exchange(this, { url, method }, final, request);
    host.waitForAjax?.(answering);
    const services = !isRead(final.method) && this.store && servicesOf(this.store);
    if (!services) return await answering;
    services.writesOut++;
    try {
      return await answering;
    } finally {
      services.writesOut--;
      services.writeEnded();
    }
  }

  ajaxOptions(url: string, method: string, options: RequestOptions = {}): AjaxOptions {
    const headers = { ...this.headers, ...options.headers } as Headers;
    if (this.defaultAccept && !headerOf(headers, 'accept')) headers.Accept = this.defaultAccept;
    const result: AjaxOptions = { url, method, type: method, credentials: 'same-origin', ...options, headers };
    const { data } = options;
    if (data == null) return result;
    if (isRead(method)) return { ...result, url: withQuery(url, data as Hash) };

    const isJSON = Array.isArray(data) || Object.prototype.toString.call(data) === '[object Object]';
    // The browser names the type of a form or a file itself.
    if ((isJSON || isText(data) || options.contentType) && !headerOf(headers, 'content-type')) {
      headers['content-type'] = options.contentType ?? this.defaultContentType;
    }
    result.body = isJSON ? stringify(this, data, result) : (data as BodyInit);
    return result;
  }

  /** Returns the payload, or the error to reject with. */
  handleResponse(status: number, headers: Headers, payload: unknown, requestData?: RequestData): unknown {
    return this.isSuccess(status, headers, payload) ? payload : errorFor(this, status, headers, payload, requestData);
  }

  isSuccess(status: number, headers?: Headers, _payload?: unknown): boolean {
    return (status >= 200 && status < 300 && !saysProblem(headers)) || status === 304;
  }

  isInvalid(status: number, _headers?: Headers, _payload?: unknown): boolean {
    return status === 422;
  }

  parseErrorResponse(text: string): unknown {
    try {
      return parseJSON(text);
    } catch {
      return text;
    }
  }

  normalizeErrorResponse(status: number, headers: Headers, payload: unknown): ErrorObject[] {
    if (isHash(payload) && Array.isArray(payload.errors)) return payload.errors as ErrorObject[];
    if (isHash(payload) && (saysProblem(headers) || isProblemDetails(payload)))
      return [{ ...payload, status: String(status), detail: textOf(payload.detail ?? payload.title) }];
    return [{ status: String(status), title: 'The backend responded with an error', detail: textOf(payload) }];
  }

  generatedDetailedMessage(status: number, _headers: Headers, _payload: unknown, requestData?: RequestData): string {
    return failure(status, requestData);
  }
}

const failure = (status: number, request?: RequestData): string =>
  `${request?.url ? describeRequest(request) : 'The request'} returned a ${status}.${adapterAdvisor?.hintForStatus(status) ?? ''}`;

AjaxAdapter.prototype.maxResponseSize = 128 * 2 ** 20;
