// Makes `settled()` wait, through the registry that all copies of @ember/test-waiters share. Depending on that package
// breaks a classic app whose test helpers have another major version of it: version 3 then leaves itself out of the build.
const WAITERS = Symbol.for('TEST_WAITERS');
const name = 'ember-larder';

/** Each with the place where it began, for a test that times out. */
const pending = new Map<Promise<unknown>, Error>();

const waiter = {
  name,
  waitUntil: () => !pending.size,
  debugInfo: () => [...pending.values()].map(({ stack }) => ({ label: name, stack })),
};

export function waitInTests(promise: Promise<unknown>): void {
  ((globalThis as { [WAITERS]?: Map<string, object> })[WAITERS] ??= new Map()).set(name, waiter);
  pending.set(promise, new Error());
  const end = () => pending.delete(promise);
  promise.then(end, end);
}
