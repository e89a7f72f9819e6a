// npm run bench. See docs/performance.md.
import { execSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { launch } from './rig/browser.mjs';
import { demo } from './suites/demo.mjs';
import { drafts } from './suites/drafts.mjs';
import { fragments } from './suites/fragments.mjs';
import { growth } from './suites/growth.mjs';
import { leaks } from './suites/leaks.mjs';
import { live } from './suites/live.mjs';
import { outbox } from './suites/outbox.mjs';
import { peers } from './suites/peers.mjs';
import { react } from './suites/react.mjs';
import { checkSize, size } from './suites/size.mjs';
import { storage } from './suites/storage.mjs';

const SUITES = { peers, size, growth, live, react, fragments, drafts, storage, demo, outbox, leaks };

const { values: options } = parseArgs({
  options: {
    suites: { type: 'string', default: Object.keys(SUITES).join() },
    workloads: { type: 'string' },
    size: { type: 'string', default: '10000' },
    rounds: { type: 'string', default: '7' },
    cold: { type: 'boolean' },
    'check-size': { type: 'boolean' },
    differential: { type: 'boolean' },
  },
});

const mapValues = (object, convert) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, convert(value)]));

async function runSuites(names) {
  const unknown = names.find((name) => !Object.hasOwn(SUITES, name));
  if (unknown) throw new Error(`There is no suite "${unknown}". The suites are ${Object.keys(SUITES).join(', ')}.`);
  const settings = {
    workloads: options.workloads?.split(','),
    size: Number(options.size),
    rounds: Number(options.rounds),
    cold: options.cold,
  };
  const browser = await launch();
  try {
    for (const name of names) {
      const table = await SUITES[name](browser, settings);
      console.log(name);
      console.table(mapValues(table, (row) => mapValues(row, (value) => Number(value.toPrecision(3)))));
    }
  } finally {
    await browser.close();
  }
}

execSync('npm run --silent build', { cwd: new URL('..', import.meta.url), stdio: 'inherit' });
if (options['check-size']) process.exitCode = (await checkSize()) ? 0 : 1;
else if (options.differential) await import('./differential/run.mjs');
else await runSuites(options.suites.split(','));
