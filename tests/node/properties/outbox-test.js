// Random saves, with the network, the tabs and the disk doing their worst. See outbox/promises.js for what must hold.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { play, settings } from './outbox/play.js';
import { WEIGHTS } from './outbox/steps.js';
import { assertSequences, runOptions, sequences, testFound } from './support/sequences.js';

// The store warns of each background read that fails. A mock would keep every call of a long run.
console.warn = () => {};

test('a save that has resolved reaches the server once, or stays in the outbox', () =>
  assertSequences([settings, sequences(WEIGHTS, 24)], play, runOptions(200)));

testFound(new URL('outbox/found.json', import.meta.url), play);

/** Parts of an outbox to break, each with the check that must notice, and the steps that need that part. */
const FAULTS = {
  'what it writes to disk': [{ startsOffline: true }, /does not show|is lost|is neither/],
  'its idempotency keys': [{ settlesBy: 'key', startsOffline: false }, /is created twice/],
  'the read before an update': [
    { changedOnly: false, isLocked: false, startsOffline: true },
    /did not ask for/,
    { rename: 1, writeAsOther: 1, rest: 1 },
  ],
};
for (const [breaks, [overrides, message, weights = WEIGHTS]] of Object.entries(FAULTS)) {
  test(`the checks catch an outbox that loses ${breaks}`, async () => {
    for (const [chosen, sequence] of fc.sample(fc.tuple(settings, sequences(weights, 24)), { seed: 1, numRuns: 300 })) {
      const failure = await play({ ...chosen, ...overrides, breaks }, sequence).catch((error) => error);
      if (message.test(failure?.message.split('\n')[0])) return;
    }
    assert.fail(`No sequence failed with ${message}`);
  });
}
