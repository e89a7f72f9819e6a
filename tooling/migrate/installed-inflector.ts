import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { locatePackage, readManifest } from '../app/manifest.ts';
import { readTextFile } from '../app/text-file.ts';

const NAME = 'ember-inflector';

/** Where each lock file gives a version of it. */
const LOCKED: Record<string, RegExp> = {
  'package-lock.json': /"node_modules\/ember-inflector": \{\s*"version": "(\d[^"]*)"/g,
  'pnpm-lock.yaml': /^ {2}\/?ember-inflector[@/](\d[\d.]*)/gm,
  'yarn.lock': /^"?ember-inflector@.*\s+version:? "?(\d[\d.]*)/gm,
};

/** The version of ember-inflector that an app runs today, or would after an install in `workspace`. */
export function installedInflector(root: string, workspace: string): string | undefined {
  // With pnpm, only the package that asks for it can see it.
  const askers = [root, ...['ember-data', '@ember-data/model'].flatMap((name) => locatePackage(name, root) ?? [])];
  const folder = askers.map((asker) => locatePackage(NAME, asker)).find(Boolean);
  if (folder) return readManifest(folder)?.version;

  const versions = Object.entries(LOCKED)
    .filter(([file]) => existsSync(join(workspace, file)))
    .flatMap(([file, pattern]) => [...readTextFile(join(workspace, file)).text.matchAll(pattern)])
    .map(([, version]) => version!);
  return new Set(versions.map((version) => parseInt(version))).size === 1 ? versions[0] : undefined;
}
