import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { tracker } from './tracker.js';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

/** A weak reference is cleared in one turn, and its finalizer runs in a later one. */
async function heapSize() {
  for (let turn = 0; turn < 4; turn++) {
    await setImmediate();
    gc();
  }
  return process.memoryUsage().heapUsed;
}

const ROUNDS = {
  polls: (store, round) => store.query('task', { round }),
  'live queries': (store) => store.live('task', { sortBy: 'title' }).length,
  'pushes and unloads': (store, id) =>
    store.push(store.normalize('task', { id: `t${id}`, project: `p${id}`, watchers: [id] })).unloadRecord(),
};

for (const [name, round] of Object.entries(ROUNDS)) {
  test(`10,000 ${name} leave the heap flat`, async (t) => {
    const { store } = await tracker(t, { adapter: { ajax: async () => [{ id: 1, title: 'Paint' }] } });
    const run = async (from, to) => {
      for (let index = from; index < to; index++) await round(store, index);
      return heapSize();
    };
    const warm = await run(0, 3000);
    const growth = (await run(3000, 13_000)) - warm;
    t.diagnostic(`grew by ${growth} bytes`);
    // To keep even one small object for each round would take more.
    assert.ok(growth < 400_000, `It grew by ${growth} bytes`);
  });
}
