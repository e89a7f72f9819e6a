// Compiles addon/ and tooling/ to dist/.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

rmSync('dist', { recursive: true, force: true });
for (const project of ['tsconfig.build.json', 'tooling/tsconfig.build.json'].filter(existsSync)) {
  execFileSync(process.execPath, [tsc, '-p', project], { stdio: 'inherit' });
}

// The tooling gets its own copy of the inflector, as Node cannot load a host's ember-inflector 4 or 5.
buildSync({
  entryPoints: ['addon/inflector.ts'],
  outfile: 'dist/tooling/inflector.js',
  bundle: true,
  format: 'esm',
  banner: { js: `/*! Includes ember-inflector.\n${readFileSync('node_modules/ember-inflector/LICENSE.md', 'utf8')}*/` },
});
