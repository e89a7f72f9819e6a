// Bundles code that imports `ember-larder/*` against one subject: the built
// checkout ("larder"), or Ember Data under the same import paths ("ember-data" is 5.8, "ember-data-4" is 4.12).
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { configureEmberData4, locateInEmberData4 } from './ember-data-4.mjs';
import { stripDebug } from './strip-debug.mjs';
import { require, workspace } from './workspace.mjs';

const babel = require('@babel/core');
const esbuild = require('esbuild');
const harness = fileURLToPath(new URL('../harness/', import.meta.url));
const emberRoot = join(workspace, 'node_modules/ember-source');
const emberModules = require('ember-source/package.json')['ember-addon']['renamed-modules'];
const FROM_RIG =
  /^(@ember\/test-waiters|@embroider\/macros|@glimmer\/component|ember-inflector|decorator-transforms|react)(\/|$)/;

function babelPlugins(mode) {
  process.env.NODE_ENV = mode;
  process.env.EMBER_ENV = mode;
  const { buildMacros } = require('@embroider/macros/babel');
  const { setConfig } = require('@warp-drive/build-config/cjs-set-config.cjs');
  const macros = buildMacros({
    dir: workspace,
    configure(config) {
      setConfig(config, {});
      configureEmberData4(config, mode);
    },
  });
  const decorators = [
    require.resolve('decorator-transforms'),
    { runtime: { import: 'decorator-transforms/runtime-esm' } },
  ];
  return [decorators, ...macros.babelMacros, ...(mode === 'production' ? [stripDebug] : [])];
}

function compile(mode) {
  const cache = join(workspace, 'node_modules/.cache/babel');
  mkdirSync(cache, { recursive: true });
  let plugins;
  return {
    name: 'decorators-and-macros',
    setup(build) {
      build.onLoad({ filter: /\.m?js$/ }, async ({ path }) => {
        if (path.startsWith(emberRoot)) return undefined;
        const source = readFileSync(path, 'utf8');
        const decorated = !path.includes('node_modules') && /(^|[\s{;])@\w/.test(source);
        if (!decorated && !/@embroider\/macros|@ember\/debug/.test(source)) return undefined;
        const cached = join(
          cache,
          createHash('sha256')
            .update(mode + stripDebug + path + source)
            .digest('hex'),
        );
        if (!existsSync(cached)) {
          plugins ??= babelPlugins(mode);
          const options = {
            filename: path,
            cwd: workspace,
            babelrc: false,
            configFile: false,
            compact: false,
            plugins,
          };
          writeFileSync(cached, (await babel.transformAsync(source, options)).code);
        }
        return { contents: readFileSync(cached, 'utf8') };
      });
    },
  };
}

const emberDataName = (path) =>
  path === 'ember-larder/store' ? 'ember-data/store' : path.replace(/^ember-larder/, '@ember-data');

function resolver({ subject, project, mode, externalEmber }) {
  return {
    name: 'subject',
    setup(build) {
      // The fragments addon's build names some of its own modules by their source files.
      build.onResolve({ filter: /^\..*\.ts$/ }, ({ path, resolveDir }) =>
        resolveDir.includes('model-fragments') ? { path: join(resolveDir, path.replace(/ts$/, 'js')) } : undefined,
      );
      build.onResolve({ filter: /^[^./]/ }, ({ path, kind, pluginData }) => {
        if (pluginData) return undefined;
        const from = (resolveDir, name) => build.resolve(name, { kind, resolveDir, pluginData: true });
        if (path === 'harness/subject') return { path: join(harness, `subjects/${subject}.js`) };
        if (path === 'ember-larder/fragments' && subject !== 'larder')
          return { path: join(harness, 'subjects/ember-data-fragments.js') };
        const inVersion4 = subject === 'ember-data-4' && locateInEmberData4(emberDataName(path));
        if (inVersion4) return from(workspace, inVersion4);
        if (/^ember-larder(\/|$)/.test(path)) {
          return subject === 'larder' ? from(project, path) : from(workspace, emberDataName(path));
        }
        if (externalEmber && /^(react|vue|svelte)\b/.test(path)) return { path, external: true };
        const file = [`${path}/index.js`, `${path}.js`].find((name) => name in emberModules);
        if (file && externalEmber) return { path, external: true };
        if (file) return { path: join(emberRoot, 'dist', mode === 'production' ? 'prod' : 'dev', 'packages', file) };
        return FROM_RIG.test(path) ? from(workspace, path) : undefined;
      });
    },
  };
}

function entryFor(files, kept) {
  const run = (file) => `import ${JSON.stringify(resolve(file))};`;
  const keep = (name, index) => `import * as m${index} from ${JSON.stringify(name)}; globalThis.m${index} = m${index};`;
  return [...files.map(run), ...kept.map(keep)].join('\n');
}

/**
 * Returns one browser `script` that runs `files` in order, then `code`, and holds every export of the modules in `kept`, and the
 * `sources` that have code in it, by their paths from the project.
 */
export async function bundleWithSources(options) {
  const { files, code = '', kept = [], subject, project = '.', mode = 'development', externalEmber = false } = options;
  const { outputFiles, metafile } = await esbuild.build({
    stdin: { contents: entryFor(files, kept) + code, resolveDir: workspace },
    bundle: true,
    metafile: true,
    write: false,
    format: externalEmber ? 'esm' : 'iife',
    target: 'es2022',
    minify: mode === 'production',
    conditions: [mode],
    nodePaths: [join(workspace, 'node_modules')],
    logLevel: 'error',
    plugins: [resolver({ subject, project: resolve(project), mode, externalEmber }), compile(mode)],
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const sources = Object.keys(inputs)
    .filter((file) => inputs[file].bytesInOutput)
    .map((file) => relative(project, file).replaceAll(sep, '/'));
  return { script: outputFiles[0].text, sources };
}

export const bundle = async (options) => (await bundleWithSources(options)).script;
