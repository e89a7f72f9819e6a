// This runs before anything is installed, so it imports only Node's own modules.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fail, node, npm, readJSON, root } from './run.mjs';

const manifest = readJSON('package.json');

function isSupportedNode() {
  const oldest = manifest.engines.node.replace('>=', '');
  return process.versions.node.localeCompare(oldest, 'en', { numeric: true }) >= 0;
}

function isInstalled() {
  const { packages } = readJSON('package-lock.json');
  // npm writes this file last, so an install that was cut short has none.
  if (!existsSync(join(root, 'node_modules/.package-lock.json'))) return false;

  return Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    if (!existsSync(join(root, folder, 'package.json'))) return false;
    return readJSON(folder, 'package.json').version === packages[folder]?.version;
  });
}

/** Takes a checkout in any state, a fresh clone included, to installed dependencies and a current dist/. */
export function prepare() {
  if (!isSupportedNode()) fail(`This needs Node ${manifest.engines.node}, and you have ${process.version}.`);

  if (!isInstalled()) {
    console.log('Installing dependencies...');
    const installed = npm(['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
    if (!installed) fail('`npm ci` failed: see its message above.');
  }

  console.log('Building...');
  if (!node(['scripts/build.mjs'])) fail('The build failed: see its message above.');
}
