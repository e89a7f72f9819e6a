import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../', import.meta.url));

export const readJSON = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

/** Runs a program to its end, on this terminal, and says whether it succeeded. */
function run(command, args, options) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  return status === 0;
}

export const node = (args, options) => run(process.execPath, args, options);

// On Windows `npm` is a batch file, which only a shell can start.
export const npm = (args, options) => run('npm', args, { shell: process.platform === 'win32', ...options });

/** The script behind a command that an installed package provides. */
export function binOf(name, command = name) {
  const { bin } = readJSON('node_modules', name, 'package.json');
  return join(root, 'node_modules', name, bin[command] ?? bin);
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}
