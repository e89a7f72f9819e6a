import { cpSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../../scripts/support/run.mjs';
import { shell } from '../../hosts/support/shell.mjs';

/** Copies the examples out of the checkout, and installs their lock file and the packed addon there. */
export async function installExamples() {
  const folder = mkdtempSync(join(tmpdir(), 'larder-examples-'));
  cpSync(join(root, 'examples'), folder, { recursive: true, filter: (path) => !/(node_modules|dist)$/.test(path) });
  // `npm test` has just built dist/.
  const packed = await shell(root, ['npm', 'pack', '--ignore-scripts', '--pack-destination', folder]);
  await shell(folder, ['npm', 'install', '--no-fund', `ember-larder@file:${packed.match(/^ember-larder-\S+\.tgz$/m)}`]);
  return folder;
}
