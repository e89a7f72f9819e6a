import fc from 'fast-check';
import assert from 'node:assert/strict';
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { migrate } from '../../dist/tooling/migrate/index.js';
import { assertLines } from './support/assert-lines.js';
import { makeApp } from './support/make-app.js';
import { assertRewrite, migrated, onEmberData } from './support/migrated.js';

const OLD = "import Store from '@ember-data/store';\n";
const NEW = "import Store from 'ember-larder/store';\n";

test('quotes, semicolons, line ends, a byte-order mark and all other text stay as they are', () => {
  const style = fc.record({
    mark: fc.constantFrom('', '\uFEFF'),
    newline: fc.constantFrom('\n', '\r\n'),
    quote: fc.constantFrom("'", '"'),
    semicolon: fc.constantFrom('', ';'),
    comment: fc.string({ unit: fc.constantFrom('é', '😀', '\t', ' ', "'", 'DS.attr', '$&') }),
    extension: fc.constantFrom('js', 'ts', 'gjs', 'gts'),
    isEnded: fc.boolean(),
  });
  const holds = ({ mark, newline, quote, semicolon, comment, extension, isEnded }) => {
    const file = (clause, from, use) =>
      mark +
      [
        `// ${comment}`,
        `import ${clause} from ${quote}${from}${quote}${semicolon}`,
        '',
        `f(  ${use} ) /* ${comment} */`,
      ]
        .concat(isEnded ? [''] : [])
        .join(newline);
    assertRewrite(
      `app/a.${extension}`,
      file('DS', 'ember-data', 'DS.Store'),
      file('Store', 'ember-larder/store', 'Store'),
    );
  };
  fc.assert(fc.property(style, holds), { seed: 1, numRuns: 40 });
});

test('so do bytes that are not UTF-8, and the mode', () => {
  const bytes = (code) => Buffer.from(`// café\n${code}`, 'latin1');
  const { root } = makeApp({ 'app/a.js': bytes(OLD) });
  const path = join(root, 'app/a.js');
  chmodSync(path, 0o750);
  const { mode } = statSync(path);
  migrate(root, { write: true });

  assert.deepEqual(readFileSync(path), bytes(NEW));
  assert.equal(statSync(path).mode, mode);
});

test('a file that does not parse is named and left alone, and the others move', () => {
  const files = { 'app/a.js': `${OLD}\nclass {`, 'app/b.gjs': `${OLD}<template>`, 'app/c.js': OLD };
  const app = migrated(files);

  assert.deepEqual(Object.keys(files).map(app.read), [files['app/a.js'], files['app/b.gjs'], NEW]);
  assertLines(app.todo, /^app\/a.js:3 This file could not be parsed/, /^app\/b.gjs:\d This file could not be parsed/);
});

test('a link stays a link, and a file outside the app is not touched', () => {
  const outside = makeApp({ 'shared.js': OLD });
  const { root } = makeApp({ 'app/a.js': OLD });
  symlinkSync(join(outside.root, 'shared.js'), join(root, 'app/b.js'));
  const { findings } = migrate(root, { write: true });

  assert.ok(lstatSync(join(root, 'app/b.js')).isSymbolicLink());
  assert.equal(outside.read('shared.js'), OLD);
  assertLines(
    findings.map(({ path, message }) => `${path} ${message}`),
    /^app\/b.js This is a link/,
  );
});

test('if one file cannot be written, none is changed and nothing is left behind', () => {
  // There is no room in this name for the ending of its draft.
  const app = makeApp({ 'package.json': onEmberData('5.3'), 'app/a.js': OLD, [`app/${'z'.repeat(250)}.js`]: OLD });
  const before = app.snapshot();

  assert.throws(() => migrate(app.root, { write: true }), /No file was changed, as one could not be written/);
  assert.deepEqual(app.snapshot(), before);
});
