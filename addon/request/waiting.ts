// Tests wait for a request, but not past the end of its store: a finder of an app that has ended never settles.
import { host } from '../core/support/host.ts';
import { entryOf } from '../core/support/values.ts';
import type { RequestInfo } from './types.ts';

const waits = new WeakMap<object, Set<() => void>>();

/** Returns the way to end the wait. */
export function beginWait({ store, disableTestWaiter }: RequestInfo): (() => void) | undefined {
  if (disableTestWaiter || store?.isDestroying) return undefined;
  const open = store && entryOf(waits, store, () => new Set<() => void>());
  let resolve: () => void;
  host.wait?.(new Promise<void>((given) => (resolve = given)));
  const end = () => {
    open?.delete(end);
    resolve?.();
  };
  open?.add(end);
  return end;
}

export function endWaits(store: object): void {
  waits.get(store)?.forEach((end) => end());
}
