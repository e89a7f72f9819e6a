// Joins the files that every store needs into one, which a minifier can then see whole. The others stay as they are, so
// an app still pays only for those that it imports.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { build, buildSync } from 'esbuild';
import { minify } from 'terser';
import ts from 'typescript';
import { aliasBuiltIns } from './alias.mjs';
import { arrange } from './arrange.mjs';
import { inline } from './inline.mjs';
import LAYERS from './layers.cjs';
import { testedValues } from './tested-values.mjs';
import { transform } from './transform.mjs';
import { constantsLast, memberReads, oneImportEach, sortedKeys } from './usual-forms.mjs';

const LINKED = 'linked.js';
/** What every store imports. */
const ROOTS = ['store/store.js', 'records/fields.js', 'records/model.js'];

const specifierOf = (file, from) =>
  relative(dirname(from), file)
    .replaceAll('\\', '/')
    .replace(/^(?!\.)/, './');

function reachedFrom(...entryPoints) {
  const options = { entryPoints, bundle: true, packages: 'external', metafile: true, write: false, outdir: '.' };
  return Object.keys(buildSync(options).metafile.inputs).map((file) => resolve(file));
}

/** By layer, since code compresses better beside its like. */
function filesOfStore(core, apart) {
  const needed = reachedFrom(...ROOTS.map((file) => join(core, file)));
  const files = needed.filter((file) => !apart.includes(file)).sort();
  return LAYERS.flatMap((layer) => files.filter((file) => dirname(file) === join(core, layer)));
}

/** By each of `files`: the names that the rest of `folder` takes from it. */
function namesTakenFrom(files, folder) {
  const taken = new Map(files.map((file) => [file, new Set()]));
  for (const path of readdirSync(folder, { recursive: true }).map((name) => join(folder, name))) {
    if (!path.endsWith('.js') || taken.has(path)) continue;
    const { statements } = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest);
    for (const { moduleSpecifier, importClause, exportClause } of statements) {
      const names = moduleSpecifier && taken.get(resolve(dirname(path), moduleSpecifier.text));
      if (!names) continue;
      const { elements } = importClause?.namedBindings ?? exportClause ?? {};
      if (!elements) throw new Error(`${path} must name what it takes from ${moduleSpecifier.text}.`);
      for (const { propertyName, name } of elements) names.add((propertyName ?? name).text);
    }
  }
  return taken;
}

/** Two files may export the same name. */
const aliasOf = (name, index) => `${name}$${index}`;

async function bundle(taken, outfile) {
  const lines = [...taken].map(([file, names], index) => {
    const list = [...names].map((name) => `${name} as ${aliasOf(name, index)}`);
    return `export { ${list} } from '${specifierOf(file, outfile)}';`;
  });
  const keepOthersOut = (builder) =>
    builder.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const file = resolve(resolveDir, path);
      return taken.has(file) ? { path: file } : { path: specifierOf(file, outfile), external: true };
    });
  const { outputFiles } = await build({
    stdin: { contents: lines.join('\n'), resolveDir: dirname(outfile) },
    outfile,
    bundle: true,
    packages: 'external',
    format: 'esm',
    target: 'es2022',
    sourcemap: 'external',
    write: false,
    plugins: [{ name: 'keep-others-out', setup: keepOthersOut }],
  });
  const [map, code] = outputFiles.map(({ text }) => text);
  return { code, map };
}

/** Names and lines stay, for stack traces. A function is not moved into its caller, which would make it anew at each call. */
const compress = ({ code, map }) =>
  minify(code, {
    module: true,
    ecma: 2022,
    mangle: false,
    compress: {
      passes: 2,
      reduce_funcs: false,
      inline: 1,
      keep_classnames: true,
      keep_fargs: false,
      join_vars: false,
      sequences: false,
      // To read a property may track it.
      pure_getters: false,
    },
    format: { beautify: true, indent_level: 2, preserve_annotations: true },
    sourceMap: { content: map, includeSources: true },
  });

/** Joins `files` in a new one in `folder`, and leaves each as a re-export from that. `finish` may change the result. */
async function linkFiles(files, folder, dist, finish = (module) => module) {
  const linked = join(folder, LINKED);
  const taken = namesTakenFrom(files, dist);
  const exportsOf = (file) => [...taken.get(file)].map((name) => [aliasOf(name, files.indexOf(file)), name]);
  const compressed = await compress(transform(await bundle(taken, linked), memberReads, oneImportEach));
  const { code, map } = finish(transform(compressed, inline, testedValues, constantsLast, sortedKeys), exportsOf);
  writeFileSync(linked, `${code}\n//# sourceMappingURL=${LINKED}.map\n`);
  writeFileSync(`${linked}.map`, map);

  for (const file of files) {
    rmSync(`${file}.map`);
    const list = exportsOf(file).map((names) => names.join(' as '));
    if (list.length) writeFileSync(file, `export { ${list.join(', ')} } from '${specifierOf(linked, file)}';\n`);
    else rmSync(file);
  }
}

/** `roots` are the files whose exports every app takes. The `steps` change the module first. */
const arrangeFor =
  (roots, ...steps) =>
  (module, exportsOf) =>
    arrange(transform(module, ...steps), new Set(roots.flatMap((root) => exportsOf(root).map(([alias]) => alias))));

export async function link(folder) {
  const dist = resolve(folder);
  const [core, ember] = [join(dist, 'core'), join(dist, 'ember')];
  // The inflector stays apart, for a program that needs only that. So does what any import of the core runs.
  const always = reachedFrom(join(core, 'support/host.js'), join(core, 'object/plain-objects.js'));
  const inflector = reachedFrom(join(core, 'inflector/index.js'));
  const store = filesOfStore(core, [...inflector, ...always]);
  const binding = reachedFrom(join(ember, 'install.js')).filter(
    (file) => dirname(file) === ember && !file.endsWith('install.js'),
  );

  // An app has all of the outbox or none.
  const outbox = join(dist, 'outbox');
  const ofOutbox = reachedFrom(join(outbox, 'outbox.js')).filter((file) => file.startsWith(outbox));

  // Any serializer but JSON:API's brings embedding and nesting, and extends the one for bare JSON.
  const carriers = ['carried/carrying.js', 'nested/nesting.js'].map((file) => join(core, file));
  const folders = carriers.map((file) => dirname(file));
  const ofCarriers = reachedFrom(...carriers).filter((file) => folders.includes(dirname(file)));
  const rest = join(core, 'serializers/rest.js');
  const ofRest = reachedFrom(rest).filter((file) => dirname(file) === dirname(rest) && !store.includes(file));

  await linkFiles(ofRest, dirname(rest), dist, arrangeFor([rest]));
  await linkFiles(ofCarriers, folders[0], dist, arrangeFor(carriers));
  await linkFiles(ofOutbox, outbox, dist, arrangeFor([join(outbox, 'outbox.js')]));
  await linkFiles(inflector, join(core, 'inflector'), dist);
  await linkFiles(binding, ember, dist);
  await linkFiles(
    store,
    core,
    dist,
    arrangeFor(
      ROOTS.map((root) => join(core, root)),
      aliasBuiltIns,
    ),
  );
}
