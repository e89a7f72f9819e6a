import { join } from 'node:path';
import { blankPage } from '../rig/browser.mjs';
import { bundle } from '../rig/bundle.mjs';
import { workspace } from '../rig/workspace.mjs';

const WARM_UP_ROUNDS = 2;

/** A production bundle of one file, in which `ember-larder` stands for `subject`. */
export const build = (file, subject, options) =>
  bundle({ files: [join(workspace, file)], subject, project: join(workspace, '..'), mode: 'production', ...options });

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs a workload in a fresh page for each script, turn by turn. Gives each one's median. */
export async function measure(browser, scripts, { workload, size, rounds }) {
  const pages = {};
  for (const [name, content] of Object.entries(scripts)) {
    pages[name] = await blankPage(browser);
    await pages[name].addScriptTag({ content });
  }
  const samples = {};
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    const results = new Set();
    for (const [name, page] of Object.entries(pages)) {
      const run = await page.evaluate(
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
