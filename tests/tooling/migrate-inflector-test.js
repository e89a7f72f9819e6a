import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { migrate } from '../../dist/tooling/migrate/index.js';
import { assertLines } from './support/assert-lines.js';
import { makeApp, manifest } from './support/make-app.js';

const EMBER_DATA = { 'ember-data': '~5.3.0', 'ember-source': '~5.12.0' };
const addon = (name, range, section = 'dependencies') =>
  JSON.stringify({ name, keywords: ['ember-addon'], [section]: { 'ember-inflector': range } });

/** Migrates the app in a folder, and gives its range of ember-inflector and what is left to do. */
function move(files, folder = '') {
  const path = join(folder, 'package.json');
  const repository = makeApp({ [path]: manifest(EMBER_DATA), ...files });
  const { findings } = migrate(join(repository.root, folder), { write: true });
  assert.deepEqual(migrate(join(repository.root, folder)).changes, []);
  return {
    range: JSON.parse(repository.read(path)).devDependencies['ember-inflector'],
    todo: findings.map(({ isFatal, message }) => (isFatal ? `fatal: ${message}` : message)),
  };
}

for (const pin of [
  { overrides: { 'ember-inflector': '5.0.2' } },
  { overrides: { 'ember-inflector': { '.': '5.0.2' } } },
  { resolutions: { '**/ember-inflector': '5.0.2' } },
  { pnpm: { overrides: { 'ember-inflector@>=4': '5.0.2' } } },
]) {
  test(`takes the version of ${JSON.stringify(pin)}, in the app or in its workspace`, () => {
    assert.deepEqual(move({ 'package.json': manifest(EMBER_DATA, pin) }), { range: '5.0.2', todo: [] });
    const root = JSON.stringify({ workspaces: ['apps/*'], ...pin });
    assert.equal(move({ 'package.json': root }, 'apps/shop').range, '5.0.2');
  });
}

test('takes the pin of pnpm-workspace.yaml', () => {
  const yaml = "packages:\n  # all\n  - 'apps/**'\n\noverrides:\n  a: 1\n  'ember-inflector': ^5.0.2 # why\nother: 1\n";
  assert.equal(move({ 'pnpm-workspace.yaml': yaml }, 'apps/web/shop').range, '^5.0.2');
});

test('not a pin that holds only below another package, or in a workspace that the app is not in', () => {
  const nested = { overrides: { a: { 'ember-inflector': '5.0.2' } }, resolutions: { 'a/ember-inflector': '5.0.2' } };
  assert.equal(move({ 'package.json': manifest(EMBER_DATA, nested) }).range, '^6.0.0');
  const root = JSON.stringify({ workspaces: ['apps/*', '!apps/shop'], overrides: { 'ember-inflector': '5.0.2' } });
  assert.equal(move({ 'package.json': root }, 'apps/shop').range, '^6.0.0');
});

test('a pin that is too old is fatal', () => {
  const { todo } = move({ 'package.json': manifest(EMBER_DATA, { resolutions: { 'ember-inflector': '3.0.1' } }) });
  assertLines(todo, /^fatal: An override pins ember-inflector to 3.0.1/);
});

for (const [range, expected] of [
  ['^5.0.1', '^5.0.1'],
  ['^4.0.2 || ^5.0.1', '^5.0.1'],
  ['>=4', '^6.0.0'],
  ['catalog:', 'catalog:'],
]) {
  test(`beside a package of the workspace on ${range}, installed or not, it takes ${expected}`, () => {
    const files = { 'pnpm-workspace.yaml': "packages: ['packages/*']", 'packages/a/package.json': addon('a', range) };
    assert.deepEqual(move(files, 'packages/shop'), { range: expected, todo: [] });
  });
}

test("takes what the installed addons can share, but not Ember Data's wish or a wish for development", () => {
  const files = {
    'package.json': manifest({ ...EMBER_DATA, a: '*', b: '*', c: '*' }),
    'node_modules/ember-data/package.json': addon('ember-data', '^5.0.0'),
    'node_modules/a/package.json': addon('a', '^3.0.0 || ^4.0.2 || ^5.0.0'),
    'node_modules/b/package.json': addon('b', '^4.0.2', 'peerDependencies'),
    'node_modules/c/package.json': addon('c', '^5.0.0', 'devDependencies'),
  };
  assert.equal(move(files).range, '^4.0.2');
});

test('ranges of the workspace that cannot be shared are listed', () => {
  const files = {
    'package.json': JSON.stringify({ workspaces: { packages: ['*'] } }),
    'common/package.json': addon('common', '^5.0.1'),
    'shop/package.json': manifest({ ...EMBER_DATA, 'ember-inflector': '^6.0.0' }),
  };
  assertLines(
    move(files, 'shop').todo,
    /^common asks for ember-inflector \^5.0.1, and this package for \^6.0.0.* two copies/,
  );
});

test('the other packages that it adds keep to their pins too', () => {
  const overrides = { 'ember-auto-import': '2.7.4', webpack: '5.88.0' };
  const app = makeApp({ 'package.json': manifest({ ...EMBER_DATA, 'ember-cli': '*' }, { overrides }) });
  migrate(app.root, { write: true });
  const { webpack, 'ember-auto-import': autoImport } = JSON.parse(app.read('package.json')).devDependencies;
  assert.deepEqual([autoImport, webpack], ['2.7.4', '5.88.0']);
});

const at = (version) => JSON.stringify({ name: 'ember-inflector', version });

test('keeps the major version that is installed, or the oldest that will do', () => {
  for (const [version, range] of Object.entries({ '4.0.2': '^4.0.2', '5.0.2': '^5.0.2', '3.0.1': '^4.0.2' })) {
    assert.equal(move({ 'node_modules/ember-inflector/package.json': at(version) }).range, range);
  }
});

test("Ember Data's own copy counts, before one that came as another package's peer", () => {
  const files = {
    'node_modules/ember-data/package.json': JSON.stringify({ name: 'ember-data', version: '5.3.0' }),
    'node_modules/ember-data/node_modules/ember-inflector/package.json': at('4.0.3'),
    'node_modules/ember-inflector/package.json': at('6.0.0'),
  };
  assert.equal(move(files).range, '^4.0.3');
});

for (const [file, text] of [
  [
    'package-lock.json',
    JSON.stringify({ packages: { 'node_modules/ember-inflector': { version: '4.0.3' } } }, null, 2),
  ],
  ['pnpm-lock.yaml', 'packages:\n\n  ember-inflector@4.0.3:\n    engines: {}\n'],
  ['yarn.lock', '"ember-inflector@^2.0.0 || ^4.0.2", ember-inflector@^4.0.2:\n  version "4.0.3"\n'],
  ['yarn.lock', '"ember-inflector@npm:^4.0.2":\n  version: 4.0.3\n'],
]) {
  test(`before an install, it keeps that of ${file}`, () => assert.equal(move({ [file]: text }).range, '^4.0.3'));
}
