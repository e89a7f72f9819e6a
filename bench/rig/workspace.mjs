// The benchmark has its own dependencies, which are installed on first use.
import { execSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const workspace = fileURLToPath(new URL('..', import.meta.url)).replace(/[\\/]$/, '');

const modified = (name) => (existsSync(join(workspace, name)) ? statSync(join(workspace, name)).mtimeMs : 0);

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  console.error("Installing the benchmark's dependencies...");
  execSync('npm ci --no-audit --no-fund --loglevel=error', { cwd: workspace, stdio: ['ignore', 2, 2] });
}

export const require = createRequire(join(workspace, 'package.json'));
