// Installs the package in newly generated apps, and uses it there. See docs/hosts.md.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { launchBrowser } from '../../scripts/support/launch-browser.mjs';
import { fail } from '../../scripts/support/run.mjs';
import { hosts } from './hosts.mjs';
import { addSuite } from './steps/add-suite.mjs';
import { checkDocsTypes } from './steps/check-docs-types.mjs';
import { checkProduction } from './steps/check-production.mjs';
import { installLarder } from './steps/install-larder.mjs';
import {
  moveWithAddons,
  runAddonTests,
  startWithAddons,
  switchToEmbroider,
  useAddonInProduction,
} from './steps/move-addons.mjs';
import { renderInFastBoot } from './steps/render-in-fastboot.mjs';
import { runGenerators } from './steps/run-generators.mjs';
import { runSuite } from './steps/run-suite.mjs';
import { App } from './support/app.mjs';
import { renewLock } from './support/locks.mjs';
import { sourcesIn } from './support/sources.mjs';

const USAGE = `Usage: npm run test:hosts -- [--locked | --renew] [--keep <folder>] [host...]\nHosts: ${Object.keys(hosts).join(', ')}`;
const OPTIONS = { keep: { type: 'string' }, locked: { type: 'boolean' }, renew: { type: 'boolean' } };

function readArguments() {
  try {
    const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
    const unknown = positionals.find((name) => !Object.hasOwn(hosts, name));
    if (unknown) throw new Error(`There is no host named "${unknown}".`);

    const eligible = Object.keys(hosts).filter((name) => hosts[name].locked || !(values.locked || values.renew));
    const unlocked = positionals.find((name) => !eligible.includes(name));
    if (unlocked) throw new Error(`The host "${unlocked}" is not locked.`);
    return { ...values, names: positionals.length ? positionals : eligible };
  } catch ({ message }) {
    fail(`${message}\n${USAGE}`);
  }
}

const { keep, locked, renew, names } = readArguments();
const browser = await launchBrowser();
const folder = keep ? resolve(keep) : mkdtempSync(join(tmpdir(), 'larder-hosts-'));
const sources = sourcesIn(folder);
const counts = { passed: 0, failed: 0 };

async function step(title, run) {
  const page = await browser.newPage();
  try {
    const note = await run(page);
    console.log(`✔ ${title}${note ? ` (${note})` : ''}`);
    counts.passed++;
    return true;
  } catch (error) {
    console.log(`✖ ${title}\n${error.message.replace(/^/gm, '    ')}`);
    counts.failed++;
    return false;
  } finally {
    await page.close();
  }
}

async function moveHost(name) {
  const app = new App(join(folder, name), hosts[name]);
  if (!(await step(`${name}: new app`, () => startWithAddons(app, sources)))) return;
  // CI has no time for the builds that prove the tests themselves, that minify, or that use Embroider. And some of
  // the addons fail on Ember Data 5.
  const hasBaseline = !locked && app.versionOf('ember-data').startsWith('4.');
  if (hasBaseline) await step(`${name}: addons on Ember Data`, (page) => runAddonTests(app, page));
  if (!(await step(`${name}: larder migrate`, () => moveWithAddons(app, sources)))) return;
  await step(`${name}: addons on Larder`, (page) => runAddonTests(app, page));
  if (!locked) await step(`${name}: production build`, (page) => useAddonInProduction(app, page));
  if (locked || !app.host.alsoEmbroider) return;

  await step(`${name}: addons on Larder, built by Embroider`, (page) => {
    switchToEmbroider(app);
    return runAddonTests(app, page);
  });
}

async function testHost(name) {
  if (hosts[name].addons) return moveHost(name);
  const app = new App(join(folder, name), hosts[name]);
  if (!(await step(`${name}: ember install`, () => installLarder(app, sources)))) return;
  await step(`${name}: generators`, () => runGenerators(app));
  if (app.extension === 'ts') await step(`${name}: the manual's types`, () => checkDocsTypes(app));

  await step(`${name}: acceptance suite`, (page) => {
    addSuite(app);
    return runSuite(app, page);
  });
  await step(`${name}: production build`, (page) => checkProduction(app, page));
  if (app.has('node_modules/fastboot')) await step(`${name}: FastBoot`, (page) => renderInFastBoot(app, page));
}

function renewHost(name) {
  const app = new App(join(folder, name), hosts[name]);
  return step(`${name}: new lock`, async () => renewLock(app, await sources.tarball()));
}

try {
  mkdirSync(folder, { recursive: true });
  for (const name of names) await (renew ? renewHost(name) : testHost(name));
} finally {
  await browser.close();
  if (!keep) rmSync(folder, { recursive: true, force: true });
}

console.log(`${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed ? 1 : 0;
