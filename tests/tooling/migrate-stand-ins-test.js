import assert from 'node:assert/strict';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { buildSync } from 'esbuild';
import { STAND_IN_NAMES } from '../../dist/tooling/migrate/addons/stand-in-modules.js';
import { migrate } from '../../dist/tooling/migrate/index.js';
import { assertLines } from './support/assert-lines.js';
import { installed } from './support/installed.js';
import { makeApp, manifest, PACKAGE } from './support/make-app.js';
import { migrated, onEmberData } from './support/migrated.js';

const FOLDER = 'vendor/ember-data-stand-ins';
const ALL = ['@ember-data/adapter', '@ember-data/model', '@ember-data/serializer', '@ember-data/store', 'ember-data'];
const IMPORTS_MODEL = { 'addon/index.js': "import Model from '@ember-data/model';\nexport default Model.extend();" };

const withAddon = (files, addonManifest, others) =>
  migrated({
    'package.json': onEmberData('4.12', { extra: '*' }),
    ...installed('extra', files, addonManifest),
    ...others,
  });
const manifestOf = (app, folder = '.') => JSON.parse(app.read(`${folder}/package.json`));
const standInsOf = (app) =>
  Object.entries(manifestOf(app).devDependencies)
    .filter(([name, range]) => range === `file:./${FOLDER}/${name}`)
    .map(([name]) => name);

const NEEDS = {
  'an import, with Ember Data only among its devDependencies': [
    IMPORTS_MODEL,
    { devDependencies: { 'ember-data': '*' } },
  ],
  'a re-export into the app': [{ 'app/adapters/a.js': "export { default } from 'ember-data/adapters/rest';" }],
  'test support': [{ 'addon-test-support/a.js': "import DS from 'ember-data';\nDS.PromiseArray.create();" }],
  'a v2 build': [{ 'dist/a.js': "import Store from '@ember-data/store';" }, { 'ember-addon': { version: 2 } }],
  'a macro': [{ 'addon/a.js': "export const has = dependencySatisfies('ember-data', '*');" }],
  'require.has': [{ 'addon/a.js': "export const has = require.has('@ember-data/model');" }],
  'a version check': [{ 'addon/a.js': '', 'index.js': "new VersionChecker(this).for('ember-data');" }],
  "an initializer's order": [{ 'app/initializers/a.js': "export default { name: 'a', after: ['ember-data'] };" }],
};
for (const [way, [files, addonManifest]] of Object.entries(NEEDS)) {
  test(`an addon gets stand-ins for ${way}`, () => {
    const app = withAddon(files, addonManifest);
    assert.deepEqual(standInsOf(app), ALL);
    assert.deepEqual(app.todo, []);
    assert.match(app.notes.join('\n'), /ember-data-stand-ins .* extra\./);
  });
}

const NEEDS_NONE = {
  'a comment': [{ 'addon/a.js': "// import Model from '@ember-data/model';" }],
  types: [{ 'addon/a.ts': "import Model from '@ember-data/model';\nexport let a: Model;" }],
  'its own tests and blueprints': [
    { 'addon/a.js': '', 'tests/a.js': "import 'ember-data';", 'blueprints/a.js': "import 'ember-data';" },
  ],
  'a manifest alone': [
    { 'addon/a.js': '' },
    {
      devDependencies: { 'ember-data': '*' },
      peerDependencies: { 'ember-data': '*' },
      peerDependenciesMeta: { 'ember-data': { optional: true } },
    },
  ],
  'a build tool that asks for its version': [{ 'index.js': "new VersionChecker(this).for('ember-data');" }],
};
for (const [way, [files, addonManifest]] of Object.entries(NEEDS_NONE)) {
  test(`nothing is added for ${way}`, () => {
    const app = withAddon(files, addonManifest);
    assert.doesNotMatch(app.read('package.json'), /ember-data/);
    assert.ok(!existsSync(join(app.root, 'vendor')));
    assert.deepEqual(app.todo, []);
  });
}

test("an addon's addon, and a plain package that the app imports, are read too", () => {
  const nested = withAddon({}, { dependencies: { inner: '*' } }, installed('inner', IMPORTS_MODEL));
  assert.deepEqual(standInsOf(nested), ALL);

  const library = [{ 'models.js': IMPORTS_MODEL['addon/index.js'] }, { keywords: [] }];
  assert.deepEqual(standInsOf(withAddon(...library, { 'app/a.js': "import a from 'extra/models';\na();" })), ALL);
  assert.deepEqual(standInsOf(withAddon(...library)), []);
});

