import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { dependenciesOf, readManifest, upwardsFrom } from './manifest.ts';

const EMBER_PACKAGE = /^(?:ember-(?:source|cli|data)$|@ember-data\/|@warp-drive\/)/;

/** The root of the Ember app that a folder is in. */
export function findApp(folder: string): string {
  for (const root of upwardsFrom(folder)) {
    const has = (path: string) => existsSync(join(root, path));
    if (!has('package.json')) continue;

    const manifest = readManifest(root);
    if (!manifest) throw new Error(`${join(root, 'package.json')} is not valid JSON. Mend it, then try again.`);

    const dependencies = Object.keys(dependenciesOf(manifest));
    const usesEmber = dependencies.some((name) => EMBER_PACKAGE.test(name));
    if (has('app/models') || (usesEmber && ['app', 'addon', 'src'].some(has))) return root;
    if (has('app') && dependencies.includes('ember-larder')) return root;
  }
  throw new Error(
    `${folder} is not in an Ember app. Run this command in the folder that has your app's package.json and app/.`,
  );
}
