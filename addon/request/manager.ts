import { Problem } from '../core/support/problem.ts';
import { isHash, kindOf } from '../core/support/values.ts';
import { LegacyNetworkHandler } from './adapter-handler.ts';
import { runHandlers } from './chain.ts';
import type { Future, Handler, RequestInfo } from './types.ts';
import { beginWait } from './waiting.ts';

function checked(handlers: Handler[]): Handler[] {
  if (!Array.isArray(handlers) || !handlers.every((handler) => typeof handler?.request === 'function'))
    throw new Problem('A RequestManager takes a list of handlers, each with a request(context, next) method');
  return handlers;
}

/** Sends each request through a list of handlers. An Ember service may extend it. */
export class RequestManager {
  #cacheHandlers: Handler[] = [];
  #handlers: Handler[] = [];

  static create<T extends RequestManager>(this: new (properties?: object) => T, properties?: object): T {
    return new this(properties);
  }

  /** In Ember, `properties` has the owner. */
  constructor(properties?: object) {
    Object.assign(this, properties);
  }

  /** Adds handlers, after those that it has. */
  use(handlers: Handler[]): this {
    this.#handlers.push(...checked(handlers));
    return this;
  }

  /** Sets the handler that comes before all others. */
  useCache(handler: Handler): this {
    this.#cacheHandlers = checked([handler]);
    return this;
  }

  request<Content = unknown>(request: RequestInfo<Content>): Future<Content> {
    if (!isHash(request)) throw new Problem(`request() takes an object, not ${kindOf(request)}`);
    const handlers = [...this.#cacheHandlers, ...this.#handlers, LegacyNetworkHandler];
    return runHandlers<Content>(handlers, request, undefined, beginWait(request));
  }
}
