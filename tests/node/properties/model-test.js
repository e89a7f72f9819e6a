// Random operations against a server that delays, reorders and fails its answers. See support/world.js for the checks.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { play, settings, WEIGHTS } from './support/play.js';
import { assertSequences, runOptions, sequences } from './support/sequences.js';

// The store warns of each background read that the server fails. A mock would keep every call of a long run.
console.warn = () => {};

const steps = sequences(WEIGHTS, 40);

test('no interleaving of reads, edits and writes loses, doubles or invents anything', () =>
  assertSequences([settings, steps], play, runOptions(500)));

/** Ways to break a store, each with the check that must notice. */
const FAULTS = {
  'sends null for what it does not know': [
    { sendUnknown: true, changedOnly: false, preloaded: 'summaries' },
    /^Nobody gave/,
  ],
  'writes over the other user, since its lock is not checked': [
    { isLocked: true, ignoresLock: true, changedOnly: false, preloaded: 'all' },
    /which the user did not ask for/,
  ],
};
for (const [fault, [overrides, message]] of Object.entries(FAULTS)) {
  test(`the checks catch a store that ${fault}`, async () => {
    // Another check may notice first, so this looks for a sequence in which that one does.
    for (const [chosen, sequence] of fc.sample(fc.tuple(settings, steps), { seed: 1, numRuns: 500 })) {
      const failure = await play({ ...chosen, ...overrides }, sequence).catch((error) => error);
      if (message.test(failure?.message)) return;
    }
    assert.fail(`No sequence failed with ${message}`);
  });
}
