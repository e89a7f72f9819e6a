// Makes `settled()` wait, through the registry that all copies of @ember/test-waiters share. Depending on that package
// breaks a classic app whose test helpers have another major version of it: version 3 then leaves itself out of the build.
import { isTesting } from '@ember/debug';
import { registerWaiter } from '@ember/test';

const WAITERS = Symbol.for('TEST_WAITERS');
const name = 'ember-larder';

/** Each with the place where it began, for a test that times out. */
const pending = new Map<Promise<unknown>, Error>();

const waiter = {
  name,
  waitUntil: () => !pending.size,
  debugInfo: () => [...pending.values()].map(({ stack }) => ({ label: name, stack })),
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
  pending.set(promise, new Error());
  const end = () => pending.delete(promise);
  promise.then(end, end);
}
