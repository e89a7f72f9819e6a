// Bundles Ember's own ES modules with the tests, which takes seconds where a host app's build takes a minute.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformAsync } from '@babel/core';
import { build } from 'esbuild';
import { root } from '../../../scripts/support/run.mjs';
import { substitutesFor } from './substitutes.mjs';

const SUITE = join(root, 'tests/hosts/overlays/suite');

/** As in a new Octane app. */
const EMBER_ENV = {
  EXTEND_PROTOTYPES: false,
  _APPLICATION_TEMPLATE_WRAPPER: false,
  _DEFAULT_ASYNC_OBSERVERS: true,
  _JQUERY_INTEGRATION: false,
  _NO_IMPLICIT_ROUTE_MODEL: true,
  _TEMPLATE_ONLY_GLIMMER_COMPONENTS: true,
};

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => /\.(?:js|hbs)$/.test(file))
    .map((file) => ({ name: file.replace(/\.\w+$/, ''), path: JSON.stringify(join(folder, file)) }));

/** Loads the suite's app, with what Larder merges into it, and its tests. */
function entry() {
  const modules = [...filesIn(join(root, 'app')), ...filesIn(join(SUITE, 'app'))];
  const tests = filesIn(join(SUITE, 'tests')).filter(({ name }) => name.endsWith('-test'));
  return [
    "import { startTests } from './tests/hosts/releases/start-tests.js';",
    ...modules.map(({ path }, index) => `import * as module${index} from ${path};`),
    ...tests.map(({ path }) => `import ${path};`),
    `startTests({ ${modules.map(({ name }, index) => `'my-app/${name}': module${index}`).join()} });`,
  ].join('\n');
}

function emberModules(ember, substitutes) {
  const folders = ['dist/dev/packages', 'dist/packages', 'dist/dependencies'].map((path) => join(ember, path));
  const fileOf = (name) =>
    folders.flatMap((folder) => [`${folder}/${name}.js`, `${folder}/${name}/index.js`]).find(existsSync);

  return {
    name: 'ember',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^[^./]/ }, ({ path }) => {
        if (Object.hasOwn(substitutes, path)) return { path, namespace: 'substitute' };
        const file = fileOf(path);
        return file && { path: file };
      });
      onLoad({ filter: /./, namespace: 'substitute' }, ({ path }) => ({
        contents: substitutes[path],
        resolveDir: root,
      }));
    },
  };
}

function compileWith(ember) {
  const compilers = ['dist/ember-template-compiler.js', 'dist/dev/packages/ember-template-compiler/index.js'];
  const compilerPath = compilers.map((path) => join(ember, path)).find(existsSync);
  const plugins = [
    ['babel-plugin-ember-template-compilation', { compilerPath, enableLegacyModules: ['ember-cli-htmlbars'] }],
    ['module:decorator-transforms', { runtime: { import: 'decorator-transforms/runtime-esm' } }],
  ];

  return {
    name: 'compile',
    setup({ onLoad }) {
      onLoad({ filter: /\.(?:js|hbs)$/, namespace: 'file' }, async ({ path }) => {
        const text = readFileSync(path, 'utf8');
        if (!path.startsWith(SUITE) && !/\b(?:precompileTemplate|importSync)\(/.test(text)) return undefined;
        const script = path.endsWith('.hbs')
          ? `import { hbs } from 'ember-cli-htmlbars'; export default hbs(${JSON.stringify(text)});`
          : text;
        const { code } = await transformAsync(script, { filename: path, cwd: root, configFile: false, plugins });
        // `importSync` is a macro, and esbuild's `require` does the same.
        return { contents: code.replace(/\bimportSync\(/g, 'require('), loader: 'js' };
      });
    },
  };
}

/** The script of a test page, on the Ember that is unpacked in the folder `ember`. */
export async function bundleTests(ember, version) {
  const { outputFiles } = await build({
    stdin: { contents: entry(), resolveDir: root },
    bundle: true,
    format: 'esm',
    write: false,
    logLevel: 'silent',
    alias: {
      'ember-larder': './dist',
      'ember-resolver': './node_modules/ember-resolver/addon',
      'my-app': join(SUITE, 'app'),
    },
    absWorkingDir: root,
    loader: { '.css': 'empty' },
    banner: { js: `globalThis.EmberENV = ${JSON.stringify(EMBER_ENV)};` },
    plugins: [emberModules(ember, substitutesFor(version)), compileWith(ember)],
  });
  return outputFiles[0].text;
}
