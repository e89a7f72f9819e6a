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
  // Ember Data's own copy comes first: version 4 is a v1 addon, whose modules every other addon has been finding.
  const askers = [...['ember-data', '@ember-data/model'].flatMap((name) => locatePackage(name, root) ?? []), root];
  const folder = askers.map((asker) => locatePackage(NAME, asker)).find(Boolean);
  if (folder) return readManifest(folder)?.version;

  const versions = Object.entries(LOCKED)
    .filter(([file]) => existsSync(join(workspace, file)))
    .flatMap(([file, pattern]) => [...readTextFile(join(workspace, file)).text.matchAll(pattern)])
    .map(([, version]) => version!);
  return versions.find((version) => version.startsWith('4.')) ?? versions[0];
}
