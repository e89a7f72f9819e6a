import { AjaxAdapter } from '../adapters/ajax-adapter.ts';
import { type AdapterError, NetworkError } from '../adapters/errors.ts';
import type { ErrorObject, RequestType } from '../schema/documents.ts';
import { errorsHashToArray } from '../serializers/validation-errors.ts';
import type { Store } from '../store/store.ts';
import { Problem } from '../support/problem.ts';
import { entryOf, type Hash, isHash, kindOf, noop, toId } from '../support/values.ts';
import { fieldsOf, MemoryTables } from './tables.ts';

/** By model name: a list of records, or one record, which is then the singular resource. */
export type Seed = Record<string, Hash | Hash[]>;

export interface MemoryRequest {
  requestType:
    | Exclude<RequestType, 'findHasMany' | 'findBelongsTo'>
    | 'addToHasMany'
    | 'removeFromHasMany'
    | 'operations'
    | 'invoke'
    | 'ajax';
  modelName?: string;
  id?: string | number;
  /** The action of `store.invoke`, or the method and URL of `adapter.ajax`: `'POST /search'`. */
  action?: string;
  query?: Hash;
  /** What a write sent. */
  data?: unknown;
  /** The writes of an atomic request, in order. A rule that picks one of them applies to the whole request. */
  operations?: MemoryRequest[];
}

/** Picks requests by any of these. With none, it picks all. */
export type RequestMatch = Partial<Pick<MemoryRequest, (typeof MATCH_KEYS)[number]>>;

export interface Failure extends RequestMatch {
  /** 422 if there are `errors`, and else 500. With 0, the request gets no answer, and fails with a `NetworkError`. */
  status?: number;
  /** Messages by field, with `base` for the whole record. */
  errors?: Record<string, string | string[]>;
  /** How many requests fail: one, unless given. */
  times?: number;
}

export type Handler = (request: MemoryRequest) => unknown;

interface Rule {
  matches: (request: MemoryRequest) => boolean;
}

const MATCH_KEYS = ['requestType', 'modelName', 'id', 'action'] as const;
const REQUEST_TYPE =
  /^(find(Record|All|Many)|query(Record)?|(create|update|delete)Record|(addTo|removeFrom)HasMany|operations|invoke|ajax)$/;

/** The error that an HTTP adapter would give for this status. */
export function refusal(request: MemoryRequest, status: number, why: string, errors?: object): AdapterError {
  const { requestType, modelName, id, action } = request;
  const body = errors && { errors };
  const what = [requestType, modelName && `'${modelName}'`, id, action].filter(Boolean).join(' ');
  if (!status) return new NetworkError(undefined, `${what} got no answer. ${why}`);
  const error = AjaxAdapter.prototype.handleResponse(status, {}, body) as AdapterError;
  return Object.assign(error, { status, body, message: `${what} returned a ${status}. ${why}` });
}

/** Messages by field, as errors that point into one operation of an atomic request. */
export const operationErrors = (index: number, messages: Hash = { base: 'The operation failed' }): ErrorObject[] =>
  errorsHashToArray(messages).map((error) => ({
    ...error,
    source: { pointer: `/atomic:operations/${index}${error.source!.pointer}` },
  }));

/** A URL is matched with its query string or without. */
const isAsWanted = (request: MemoryRequest, key: (typeof MATCH_KEYS)[number], wanted: unknown): boolean =>
  wanted === request[key] || (key === 'action' && wanted === request.action?.split('?')[0]);

/** What stands in for the server: its data, its log, and the ways to make it misbehave. */
export class MemoryBackend {
  /** Every request so far, oldest first. */
  readonly requests: MemoryRequest[] = [];
  /** @internal While it is set, no request arrives. */
  isOffline = false;
  /** @internal */
  readonly tables: MemoryTables;

  readonly #failures: (Rule & Pick<Failure, 'errors'> & { status: number; times: number })[] = [];
  readonly #delays: (Rule & { milliseconds: number })[] = [];
  readonly #handlers: (Rule & { handler: Handler })[] = [];
  readonly #pauses: (Rule & { ended: Promise<void>; end: () => void })[] = [];

