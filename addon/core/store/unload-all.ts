import type { Cache } from '../cache/cache.ts';
import type { RecordType } from '../cache/record-type.ts';
import { unload } from '../cache/removal.ts';
import { forgetAliases } from '../reads/aliases.ts';
import { contextOf } from '../requests/context.ts';
import { expire } from '../reads/freshness.ts';
import { interceptors } from '../reads/intercept.ts';

/** With no type, it also keeps the reads in flight from putting anything in the cache. */
export function unloadAll(cache: Cache, only?: RecordType): void {
  if (!only) {
    for (const interceptor of [...interceptors.of(cache)]) interceptor.clearing?.();
    const context = contextOf(cache);
    context.clearedAt = cache.timeline.stamp().age;
    context.reads.cancel();
  }
  cache.batch(() => {
    for (const type of only ? [only] : [...cache.types.values()]) {
      expire(type, true);
      forgetAliases(type);
      for (const state of type.loaded.values()) unload(state);
    }
  });
}
