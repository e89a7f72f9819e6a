'use strict';

const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { dirname, join } = require('node:path');
const Refusal = require('../refusal.js');

const LOCK_FILES = { pnpm: 'pnpm-lock.yaml', yarn: 'yarn.lock', npm: 'package-lock.json' };

/** In a workspace, the lock file is in a folder above. */
function packageManagerOf(folder) {
  const found = Object.keys(LOCK_FILES).find((name) => existsSync(join(folder, LOCK_FILES[name])));
  return found ?? (dirname(folder) === folder ? 'npm' : packageManagerOf(dirname(folder)));
}

/** Brings node_modules in line with package.json, for which ember-cli gives a blueprint no method. */
module.exports = function installPackages(root, { ui, packageManager }) {
  const name = Object.hasOwn(LOCK_FILES, packageManager) ? packageManager : packageManagerOf(root);
  ui.writeLine(`  ${name} install`);

  // Where CI is set, pnpm refuses to change its lock file.
  const args = name === 'pnpm' ? ['install', '--no-frozen-lockfile'] : ['install'];
  const { status, stdout, stderr, error } = spawnSync(name, args, {
    cwd: root,
    encoding: 'utf8',
    maxBuffer: Infinity,
    shell: process.platform === 'win32',
  });
  if (status === 0) return;

  const output = error?.message ?? stdout + stderr;
  throw new Refusal(`${output}\nThe app's files are ready, but \`${name} install\` failed. Run it again to finish.`);
};