test('stand-ins have the version that was installed, and keep it once Ember Data is gone', () => {
  const app = withAddon(IMPORTS_MODEL, {}, installed('ember-data', {}, { version: '4.12.8' }));
  for (const name of ALL) assert.equal(manifestOf(app, `${FOLDER}/${name}`).version, '4.12.8');

  rmSync(join(app.root, 'node_modules/ember-data'), { recursive: true });
  assert.deepEqual(migrate(app.root).changes, []);
});

test('a peer that no code imports gets an empty package, so that the real one is not installed', () => {
  const app = withAddon({ 'addon/a.js': '' }, { peerDependencies: { 'ember-data': '>= 4' } });
  assert.deepEqual(standInsOf(app), ['ember-data']);
  assert.deepEqual(
    Object.keys(app.snapshot()).filter((path) => path.startsWith('vendor')),
    [`${FOLDER}/ember-data/package.json`],
  );
  assert.equal(manifestOf(app, `${FOLDER}/ember-data`).keywords, undefined);
});

test("an addon's own dependency on Ember Data is overridden, as each package manager wants", () => {
  const moved = (lockFile) =>
    manifestOf(withAddon(IMPORTS_MODEL, { dependencies: { 'ember-data': '^3' } }, { [lockFile]: '' }));
  const path = { 'ember-data': `file:./${FOLDER}/ember-data` };

  assert.deepEqual(moved('package-lock.json').overrides, { 'ember-data': '$ember-data' });
  assert.deepEqual(moved('pnpm-lock.yaml').pnpm.overrides, path);
  assert.deepEqual(moved('yarn.lock').resolutions, path);
});

test('an addon that is added after the move gets its stand-ins from another run', () => {
  const app = makeApp({
    'package.json': manifest({
      'ember-inflector': '^6.0.0',
      'ember-larder': '^1.0.0',
      'ember-source': '~6.12.0',
      extra: '*',
    }),
    ...installed('extra', IMPORTS_MODEL),
  });
  migrate(app.root, { write: true });
  assert.deepEqual(standInsOf(app), ALL);
});

test('Mirage needs stand-ins only for applyEmberDataSerializers, and then keeps its own discovery', () => {
  const moved = (config) =>
    migrated({
      'package.json': onEmberData('5.3', { 'ember-cli-mirage': '*', miragejs: '*' }),
      ...installed('ember-cli-mirage', NEEDS['a macro'][0]),
      'mirage/config.js': config,
    });
  const discovery = "import { discoverEmberDataModels } from 'ember-cli-mirage';\ndiscoverEmberDataModels();\n";
  assert.deepEqual(standInsOf(moved(discovery)), []);

  const both = `${discovery}import { applyEmberDataSerializers } from 'ember-cli-mirage';\napplyEmberDataSerializers();\n`;
  const app = moved(both);
  assert.deepEqual(standInsOf(app), ALL);
  assert.equal(app.read('mirage/config.js'), both);
  assertLines(app.todo);
});

for (const version of ['4.12', '5.3']) {
  test(`every module of the stand-ins for ${version} links to the package, and has the names that are promised`, () => {
    const files = { 'addon/a.js': "import 'active-model-adapter';\nimport 'ember-data-model-fragments';" };
    const app = withAddon(files, {}, { 'package.json': onEmberData(version, { extra: '*' }) });
    app.installLarder();

    const { metafile } = buildSync({
      absWorkingDir: app.root,
      entryPoints: Object.keys(app.snapshot()).filter((path) => /^vendor\/(?!.*\/app\/).*\.js$/.test(path)),
      nodePaths: [join(PACKAGE, 'node_modules')],
      external: ['@ember/*', '@glimmer/*'],
      ...{ bundle: true, splitting: true, format: 'esm', outdir: 'out', write: false, metafile: true },
    });
    const exportsOf = (path) => metafile.outputs[`out/${path}`].exports.toSorted();
    assert.deepEqual(exportsOf('ember-data/index.js'), [...STAND_IN_NAMES, 'default'].sort());
    assert.ok(exportsOf('ember-data-model-fragments/attributes.js').includes('fragmentArray'));
    assert.deepEqual(exportsOf('active-model-adapter/index.js'), [
      'ActiveModelAdapter',
      'ActiveModelSerializer',
      'default',
    ]);
  });
}

test('an addon that asks for ember-data-model-fragments finds it, if the app had it', () => {
  const name = 'ember-data-model-fragments';
  const files = { 'addon/a.js': `if (dependencySatisfies('${name}', '*')) importSync('${name}/array/fragment');` };
  const app = withAddon(files, {}, { 'package.json': onEmberData('4.6', { extra: '*', [name]: '^5.0.0' }) });

  assert.deepEqual([standInsOf(app), manifestOf(app, `${FOLDER}/${name}`).version], [[...ALL, name], '5.0.0']);
  assertLines(app.todo);
  assert.ok(!standInsOf(withAddon(files)).includes(name));
});
