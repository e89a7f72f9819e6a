// Compiles addon/ and tooling/ to dist/.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

const STAMP = 'tmp/built';
const INPUTS = [
  'addon',
  'tooling',
  'scripts/build',
  'scripts/build.mjs',
  'package.json',
  'tsconfig.json',
  'tsconfig.build.json',
  'package-lock.json',
];

const filesIn = (path) =>
  statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => filesIn(`${path}/${name}`)) : [path];

/** Covers the output too, so that a dist/ which was deleted or edited is built again. */
function fingerprint() {
  const hash = createHash('sha256');
  for (const file of [...INPUTS, 'dist'].filter(existsSync).flatMap(filesIn))
    hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

// Every test and benchmark command builds first, and some run side by side.
if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === fingerprint()) process.exit();

rmSync('dist', { recursive: true, force: true });

// The compiler takes a second to load, so that waits until it is needed.
const { default: ts } = await import('typescript');
const { compile } = await import('./build/compile.mjs');
const { link } = await import('./build/link.mjs');

const entryPoints = Object.values(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  .flatMap((entry) => entry.default?.replace(/^\.\/dist(.*)\.js$/, 'addon$1.ts') ?? [])
  .filter((path) => !path.startsWith('addon/tooling/'));
const { errors, ...names } = compile(
  ts.getParsedCommandLineOfConfigFile('tsconfig.build.json', {}, ts.sys),
  entryPoints,
);
if (errors) {
  console.error(errors);
  process.exit(1);
}
await link('dist');
execFileSync(process.execPath, [tsc, '-p', 'tooling/tsconfig.build.json'], { stdio: 'inherit' });

// The tooling gets its own copy of the inflector, as Node cannot load a host's ember-inflector 4 or 5.
buildSync({
  entryPoints: ['addon/inflector.ts'],
  outfile: 'dist/tooling/inflector.js',
  bundle: true,
  format: 'esm',
  banner: { js: `/*! Includes ember-inflector.\n${readFileSync('node_modules/ember-inflector/LICENSE.md', 'utf8')}*/` },
});

mkdirSync('tmp', { recursive: true });
writeFileSync('tmp/property-names.json', JSON.stringify(names, null, 2));
writeFileSync(STAMP, fingerprint());
