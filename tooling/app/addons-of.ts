import { join } from 'node:path';
import { listFiles } from './list-files.ts';
import { dependenciesOf, isAddon, locatePackage, readManifest, type Manifest } from './manifest.ts';

/** Every installed addon that is built into an app, in-repo and nested ones included, by its folder. */
export function addonsOf(root: string): Map<string, Manifest> {
  const addons = new Map<string, Manifest>();

  function visit(parent: string, parentManifest: Manifest | undefined, dependencies: object = {}) {
    const installed = Object.keys(dependencies).map((name) => locatePackage(name, parent));
    const inRepo = parentManifest?.['ember-addon']?.paths?.map((path) => join(parent, path)) ?? [];

    for (const folder of [...installed, ...inRepo]) {
      if (!folder || addons.has(folder)) continue;
      const manifest = readManifest(folder);
      if (!isAddon(manifest)) continue;
      addons.set(folder, manifest);
      visit(folder, manifest, manifest.dependencies);
    }
  }

  const manifest = readManifest(root);
  visit(root, manifest, dependenciesOf(manifest));
  return addons;
}

/** The paths of the modules that an addon merges into its host. */
export const mergedPathsOf = (folder: string, manifest: Manifest): string[] =>
  [...Object.keys(manifest['ember-addon']?.['app-js'] ?? {}), ...listFiles(join(folder, 'app'))].map(
    (path) => `app/${path.replace(/^\.\//, '')}`,
  );
