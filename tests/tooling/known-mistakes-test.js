import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build } from 'vite';
import checkModels from '../../dist/tooling/vite.js';
import { assertLines } from './support/assert-lines.js';
import { manifest, model } from './support/make-app.js';
import { migrated } from './support/migrated.js';

const WRONG = "@belongsTo('ghost') author;\n  @hasMany spirits;";
const files = { 'index.html': '', 'app/models/post.js': model(WRONG) };

/** Gives the warnings of a build. */
async function buildApp({ root }) {
  const warnings = [];
  const customLogger = { info() {}, error() {}, warn: (text) => warnings.push(text) };
  await build({ root, configFile: false, logLevel: 'silent', customLogger, plugins: [checkModels()] });
  return warnings.filter((text) => text.startsWith('app/'));
}

test('the mistakes that an app had on Ember Data are warnings, until they are mended', async () => {
  const app = migrated(files);
  assertLines(app.notes, /^config\/known-model-mistakes.json lists 2 mistakes/);
  assert.deepEqual(
    app.findings.map(({ isFatal }) => isFatal),
    [false, false],
  );
  assertLines(await buildApp(app), /post.js:4:14 warning: post.author/, /post.js:5:12 warning: post.spirits/);
  assert.equal(app.larder(['check']).status, 0);

  app.write('app/models/ghost.js', model());
  app.write('app/models/spirit.js', model());
  assert.deepEqual(await buildApp(app), []);
});

test('a mistake that is made after the move is an error, in a listed field too', async () => {
  const app = migrated(files);
  app.write('app/models/post.js', model(`${WRONG} @attr('strng') title;`));
  await assert.rejects(buildApp(app), /post.title/);
  assert.match(app.larder(['migrate', '--write']).stdout, /fatal: .*post.title[^]*Nothing to change/);

  app.write('app/models/post.js', model("@belongsTo('usre') author;"));
  await assert.rejects(buildApp(app), /"usre"/);
});

test('no list is made for an app with sound models, or one that was never on Ember Data', () => {
  const paths = (more) => migrated({ ...files, ...more }).changes.map(({ path }) => path);
  assert.deepEqual(paths({ 'app/models/post.js': model() }), ['package.json']);
  assert.deepEqual(paths({ 'package.json': manifest({ 'ember-larder': '*' }) }), ['package.json']);
});

test('a list that is broken is named', () => {
  const app = migrated(files);
  app.write('config/known-model-mistakes.json', '{');
  for (const command of ['check', 'migrate']) {
    assert.match(app.larder([command]).stderr, /known-model-mistakes.json is not valid JSON/);
  }
});

for (const path of ['tests/unit/a-test.js', 'mirage/config.js', 'lib/extra/addon/a.js']) {
  test(`a .reopen() in ${path}, which the check does not read, hides none of them`, () => {
    const app = migrated({
      'app/models/post.js': model("@belongsTo('user', { inverse: 'posts' }) author;"),
      'app/models/user.js': model(),
      [path]: "owner.lookup('router:main').reopen({});",
    });

    assertLines(app.notes, /lists 1 mistake/);
    assert.equal(app.larder(['check']).status, 0);
  });
}
