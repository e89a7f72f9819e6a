// Compiles addon/ and tooling/ to dist/.
import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

rmSync('dist', { recursive: true, force: true });
for (const project of ['tsconfig.build.json', 'tooling/tsconfig.build.json'].filter(existsSync)) {
  execFileSync(process.execPath, [tsc, '-p', project], { stdio: 'inherit' });
}
