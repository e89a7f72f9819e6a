// Plays random sequences on Larder and on Ember Data, in Chromium, and compares what an app can see after each step.
// `LARDER_RUNS` and `LARDER_SEED` make a longer run, or another one.
import { fileURLToPath } from 'node:url';
import { blankPage, launch } from '../rig/browser.mjs';
import { bundle } from '../rig/bundle.mjs';
import { require } from '../rig/workspace.mjs';
import { compare } from './compare.mjs';
import { DELIBERATE } from './deliberate.mjs';

const fc = require('fast-check');
const { LARDER_RUNS = 1000, LARDER_SEED = 1 } = process.env;
const pathTo = (path) => fileURLToPath(new URL(path, import.meta.url));

// prettier-ignore
const WEIGHTS = {
  pushAttributes: 2, pushRelationship: 2, edit: 2, relate: 4, create: 1, save: 3, destroy: 1, delete: 1, rollback: 1, unload: 1,
};
const names = Object.entries(WEIGHTS).flatMap(([name, weight]) => Array(weight).fill(name));
const step = fc.noShrink(fc.noBias(fc.tuple(fc.constantFrom(...names), ...Array(5).fill(fc.nat(9999)))));

async function open(browser, subject) {
  const page = await blankPage(browser);
  const content = await bundle({ files: [pathTo('page.js')], project: pathTo('../..'), subject, mode: 'production' });
  await page.addScriptTag({ content });
  return async (steps) => JSON.parse(await page.evaluate((given) => globalThis.play(given), steps));
}

const browser = await launch();
try {
  const players = [await open(browser, 'larder'), await open(browser, 'ember-data')];
  const counts = new Map(DELIBERATE.map((reason) => [reason, 0]));
  let compared = 0;
  const property = fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), async (sequence) => {
    const { steps, met } = compare(...(await Promise.all(players.map((play) => play(sequence)))));
    compared += steps;
    for (const reason of met) counts.set(reason, counts.get(reason) + 1);
  });
  await fc.assert(property, { numRuns: Number(LARDER_RUNS), seed: Number(LARDER_SEED) });

  console.log(`${LARDER_RUNS} sequences, ${compared} steps compared: every difference is on purpose.\n`);
  for (const [{ name }, count] of counts) console.log(`${String(count).padStart(6)}  ${name}`);
} finally {
  await browser.close();
}
