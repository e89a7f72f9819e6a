// Every way to write, at random, against one relational server. See writes/checks.js and writes/audit.js for the checks.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { assertSequences, runOptions, testFound } from './support/sequences.js';
import { play, settings, steps } from './writes/play.js';

// A mock would keep every warning of a long run.
console.warn = () => {};

test('no way to write loses an edit, or sends one that the user did not make', () =>
  assertSequences([settings, steps], play, { ...runOptions(500), unbiased: true }));

testFound(new URL('writes/found.json', import.meta.url), play);

const withBody = (change) => (fetch) => (path, options) =>
  fetch(path, { ...options, body: options.body && JSON.stringify(change(JSON.parse(options.body))) });

/** Ways to make a store seem broken, by what stands between it and the server, each with the check that must notice. */
const FAULTS = {
  'takes an edit for saved that it has not sent': [
    { tamper: withBody((json) => ({ ...json, note: undefined })) },
    /^The \w+ (shows|takes) \w+\.note/,
  ],
  'sends a change of its own': [{ tamper: withBody((json) => ({ ...json, note: 'x' })) }, /did not ask for/],
  'passes a lock': [
    { tamper: withBody((json) => ({ ...json, version: undefined })), isLocked: true, types: ['user'] },
    /passes the lock|did not ask for/,
  ],
};
for (const [fault, [overrides, message]] of Object.entries(FAULTS)) {
  test(`the checks catch a store that ${fault}`, async () => {
    const plain = { style: 'plain', changedOnly: false, hasSecondWriter: true };
    for (const [chosen, sequence] of fc.sample(fc.tuple(settings, steps), { seed: 1, numRuns: 300, unbiased: true })) {
      const failure = await play({ ...chosen, ...plain, ...overrides }, sequence).catch((error) => error);
      if (message.test(failure?.message)) return;
    }
    assert.fail(`No sequence failed with ${message}`);
  });
}
