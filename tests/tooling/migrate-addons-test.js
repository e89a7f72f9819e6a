import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { migrate } from '../../dist/tooling/migrate/index.js';
import { assertLines } from './support/assert-lines.js';
import { installed } from './support/installed.js';
import { makeApp } from './support/make-app.js';
import { migrated, onEmberData } from './support/migrated.js';

const withAddon = (code) =>
  migrated({ 'package.json': onEmberData('4.12', { extra: '*' }), ...installed('extra', { 'addon/a.js': code }) });
const todoFor = (code) => withAddon(code).todo;

test('an addon that imports what only Ember Data has cannot work, and the place is named', () => {
  assertLines(
    todoFor("import { RecordData } from 'ember-data/-private';\nimport { graphFor } from '@ember-data/graph';"),
    /^package.json:\d+ extra cannot work: it needs RecordData from "ember-data\/-private" \(addon\/a.js:1\), "@ember-data\/graph" \(addon\/a.js:2\)/,
  );
});

test('an addon that reaches for private API fails there', () => {
  assertLines(
    todoFor("import DS from 'ember-data';\nrecord._internalModel;\nthis.store.cache;\nDS.RootState;"),
    /extra will fail .* DS.RootState \(addon\/a.js:4\), _internalModel \(addon\/a.js:2\), store.cache \(addon\/a.js:3\)/,
  );
});

test('an import that cannot be given is fatal, and a private member is not', () => {
  const fatalities = (code) => withAddon(code).findings.map(({ isFatal }) => isFatal);
  assert.deepEqual(fatalities("import '@ember-data/graph';"), [true]);
  assert.deepEqual(fatalities("import 'ember-data';\nrecord._internalModel.id;"), [false]);
});

test('an addon that imports nothing is named if it reaches into a record, and gets no stand-ins', () => {
  const app = withAddon('export const idOf = (record) => record._internalModel.id;');
  assertLines(app.todo, /extra will fail .* _internalModel \(addon\/a.js:1\)/);
  assert.doesNotMatch(app.read('package.json'), /stand-ins/);
  assertLines(todoFor('run._backburner.join(); this.store.cache;'));
});

test('private API that an addon asks for first is no obstacle', () => {
  for (const code of [
    'if (a._internalModel?.send) { a._internalModel.send(); a.store.recordWasInvalid(); } else a.errors.add();',
    'a._internalModel ? a._internalModel.id : a.id;',
    "if (get(a, '_internalModel._relationships')) a._relationships.clear();",
    'a._internalModel && a._internalModel.id;',
  ]) {
    assertLines(todoFor(code));
  }
  for (const code of [
    'if (a._internalModel.isNew) a.save();',
    'if (a._internalModel) a.save(); else a.store._instanceCache.get(a);',
    'if (!a._internalModel) a.store._instanceCache.get(a);',
  ]) {
    assertLines(todoFor(code), /extra will fail/);
  }
});

test('a private method that the stand-ins give may be called, but not overridden', () => {
  const serializer = (body) =>
    `import Base from '@ember-data/serializer/json';\nexport default Base.extend({ ${body} });`;
  assertLines(todoFor(serializer('a() { this._canSerialize(); this._getMappedKey(); }')));
  assertLines(todoFor(serializer('_canSerialize() {}')), /extra will fail .* _canSerialize/);
});

test('a command-line package is not listed for its name', () => {
  const app = migrated({
    'package.json': onEmberData('5.3', { 'ember-data-codemod': '*' }),
    ...installed('ember-data-codemod', { 'cli.js': "rewrite('ember-data');" }, { keywords: [], bin: 'cli.js' }),
  });
  assertLines(app.todo);
  assert.doesNotMatch(app.read('package.json'), /stand-ins/);
});

test('a likely addon that is not installed is said to be unread', () => {
  const app = migrated({ 'package.json': onEmberData('5.3', { 'ember-local-storage': '*', lodash: '*' }) });
  assertLines(app.todo, /ember-local-storage is not installed, so its code was not read/);
});

function workspace(files) {
  const { root } = makeApp({
    'package.json': JSON.stringify({ workspaces: ['packages/*'] }),
    'package-lock.json': '',
    'packages/web/package.json': onEmberData('5.3', { extra: '*' }),
    ...files,
  });
  mkdirSync(join(root, 'node_modules'), { recursive: true });
  return { root, todo: () => migrate(join(root, 'packages/web')).findings.map(({ message }) => message) };
}

test("a workspace's own addon is to be moved too, not replaced", () => {
  const code = { 'addon/a.js': "export { default } from '@ember-data/model';" };
  const { root, todo } = workspace(
    installed('extra', code, { peerDependencies: { 'ember-data': '*' } }, 'packages/extra'),
  );
  symlinkSync(join(root, 'packages/extra'), join(root, 'node_modules/extra'), 'junction');
  assertLines(todo(), /^extra is in your workspace and uses Ember Data. Run this command in ..\/extra too.$/);

  migrate(join(root, 'packages/extra'), { write: true });
  assertLines(todo());
});

test("an override that belongs in the workspace's root is asked for", () => {
  const { todo } = workspace(installed('extra', { 'addon/a.js': '' }, { dependencies: { 'ember-data': '*' } }));
  assertLines(todo(), /extra installs its own ember-data. In "overrides" of the workspace's root/);
});

test('an override that Ember Data 3.28 no longer called is no obstacle', () => {
  assertLines(todoFor("import S from '@ember-data/serializer/json';\nS.extend({ _shouldSerializeHasMany() {} });"));
});

test('before an install, the packages of the workspace that an app depends on are read where they are', () => {
  const member = (name, files, dependencies) => installed(name, files, { dependencies }, `packages/${name}`);
  const { todo } = workspace({
    ...member('extra', { 'addon/a.js': '' }, { api: 'workspace:*', 'ember-data-storefront': '*' }),
    ...member('api', { 'addon/a.js': "import '@ember-data/graph';" }, { extra: '*' }),
    ...member('unrelated', { 'addon/a.js': "import '@ember-data/graph';" }),
  });

  assertLines(
    todo(),
    /^api is in your workspace and uses Ember Data. Run this command in ..\/api too.$/,
    /^ember-data-storefront is not installed/,
  );
});