  /** @internal */
  constructor(store: Store) {
    this.tables = new MemoryTables(store);
  }

  /** Adds records, or changes the given fields of those whose ids it has. */
  seed(seed: Seed): void {
    if (!isHash(seed)) throw new Problem(`seed() takes records by model name, not ${kindOf(seed)}`);
    for (const [modelName, given] of Object.entries(seed)) {
      if (Array.isArray(given)) for (const fields of given) this.tables.put(modelName, fields);
      else this.tables.put(modelName, given, true);
    }
  }

  /** Copies of a model's records, in the form that `seed` takes. */
  records(modelName: string): Hash[] {
    return this.tables.all(modelName).map(fieldsOf);
  }

  /** Makes the next matching request fail. */
  fail({ errors, status = errors ? 422 : 500, times = 1, ...match }: Failure = {}): void {
    if (status !== 0 && !(status >= 400))
      throw new Problem(`fail() takes a status of 400 or more, or 0 for no answer, not ${status}`);
    this.#failures.push({ ...this.#rule(match), status, errors, times });
  }

  /** Answers matching requests late, from now on. */
  delay(milliseconds: number, match?: RequestMatch): void {
    this.#delays.push({ ...this.#rule(match), milliseconds });
  }

  /** Holds matching requests until `resume`. */
  pause(match?: RequestMatch): void {
    let end = noop;
    const ended = new Promise<void>((resolve) => (end = resolve));
    this.#pauses.push({ ...this.#rule(match), ended, end });
  }

  resume(): void {
    for (const { end } of this.#pauses.splice(0)) end();
  }

  /** Answers matching requests with records as `seed` takes them, `{ records, meta }`, or an action's JSON. */
  handle(match: RequestMatch, handler: Handler): void {
    this.#handlers.push({ ...this.#rule(match), handler });
  }

  /** Logs a request, and waits or fails as it was told to. Resolves with its handler, if it has one. @internal */
  async receive(request: MemoryRequest): Promise<Handler | undefined> {
    if (this.isOffline) throw refusal(request, 0, 'The test is offline.');
    const { operations = [] } = request;
    const applies = ({ matches }: Rule) => matches(request) || operations.some(matches);
    this.requests.push(request);
    const failure = this.#failures.find((rule) => rule.times > 0 && applies(rule));
    if (failure) failure.times--;
    const delay = this.#delays.findLast(applies)?.milliseconds;

    await this.#pauses.find(applies)?.ended;
    if (delay) await new Promise((resolve) => setTimeout(resolve, delay));
    if (!failure) return this.handlerFor(request);
    const index = failure.matches(request) ? -1 : operations.findIndex(failure.matches);
    const errors = index < 0 ? failure.errors : operationErrors(index, failure.errors);
    throw refusal(request, failure.status, 'The memory backend was told to fail.', errors);
  }

  /** @internal */
  handlerFor(request: MemoryRequest): Handler | undefined {
    return this.#handlers.findLast(({ matches }) => matches(request))?.handler;
  }

  /** Refuses a misspelt match, which would otherwise pick every request or none. */
  #rule(match: RequestMatch = {}): Rule {
    const stray = Object.keys(match).find((key) => !MATCH_KEYS.includes(key as 'id'));
    if (stray) throw new Problem(`Requests are matched by ${MATCH_KEYS.join(', ')}, not by '${stray}'`);
    const { requestType, modelName, id } = match;
    if (requestType && !REQUEST_TYPE.test(requestType)) throw new Problem(`'${requestType}' is not a request type`);

    const wanted = { ...match, modelName: modelName && this.tables.typeOf(modelName).name, id: toId(id) };
    return { matches: (request) => MATCH_KEYS.every((key) => !wanted[key] || isAsWanted(request, key, wanted[key])) };
  }
}

/** The core never names the memory backend, so a store cannot hold its own. */
const backends = new WeakMap<object, MemoryBackend>();

/** A store's memory adapters share one backend, so that relationships hold between their models. */
export const backendOf = (store: Store): MemoryBackend => entryOf(backends, store, () => new MemoryBackend(store));
