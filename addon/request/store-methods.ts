// Gives the store `request`, and sends its finders and saves through its `requestManager`, if the app gives it one.
import { Model } from '../core/records/model.ts';
import { Store } from '../core/store/store.ts';
import { define } from '../core/support/define.ts';
import { Problem } from '../core/support/problem.ts';
import { entryOf, isHash, kindOf } from '../core/support/values.ts';
import { LegacyNetworkHandler } from './adapter-handler.ts';
import { findAll, findRecord, nameRecord, query, queryRecord, saveRecord } from './builders.ts';
import { CacheHandler } from './cache-handler.ts';
import { Fetch } from './fetch.ts';
import { RequestManager } from './manager.ts';
import { stock } from './stock-methods.ts';
import type { Future, RequestInfo } from './types.ts';
import { endWaits } from './waiting.ts';

declare module '../core/store/store.ts' {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- it merges with the class
  interface Store<Models> {
    requestManager: RequestManager;
    /** Runs a builder's request, or one for a URL. */
    request<Content = unknown>(request: RequestInfo<Content>): Future<Content>;
  }
}

const defaultManagers = new WeakMap<object, RequestManager>();

function request(this: Store, given: RequestInfo): Future {
  if (!isHash(given)) throw new Problem(`request() takes an object, not ${kindOf(given)}`);
  return this.requestManager.request({ ...given, store: this });
}

/** A method that is the stock one, unless the store has handlers to pass through. */
function throughHandlers(name: keyof typeof stock, build: (...args: never[]) => RequestInfo) {
  return function (this: Store | Model, ...args: never[]): Promise<unknown> {
    const store = this instanceof Store ? this : this.store;
    if (store.requestManager === defaultManagers.get(store)) return stock[name].apply(this, args);
    // Not `store.request`, which an app may have replaced with something else of that name.
    return request.call(store, build.apply(this, args)).then(({ content }) => content);
  };
}

function reload(this: Model, options?: object): RequestInfo {
  return findRecord(nameRecord(this), { ...options, reload: true, isReloading: true } as object);
}

const method = (value: unknown) => ({ value, writable: true, configurable: true });

export function installStoreMethods(): void {
  for (const [name, build] of Object.entries({ findRecord, findAll, query, queryRecord, saveRecord }))
    Object.defineProperty(Store.prototype, name, method(throughHandlers(name as 'query', build)));
  Object.defineProperty(Model.prototype, 'reload', method(throughHandlers('reload', reload)));

  Object.defineProperties(Store.prototype, {
    request: method(request),
    destroy: method(function (this: Store) {
      void stock.destroy.call(this);
      endWaits(this);
    }),
    requestManager: {
      configurable: true,
      get(this: Store) {
        return entryOf(defaultManagers, this, () =>
          new RequestManager().use([LegacyNetworkHandler, Fetch]).useCache(CacheHandler),
        );
      },
      set(this: Store, manager: unknown) {
        define(this, 'requestManager', manager);
      },
    },
  });
}
