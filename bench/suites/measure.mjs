import { join } from 'node:path';
import { blankPage } from '../rig/browser.mjs';
import { bundle } from '../rig/bundle.mjs';
import { workspace } from '../rig/workspace.mjs';

const WARM_UP_ROUNDS = 2;

/** A production bundle of one file, in which `ember-larder` stands for `subject`. */
export const build = (file, subject, options) =>
  bundle({ files: [join(workspace, file)], subject, project: join(workspace, '..'), mode: 'production', ...options });

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function open(browser, content) {
  const page = await blankPage(browser);
  await page.addScriptTag({ content });
  return page;
}

/**
 * Runs a workload for each script, turn by turn, and gives each one's median. A script's warm rounds share a page, as a
 * running app's later loads do. Each `cold` round has a new one, as a first load does.
 */
export async function measure(browser, scripts, { workload, size, rounds, cold }) {
  const pages = {};
  const samples = {};
  for (let round = cold ? 0 : -WARM_UP_ROUNDS; round < rounds; round++) {
    const results = new Set();
    for (const [name, content] of Object.entries(scripts)) {
      if (cold) await pages[name]?.close();
      if (cold || !pages[name]) pages[name] = await open(browser, content);
      const run = await pages[name].evaluate(
        ([name, count]) => (name === 'memory' ? globalThis.bench.memory(count) : globalThis.bench.time(name, count)),
        [workload, size],
      );
      if (!run) continue;
      results.add(run.result);
      if (round >= 0) (samples[name] ??= []).push(run.value);
    }
    if (results.size > 1)
      throw new Error(`The stores disagree on the result of "${workload}": ${[...results].join(', ')}`);
  }
  for (const page of Object.values(pages)) await page.close();
  return Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, median(values)]));
}

export const labelOf = (workload) => `${workload} (${workload === 'memory' ? 'MiB' : 'ms'})`;
