// Every example must parse, and import only what the package exports. One that needs no Ember also runs, with `store`,
// `project` and `task` at hand. One that starts with a path such as `// app/models/task.js` joins the store for the
// rest of its section.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { JSONSerializer, RESTAdapter, Store } from '../../../dist/core/index.js';
import { seed, startBackend } from './support/backend.js';
import { compile, entryOf, syntaxOf, withoutEmber } from './support/compile.js';
import { pages } from './support/pages.js';

const APP_FILE = /^\/\/ app\/(models|adapters|serializers|transforms)\/(.+)\.js\n/;
/** What only a browser test or a configuration file has. */
const NEEDS_HOST = /^this\.|^ENV\[|\bmodule\.exports\b|\brequire\(/m;

const importsOf = ({ code, language }) => syntaxOf(code, language).body.filter((node) => node.source);

const canRun = (example) =>
  example.language === 'js' &&
  !NEEDS_HOST.test(example.code) &&
  importsOf(example).every(({ source }) => withoutEmber(source.value));

function exportsOf(url) {
  const code = readFileSync(url, 'utf8');
  return syntaxOf(code.replace(/^export declare /gm, 'export ').replace(/const (\w+):/g, 'let $1:'), 'ts').body.flatMap(
    ({ type, specifiers = [], declaration, source }) => {
      if (type === 'ExportAllDeclaration') return exportsOf(new URL(source.value.replace(/ts$/, 'd.ts'), url));
      if (type === 'ExportDefaultDeclaration') return 'default';
      if (type !== 'ExportNamedDeclaration') return [];
      const declared = declaration?.declarations ?? (declaration ? [declaration] : []);
      return [...specifiers.map(({ exported }) => exported.name), ...declared.map(({ id }) => id.name)];
    },
  );
}

function checkImports(example) {
  for (const { source, specifiers } of importsOf(example)) {
    if (!source.value.startsWith('ember-larder')) continue;
    const names = exportsOf(entryOf(source.value, example.language.endsWith('ts') ? 'types' : 'default').url);
    for (const { type, imported, local } of specifiers) {
      const name = type === 'ImportDefaultSpecifier' ? 'default' : (imported ?? local).name;
      assert.ok(names.includes(name), `${source.value} does not export ${name}`);
    }
  }
}

async function run(t, example, appFiles) {
  const log = await startBackend(t);
  t.mock.method(console, 'warn', () => {});
  globalThis.example = {
    ApplicationAdapter: RESTAdapter,
    equal: assert.deepEqual,
    forget: () => log.splice(0),
    sent(line, body) {
      assert.deepEqual(
        log.map((request) => request.line),
        line === 'no request' ? [] : [line],
      );
      if (body) assert.deepEqual(JSON.parse(log[0].body), body);
    },
  };

  const app = { models: {}, adapters: { application: RESTAdapter }, serializers: {}, transforms: {} };
  app.serializers.application = JSONSerializer;
  for (const { code } of appFiles) {
    const [, kind, name] = APP_FILE.exec(code);
    app[kind][name] = (await import(compile(code))).default;
  }
  const store = new Store(app);
  t.after(() => store.destroy());

  // The seed is in the default format, whatever serializers the section has.
  const seeder = JSONSerializer.create({ store });
  const load = (name) => seed()[`${name}s`].map((hash) => store.push(seeder.normalize(store.modelFor(name), hash)));
  Object.assign(globalThis, { store, project: load('project')[0], task: load('task')[0] });
  await import(compile(example.code));
}

const isAppFile = (example) => APP_FILE.test(example.code) && canRun(example);
const appFilesOf = (examples, heading) => examples.filter(({ section }) => section === heading).filter(isAppFile);
const models = appFilesOf(pages.find(({ name }) => name === 'docs/models.md').examples, 'Declaring a model');

for (const { name, examples } of pages) {
  for (const [index, example] of examples.entries()) {
    test(`the example at ${name}:${example.line}`, async (t) => {
      checkImports(example);
      if (!canRun(example)) return t.diagnostic('parsed, but not run');
      await run(t, example, [...models, ...appFilesOf(examples.slice(0, index + 1), example.section)]);
    });
  }
}
