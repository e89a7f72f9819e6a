import { join } from 'node:path';
import { addonsOf, mergedPathsOf } from '../app/addons-of.ts';
import { listFiles } from '../app/list-files.ts';
import { modulesOf } from '../app/modules-of.ts';
import { readTextFile } from '../app/text-file.ts';
import { SourceTree } from '../source/source-tree.ts';
import { Source } from '../source/source.ts';

/** The installed and in-repo addons that bring models: the names of those, and each addon's own scripts. */
export function addonsWithModels(root: string): { models: string[]; tree: SourceTree }[] {
  return [...addonsOf(root)].flatMap(([folder, manifest]) => {
    const models = [...modulesOf('model', mergedPathsOf(folder, manifest)).keys()];
    if (!models.length) return [];

    const readers = ['app', 'addon', 'dist']
      .flatMap((top) => listFiles(join(folder, top)).map((path) => `${top}/${path}`))
      .map((path) => [path, () => new Source(path, readTextFile(join(folder, path)).text)] as const);
    return [{ models, tree: new SourceTree(new Map(readers)) }];
  });
}
