import { createHash } from 'node:crypto';
import { cpSync, existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../../../scripts/support/run.mjs';
import { App } from './app.mjs';
import { shell } from './shell.mjs';

async function pack(folder) {
  const output = await shell(root, ['npm', 'pack', '--pack-destination', folder]);
  const packed = join(folder, output.match(/^ember-larder-\S+\.tgz$/m)[0]);

  // Package managers take a path that they have seen before for the same package.
  const hash = createHash('sha256').update(readFileSync(packed)).digest('hex').slice(0, 10);
  const tarball = join(folder, `ember-larder-${hash}.tgz`);
  renameSync(packed, tarball);
  return `file:${tarball}`;
}

/** A repository of the working tree, so that what is not yet committed is tested too. */
async function commit(folder) {
  const copy = new App(join(folder, 'ember-larder'));
  rmSync(copy.root, { recursive: true, force: true });

  const files = await shell(root, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of files.split('\0').filter((file) => file && existsSync(join(root, file)))) {
    cpSync(join(root, file), copy.path(file));
  }
  await copy.save('snapshot');
  return `git+${pathToFileURL(copy.root)}`;
}

/** What to install the package from. Each is made when it is first asked for. */
export function sourcesIn(folder) {
  let tarball, repository;
  return {
    tarball: () => (tarball ??= pack(folder)),
    git: () => (repository ??= commit(folder)),
  };
}
