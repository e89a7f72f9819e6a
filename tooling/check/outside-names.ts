import { join } from 'node:path';
import { addonsOf, mergedPathsOf } from '../app/addons-of.ts';
import { listFiles } from '../app/list-files.ts';
import { dependenciesOf, locatePackage, readManifest } from '../app/manifest.ts';
import { modulesOf } from '../app/modules-of.ts';
import { readTextFile } from '../app/text-file.ts';
import { dasherize } from '../names.ts';
import { SCRIPT, type SourceTree } from '../source/source-tree.ts';

type Kind = 'model' | 'transform';

// `register('model:user', …)`, or the strict resolver's `'./models/user': …`. The name may be computed.
const REGISTRATION =
  /(?:\bregister\(\s*['"`](model|transform):|['"`]\.\/(model|transform)s\/(?=[\w/-]+['"`]\s*:))([\w/-]*)(\$\{|['"]\s*\+)?/g;
const INITIALIZER_FOLDERS = ['app', 'addon', 'dist'].flatMap((top) => [
  `${top}/initializers`,
  `${top}/instance-initializers`,
]);

/** Models and transforms that have no file in the app: those of addons, and those that code registers. */
export class OutsideNames {
  #root: string;
  #addons?: { paths: string[]; initializers: string[]; isIncomplete: boolean };

  constructor(root: string) {
    this.#root = root;
  }

  /** Looks at the installed addons once, and only if asked: a sound app with no such names never asks. */
  mayInclude(kind: Kind, name: string, tree: SourceTree): boolean {
    const { paths, initializers, isIncomplete } = (this.#addons ??= this.#readAddons());
    if (isIncomplete || modulesOf(kind, paths).has(name)) return true;

    const texts = [...initializers, ...tree.mentioning(kind).map(({ text }) => text)];
    return texts
      .flatMap((text) => [...text.matchAll(REGISTRATION)])
      .some(([, registered, listed, start, isComputed]) => {
        if ((registered ?? listed) !== kind) return false;
        return isComputed ? name.startsWith(start!) : name === dasherize(start!);
      });
  }

  #readAddons() {
    const addons = [...addonsOf(this.#root)];
    const paths = addons.flatMap(([folder, manifest]) => mergedPathsOf(folder, manifest));
    const initializers = addons
      .flatMap(([folder]) => INITIALIZER_FOLDERS.map((name) => join(folder, name)))
      .flatMap((folder) => listFiles(folder).map((path) => join(folder, path)))
      .filter((path) => SCRIPT.test(path))
      .map((path) => readTextFile(path).text);
    // In a monorepo that is not installed yet, a sibling package may well hold the models.
    const isIncomplete = Object.entries(dependenciesOf(readManifest(this.#root))).some(
      ([name, range]) => name !== 'ember-larder' && range.startsWith('workspace:') && !locatePackage(name, this.#root),
    );
    return { paths, initializers, isIncomplete };
  }
}
