import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';

/** `LARDER_RUNS` and `LARDER_SEED` make a longer run, or another one. */
export const runOptions = (runs) => ({
  numRuns: Number(process.env.LARDER_RUNS ?? runs),
  seed: Number(process.env.LARDER_SEED ?? 1),
});

/** Runs an async property, but gives up shrinking a failure after 20 seconds. */
export function assertSequences(arbitraries, play, options) {
  let failedAt = Infinity;
  const property = fc.asyncProperty(...arbitraries, async (...values) => {
    if (Date.now() - failedAt > 20_000) return;
    try {
      await play(...values);
    } catch (error) {
      failedAt = Math.min(failedAt, Date.now());
      throw error;
    }
  });
  return fc.assert(property, { includeErrorInReport: true, ...options });
}

/** Lists of `[name, choice]`. `weights` says how often each name comes. */
export function sequences(weights, maxLength) {
  const names = Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name));
  const step = fc.tuple(fc.noShrink(fc.constantFrom(...names)), fc.noShrink(fc.nat()));
  return fc.array(fc.noBias(step), { maxLength, size: 'max' });
}

/** Makes a test of each sequence that has found a fault. A step is its name and its random number. */
export function testFound(file, play) {
  for (const { name, settings, steps } of JSON.parse(readFileSync(file, 'utf8'))) {
    const parsed = steps.split(', ').map((step) => [step.split(' ')[0], Number(step.split(' ')[1])]);
    test(`that holds if the user ${name}`, () => play(settings, parsed));
  }
}

/** Spends one random number on a step's several choices. */
export function picker(choice) {
  return (candidates) => {
    const picked = candidates[choice % candidates.length];
    choice = Math.floor(choice / (candidates.length || 1));
    return picked;
  };
}

/** Adds the steps so far to a failure, since the random numbers alone tell a reader nothing. */
export const explained = (error, log) => new Error(`${error.message}, after:\n  ${log.join('\n  ')}`, { cause: error });
