// Random operations against a server that delays, reorders and fails its answers. See support/world.js for the checks.
import { test } from 'node:test';
import fc from 'fast-check';
import { play, settings, WEIGHTS } from './support/play.js';
import { runOptions, sequences } from './support/sequences.js';

test('no interleaving of reads, edits and writes loses or doubles anything', async (t) => {
  // The store warns of each background read that the server fails.
  const { warn } = console;
  console.warn = () => {};
  t.after(() => (console.warn = warn));
  await fc.assert(fc.asyncProperty(settings, sequences(WEIGHTS, 40), play), runOptions(500));
});
