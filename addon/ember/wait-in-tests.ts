// Makes `settled()` wait, through the registry that all copies of @ember/test-waiters share. Depending on that package
// breaks a classic app whose test helpers have another major version of it: version 3 then leaves itself out of the build.
import { isTesting } from '@ember/debug';
import { registerWaiter } from '@ember/test';

const WAITERS = Symbol.for('TEST_WAITERS');
const name = 'ember-larder';

const pending = new Set<Promise<unknown>>();

const waiter = {
  name,
  waitUntil: () => !pending.size,
  debugInfo: (): object[] => [],
};

/** For test helpers from before the shared registry. */
function registerWithEmber(): void {
  try {
    registerWaiter(waiter.waitUntil);
  } catch {
    // Without Ember's own test support, nothing is waiting.
  }
}

export function waitInTests(promise: Promise<unknown>): void {
  const registry = (globalThis as { [WAITERS]?: Map<string, object> })[WAITERS];
  if (registry) registry.set(name, waiter);
  else if (isTesting()) registerWithEmber();
  else return;
  pending.add(promise);
  const end = () => pending.delete(promise);
  promise.then(end, end);
}

/** Development's `waitInTests`, which can also tell a test that times out where each promise began. */
export function withStacks(): typeof waitInTests {
  const stacks = new WeakMap<Promise<unknown>, Error>();
  waiter.debugInfo = () => [...pending].map((promise) => ({ label: name, stack: stacks.get(promise)!.stack }));
  return (promise) => {
    waitInTests(promise);
    if (pending.has(promise)) stacks.set(promise, new Error());
  };
}
