import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { observe } from '../../../../dist/observe/index.js';

/** What an observer of `read` has been given, for the length of test `t`. */
export function watch(t, read) {
  const seen = [];
  t.after(observe(read, (value) => seen.push(value)));
  return seen;
}

export async function until(condition) {
  for (const end = Date.now() + 10_000; !condition(); await sleep(1))
    if (Date.now() > end) throw new Error(`Never came true: ${condition}`);
}

/** Waits until a resource has no run out, and is not about to start one. */
export async function rested(resource) {
  do {
    await until(() => !resource.isUpdating);
    await sleep(5);
  } while (resource.isUpdating);
}

export async function collectGarbage() {
  setFlagsFromString('--expose-gc');
  for (let round = 0; round < 3; round++) {
    await setImmediate();
    runInNewContext('gc')();
  }
}

/** The reasons of the rejections that nobody handles while `act` runs. */
export async function unhandled(act) {
  const reasons = [];
  const listeners = process.listeners('unhandledRejection');
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', (reason) => reasons.push(reason));
  try {
    await act();
    await setImmediate();
  } finally {
    process.removeAllListeners('unhandledRejection');
    for (const listener of listeners) process.on('unhandledRejection', listener);
  }
  return reasons;
}
