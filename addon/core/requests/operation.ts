import type { Adapter } from '../adapters/adapter.ts';
import { AbortError, AdapterError, describeRequest } from '../adapters/errors.ts';
import { during, exchanges, type Request } from '../adapters/request.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Stamp } from '../cache/timeline.ts';
import { write, type WriteOptions } from '../cache/write.ts';
import type { Document, Links, RequestType } from '../schema/documents.ts';
import type { FindOptions } from '../schema/options.ts';
import { isWrite } from '../serializers/response-serializer.ts';
import { UNLISTED } from '../serializers/serializer.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { type Hash, isHash, kindOf } from '../support/values.ts';
import { serializerOf, storeOf } from './context.ts';
import { nextPageOf } from './next-page.ts';
import { rememberResponse } from './responses.ts';
import { sparseTypes } from './sparse.ts';

export interface Answer {
  states: RecordState[];
  stamp: Stamp;
  meta?: Hash;
  links?: Links;
  /** The URL of the next page. */
  next?: string;
  /** How many records the answer listed, if it was a list. `states` lacks those that have since been deleted. */
  length?: number;
  /** For an answer that did not come from the server: the request that will replace it. */
  behind?: Promise<Answer>;
}

export interface OperationOptions extends Pick<FindOptions, 'adapterOptions' | 'fields' | 'signal'> {
  id?: string | null;
  /** For a read: how `ajax` sends it. */
  send?: Request['send'];
}

const LIST_REQUESTS = ['findAll', 'findMany', 'findHasMany', 'query'];

/** One request, from the call of its adapter to the writing of its answer. */
export class Operation implements Request {
  readonly id: string | null;
  readonly signal: AbortSignal | undefined;
  declare readonly adapterOptions: Hash | undefined;
  readonly send: Request['send'];
  exchange: Request['exchange'];
  declare leaving?: Request['leaving'];
  payload: unknown;
  readonly #fields: FindOptions['fields'];
  #isNormalized: boolean | undefined;

  constructor(
    readonly type: RecordType,
    readonly requestType: RequestType,
    options: OperationOptions,
  ) {
    this.id = options.id ?? null;
    this.signal = options.signal;
    this.adapterOptions = options.adapterOptions;
    this.send = options.send;
    this.#fields = options.fields;
  }

  /** Calls a method of the adapter. `carrier` is the argument by which `ajax` can find this request. */
  async ask(adapter: Adapter, method: string, carrier: object | undefined, ...args: unknown[]): Promise<void> {
    const hook = (adapter as unknown as Hash)[method];
    if (typeof hook !== 'function')
      throw new Problem(`The adapter for '${this.type.name}' has no ${method}()`, hints.adapterMethod);
    this.#isNormalized = adapter.isNormalized;
    try {
      this.payload = await during(this, carrier, () => hook.call(adapter, storeOf(this.type), ...args) as unknown);
    } catch (error) {
      // A rejection with no reason is still a failure.
      throw error || new AdapterError();
    }
    this.exchange = exchanges.get(this.payload as object) ?? this.exchange;
    if (this.signal?.aborted) throw new AbortError();
  }

  /** Runs a step that reads the answer, and has what it finds wrong name this request. */
  reading<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      const { exchange, id } = this;
      const request = `${this.requestType} '${this.type.name}'${id ? ` ${id}` : ''}${exchange ? ` (${describeRequest(exchange)})` : ''}`;
      const { errors } = error as Partial<AdapterError>;
      throw Object.assign(new AdapterError(errors, `Cannot use the answer to ${request}: ${error.message}`), exchange);
    }
  }

  /** Has the serializer make a document of the payload. */
  normalize(): Document {
    const { type, payload, requestType } = this;
    const isEmpty = payload == null || payload === '';
    const isList = LIST_REQUESTS.includes(requestType);
    const { status, body } = this.exchange ?? {};
    // These have no body, but only a 204 says that the list is empty.
    if (isEmpty && status === 304 && !isWrite(requestType)) throw new Problem('It is a 304');
    if (payload === undefined && isList && status! < 204 && body === undefined) throw new Problem('It has no body');
    if (isEmpty) return {};
    if (this.#isNormalized) return payload;
    const document = serializerOf(type).normalizeResponse(storeOf(type), type.model, payload, this.id, requestType);
    if (!isHash(document as unknown))
      throw new Problem(`Expected a document, but got ${kindOf(document)}`, hints.shape);
    const { data } = document;
    if (data != null && Array.isArray(data) !== isList && requestType !== 'deleteRecord') {
      throw new Problem(
        `Expected ${isList ? 'a list' : 'one record'}, but got ${kindOf(data)}`,
        isList ? hints.list : hints.single,
      );
    }
    return document;
  }

  /** Puts a read's document in the cache. Call it inside a batch. */
  write(document: Document, stamp: Stamp, options?: WriteOptions): Answer {
    const { type, exchange } = this;
    const next = nextPageOf(document, this.payload, exchange);
    const isSparse = sparseTypes(type, this.#fields, exchange?.url);
    const states = write(type.cache, document, stamp, { isSparse, ...options });
    if (states[0] && !Array.isArray(document.data)) rememberResponse(states[0], exchange, document, stamp);
    const list = document.data as { length?: number; [UNLISTED]?: true } | undefined;
    const length = exchange?.status === 204 ? 0 : list?.[UNLISTED] ? undefined : list?.length;
    return { states, stamp, meta: document.meta, links: document.links, next, length };
  }
}
