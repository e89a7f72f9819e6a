// The path of every read: store, adapter, serializer, cache.
import type { Adapter } from '../adapters/adapter.ts';
import { AbortError, AdapterError, describeRequest } from '../adapters/errors.ts';
import type { Cache } from '../cache/cache.ts';
import type { Stamp } from '../cache/timeline.ts';
import { write, type WriteOptions } from '../cache/write.ts';
import type { Document, Links, RequestType } from '../documents.ts';
import type { RecordState } from '../records/record-state.ts';
import type { RecordType } from '../records/record-type.ts';
import { isWrite } from '../serializers/response-serializer.ts';
import { Problem } from '../support/problem.ts';
import { type Hash, isHash, kindOf, noop } from '../support/values.ts';
import { nextPageOf } from './paging.ts';
import type { Read } from './reads.ts';
import { during, exchanges, type Request } from './request.ts';

export interface Answer {
  states: RecordState[];
  stamp: Stamp;
  meta?: Hash;
  links?: Links;
  /** The URL of the next page. */
  next?: string;
}

const LIST_REQUESTS = ['findAll', 'findMany', 'findHasMany', 'query'];

export const adapterOf = (type: RecordType): Adapter => type.cache.store.adapterFor(type.name);

/** One request, from the call of its adapter to the checking of its answer. */
export class Operation implements Request {
  exchange: Request['exchange'];
  payload: unknown;
  #isNormalized: boolean | undefined;

  constructor(
    readonly type: RecordType,
    readonly requestType: RequestType,
    readonly id: string | null = null,
    readonly signal?: AbortSignal,
    readonly adapterOptions?: Hash,
  ) {}

  /** Calls a method of the adapter. `carrier` is the argument by which `ajax` can find this request. */
  async ask(adapter: Adapter, method: string, carrier: object | undefined, ...args: unknown[]): Promise<this> {
    const hook = (adapter as unknown as Hash)[method];
    if (typeof hook !== 'function')
      throw new Problem(`The adapter for '${this.type.name}' has no ${method}()`, 'adapter-method');
    this.#isNormalized = adapter.isNormalized;
    try {
      this.payload = await during(this, carrier, () => hook.call(adapter, this.type.cache.store, ...args) as unknown);
    } catch (error) {
      // A rejection with no reason is still a failure.
      throw error || new AdapterError();
    }
    this.exchange = exchanges.get(this.payload as object) ?? this.exchange;
    if (this.signal?.aborted) throw new AbortError();
    return this;
  }

  /** Runs a step that reads the answer, and has what it finds wrong name this request. */
  reading<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      const { exchange, id } = this;
      const request = `${this.requestType} '${this.type.name}'${id ? ` ${id}` : ''}${exchange ? ` (${describeRequest(exchange)})` : ''}`;
      throw Object.assign(
        new AdapterError(
          (error as Partial<AdapterError>).errors,
          `Cannot use the answer to ${request}: ${error.message}`,
        ),
        exchange,
      );
    }
  }

  normalize(): Document {
    const { type, payload, requestType } = this;
    // It has no body, but that does not mean that the list is empty.
    if (payload == null && this.exchange?.status === 304 && !isWrite(requestType)) throw new Problem('It is a 304');
    if (payload == null || this.#isNormalized) return payload ?? {};
    const { store } = type.cache;
    const document = store.serializerFor(type.name).normalizeResponse(store, type.model, payload, this.id, requestType);
    if (!isHash(document as unknown)) throw new Problem(`Expected a document, but got ${kindOf(document)}`, 'shape');
    const { data } = document;
    const isList = LIST_REQUESTS.includes(requestType);
    if (data != null && Array.isArray(data) !== isList && requestType !== 'deleteRecord') {
      throw new Problem(
        `Expected ${isList ? 'a list' : 'one record'}, but got ${kindOf(data)}`,
        isList ? 'list' : 'single',
      );
    }
    return document;
  }

  /** Puts the answer in the cache. `inspect` may refuse the document, or add to it. */
  accept({ stamp }: Pick<Read, 'stamp'>, options?: WriteOptions, inspect?: (document: Document) => Document): Answer {
    return this.reading(() => {
      const normalized = this.normalize();
      const document = inspect?.(normalized) ?? normalized;
      const next = nextPageOf(document, this);
      return {
        states: write(this.type.cache, document, stamp, options),
        stamp,
        meta: document.meta,
        links: document.links,
        next,
      };
    });
  }
}

/** A list that was being read when the store was emptied is empty. */
export async function orEmpty(cache: Cache, reading: Promise<Answer>, signal?: AbortSignal): Promise<Answer> {
  const { clearedAt } = cache;
  try {
    return await reading;
  } catch (error) {
    if (cache.clearedAt === clearedAt || signal?.aborted) throw error;
    return { states: [], stamp: cache.timeline.stamp() };
  }
}

/** Runs a finder, whose every failure is a rejection. One that the store's own end causes is nobody's to handle. */
export function finder<T>(cache: Cache, signal: AbortSignal | undefined, find: () => Promise<T>): Promise<T> {
  const found = (async () => {
    try {
      if (signal?.aborted || cache.isDestroyed) throw new AbortError();
      return await find();
    } catch (error) {
      if (cache.isDestroyed) void Promise.resolve().then(() => found.catch(noop));
      throw error;
    }
  })();
  return found;
}
