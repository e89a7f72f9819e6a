// Each part takes an optional filter, prints as it goes, and gives `{ passed, failed }`.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { binOf, node, root } from './run.mjs';

function nodeTests(folder, filter = '') {
  const all = readdirSync(join(root, folder), { recursive: true })
    .filter((file) => file.endsWith('-test.js') && !/(^|[\\/])(fixtures|node_modules)[\\/]/.test(file))
    .map((file) => join(folder, file));
  if (!all.length) throw new Error(`${folder} has no *-test.js file.`);
  const named = all.filter((file) => file.includes(filter));

  const report = join(root, 'tmp/node-tests.tap');
  mkdirSync(join(root, 'tmp'), { recursive: true });
  writeFileSync(report, '');
  const succeeded = node([
    '--test',
    ...['--test-reporter=spec', '--test-reporter-destination=stdout'],
    ...['--test-reporter=tap', `--test-reporter-destination=${report}`],
    ...(named.length ? named : [`--test-name-pattern=${filter}`, ...all]),
  ]);

  const tap = readFileSync(report, 'utf8');
  const total = (name) => Number(new RegExp(`^# ${name} (\\d+)$`, 'm').exec(tap)?.[1] ?? 0);
  // A runner that crashed has counted no failure.
  return { passed: total('pass'), failed: Math.max(total('fail') + total('cancelled'), succeeded ? 0 : 1) };
}

function typeTests() {
  // One registry would reach every file of a project, so each way to use the types has its own.
  const projects = readdirSync(join(root, 'tests/types')).filter((file) => file.startsWith('tsconfig'));
  const passed = projects.filter((file) => node([binOf('typescript', 'tsc'), '-p', join('tests/types', file)])).length;
  return { passed, failed: projects.length - passed };
}

// Imported late, because it needs the dependencies to be installed.
const testsIn = (browser) => async (filter) => (await import('./browser-tests.mjs')).browserTests(browser, filter);

async function demoTests(filter) {
  (await import('./demo.mjs')).buildDemo('production');
  return nodeTests('tests/demo', filter);
}

function storageTests(browser) {
  return (filter) => {
    process.env.LARDER_BROWSER = browser;
    return nodeTests('tests/storage', filter);
  };
}

export const parts = {
  node: (filter) => nodeTests('tests/node', filter),
  tooling: (filter) => nodeTests('tests/tooling', filter),
  package: (filter) => nodeTests('tests/package', filter),
  types: typeTests,
  browser: testsIn('Chromium'),
  demo: demoTests,
  storage: storageTests('Chromium'),
  examples: (filter) => nodeTests('tests/examples', filter),
  firefox: testsIn('Firefox'),
  'firefox-storage': storageTests('Firefox'),
};

/** These run only when asked for: not everyone has Firefox, and the examples install three frameworks. */
export const defaultParts = Object.keys(parts).filter((name) => !/^(firefox|examples)/.test(name));
