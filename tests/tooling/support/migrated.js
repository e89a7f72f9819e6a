import assert from 'node:assert/strict';
import { migrate } from '../../../dist/tooling/migrate/index.js';
import { makeApp, manifest } from './make-app.js';

export const onEmberData = (version, others) =>
  manifest({ 'ember-data': `~${version}.0`, 'ember-source': `~${version}.0`, ...others });

/** Migrates an app with these files, and holds every such run to leaving nothing for a second one. */
export function migrated(files) {
  const app = makeApp({
    'package.json': onEmberData('5.3'),
    'app/app.js': "import Application from '@ember/application';\n\nexport default class App extends Application {}\n",
    ...files,
  });
  const result = migrate(app.root, { write: true });
  assert.deepEqual(migrate(app.root).changes, [], 'a second run changes nothing');
  return { ...app, ...result, todo: result.findings.map(({ path, line, message }) => `${path}:${line} ${message}`) };
}

/** Asserts what becomes of one file. */
export function assertRewrite(path, before, after, others) {
  assert.equal(migrated({ ...others, [path]: before }).read(path), after);
}
