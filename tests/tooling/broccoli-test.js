import broccoli from 'broccoli';
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join, relative } from 'node:path';
import { test } from 'node:test';
import CheckModels from '../../dist/tooling/broccoli.js';
import { makeApp, model, PACKAGE } from './support/make-app.js';

function builderOf(t, { root }, folders = ['app'], warn) {
  const builder = new broccoli.Builder(
    new CheckModels(
      folders.map((name) => join(root, name)),
      { root, warn },
    ),
  );
  t.after(() => builder.cleanup());
  return builder;
}

test("an error keeps ember-cli's contract, and the build recovers when another file mends it", async (t) => {
  const app = makeApp({ 'app/models/post.js': model("@belongsTo('user') author;\n  @hasMany('user') fans;") });
  const builder = builderOf(t, app);

  await assert.rejects(builder.build(), ({ message, broccoliPayload: { originalError: error } }) => {
    assert.match(message, /^app\/models\/post.js:4:14: post.author relates to the model "user".*\(and 1 more\)/);
    assert.equal(error.type, 'Model Error');
    assert.deepEqual(error.location, { file: 'app/models/post.js', line: 4, column: 14 });
    assert.match(error.codeFrame, /post.author[^]*> 4 \|[^]*post.fans[^]*> 5 \|/);
    assert.match(error.stack, /\n\s+at /);
    return true;
  });

  app.write('app/models/user.js', model());
  await builder.build();
  assert.deepEqual(fs.readdirSync(builder.outputPath), []);

  fs.rmSync(join(app.root, 'app/models/user.js'));
  await assert.rejects(builder.build(), /"user", which does not exist/);
});

test('a rebuild reads only the file that changed, and does not repeat a warning', async (t) => {
  const app = makeApp({
    'app/models/post.js': model(),
    'app/models/user.js': model(),
    'app/adapters/users.js': 'export default class {}',
  });
  const warnings = [];
  const builder = builderOf(t, app, ['app'], (text) => warnings.push(text));
  await builder.build();

  app.write('app/models/user.js', model('@attr name;'));
  const { mock } = t.mock.method(fs, 'readFileSync');
  syncBuiltinESMExports();
  await builder.build();
  const read = mock.calls.map((call) => relative(app.root, String(call.arguments[0])));
  mock.restore();
  syncBuiltinESMExports();

  assert.deepEqual(
    read.filter((path) => path.startsWith('app')),
    [join('app/models/user.js')],
  );
  assert.equal(warnings.length, 1);
});

test('several trees are one app, in which the later file wins', async (t) => {
  const app = makeApp({
    'base/models/post.js': model("@attr('nope') title;"),
    'base/models/user.js': model(),
    'app/models/post.js': model('@belongsTo user;'),
  });
  await builderOf(t, app, ['base', 'app']).build();
  await assert.rejects(builderOf(t, app, ['app', 'base']).build(), /"nope"/);
});

test('works in a Brocfile, with require and with import', () => {
  const app = makeApp({
    'Brocfile.js':
      "const CheckModels = require('ember-larder/broccoli');\nmodule.exports = () => new CheckModels('app');",
    'Brocfile.mjs': "import CheckModels from 'ember-larder/broccoli';\nexport default () => new CheckModels('app');",
    'app/models/post.js': model("@attr('nope') title;"),
  });
  app.installLarder();
  const library = `require(${JSON.stringify(join(PACKAGE, 'node_modules/broccoli'))})`;

  for (const script of [
    `${library}.cli(['node', 'broccoli', 'build', 'out'])`,
    // Broccoli's own command cannot load an ES module.
    `import('./Brocfile.mjs').then(({ default: tree }) => new (${library}.Builder)(tree(), { tmpdir: '.' }).build())`,
  ]) {
    const { status, stdout, stderr } = app.node(['-e', script]);
    assert.equal(status, 1);
    assert.match(stdout + stderr, /app\/models\/post.js:4:9/);
  }
});

test('ember-cli gets the check from the addon, unless the config turns it off', () => {
  const treeWith = (settings) => {
    const app = makeApp({
      'package.json': JSON.stringify({ name: 'shop', devDependencies: { 'ember-cli': '*', 'ember-larder': '*' } }),
      'config/environment.js': `module.exports = () => ({ 'ember-larder': ${settings} });`,
    });
    app.installLarder();
    const script = `
      const Project = require(${JSON.stringify(join(PACKAGE, 'node_modules/ember-cli/lib/models/project'))});
      const project = Project.closestSync(process.cwd());
      project.initializeAddons();
      const addon = project.findAddonByName('ember-larder');
      addon.app = { env: 'development', trees: { app: 'app' } };
      console.log(String(addon.treeForPublic()));`;
    const { stdout, stderr } = app.node(['-e', script]);
    return stdout.trim() || stderr;
  };
  assert.equal(treeWith('{}'), '[CheckModels: ember-larder]');
  assert.equal(treeWith('{ checkModels: false }'), 'undefined');
});
