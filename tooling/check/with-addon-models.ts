import { existsSync, realpathSync } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';
import { addonsOf, mergedPathsOf } from '../app/addons-of.ts';
import { listFiles } from '../app/list-files.ts';
import type { Manifest } from '../app/manifest.ts';
import { modulesOf } from '../app/modules-of.ts';
import { readTextFile } from '../app/text-file.ts';
import { isEmberData } from '../home-of.ts';
import { SourceTree } from '../source/source-tree.ts';
import { Source } from '../source/source.ts';

/** Where an addon keeps the modules that are imported by its name, the most readable first. */
const MODULE_FOLDERS = ['addon', 'src', 'dist'];

/** An app's scripts, together with those of its addons that have models. Those in `edited` are not read from disk. */
export function withAddonModels(
  root: string,
  app: SourceTree,
  podFolder: string,
  edited?: Map<string, Source>,
): SourceTree {
  const readers = new Map(app.paths.map((path) => [path, () => app.get(path)]));
  const importRoots = { ...app.importRoots };
  const ownModels = modulesOf('model', app.paths, podFolder);

  for (const [folder, manifest] of addonsOf(root)) {
    const name = manifest.name ?? '';
    const modules = MODULE_FOLDERS.find((top) => existsSync(join(folder, top))) ?? 'addon';
    const merged = modulesOf('model', mergedPathsOf(folder, manifest));
    const hasModels = merged.size > 0 || existsSync(join(folder, modules, 'models'));
    if (!hasModels || isEmberData(name) || name === 'ember-larder') continue;

    const base = relative(realpathSync(root), realpathSync(folder)).replaceAll(sep, '/');
    importRoots[`${name}/`] ??= `${base}/${modules}/`;
    for (const file of ['app', modules].flatMap((top) => listFiles(join(folder, top)).map((it) => `${top}/${it}`))) {
      const path = `${base}/${file}`;
      const read = once(() => edited?.get(path) ?? new Source(path, readTextFile(join(folder, file)).text));
      if (!readers.has(path)) readers.set(path, read);
    }

    for (const [model, path] of merged) {
      if (ownModels.has(model)) continue;
      const file = posix.join(base, mergedFileOf(manifest, path));
      // A v2 addon makes its re-exports when it is built.
      const reexport = () => new Source(file, `export { default } from ${JSON.stringify(`${name}/models/${model}`)};`);
      readers.set(path, readers.get(file) ?? reexport);
    }
  }
  return new SourceTree(readers, importRoots);
}

const mergedFileOf = (manifest: Manifest, path: string) =>
  manifest['ember-addon']?.['app-js']?.[path.replace(/^app/, '.')] ?? path;

/** A file has two paths in the tree if it is merged into the app, and must be the same nodes under both. */
function once(read: () => Source): () => Source {
  let source: Source | undefined;
  return () => (source ??= read());
}
