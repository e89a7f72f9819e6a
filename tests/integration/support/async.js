import { rerender } from '@ember/test-helpers';

/** The error that `promise` rejects with. Throws if it resolves. */
export function rejection(promise) {
  return Promise.resolve(promise).then(
    () => Promise.reject(new Error('Expected a rejection, but the promise resolved.')),
    (error) => error,
  );
}

/** Lets all that is ready run and render. It is for when a request is held, which `settled()` would wait for. */
export async function idle() {
  for (let turn = 0; turn < 5; turn++) await new Promise((resolve) => setTimeout(resolve));
  await rerender();
}
