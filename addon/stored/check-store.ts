import type { Cache } from '../core/cache/cache.ts';
import type { Forwarding } from '../core/cache/write.ts';
import { servicesOf } from '../core/schema/services.ts';
import { cacheOf } from '../core/store/store-parts.ts';
import { Problem } from '../core/support/problem.ts';
import { isObject, kindOf } from '../core/support/values.ts';

/** Any store, whichever models it has. */
export interface AnyStore {
  createRecord(...args: never[]): unknown;
}

/** The cache of the store that `caller` was given. */
export function checkedCacheOf(store: unknown, caller: string): Cache {
  const cache: (Cache & Forwarding) | false = isObject(store) && !!servicesOf(store) && cacheOf(store);
  if (!cache || cache.forward) throw new Problem(`${caller}() takes the app's store, not ${kindOf(store)}`);
  return cache;
}
