import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { pages, root } from './support/pages.js';

const [readme, ...docs] = pages;
const section = (heading) => readme.prose.split(/^## /m).find((text) => text.startsWith(`${heading}\n`));

test('the README lists every page', () => {
  const missing = docs.map(({ name }) => name).filter((name) => !section('Docs').includes(`(${name})`));
  assert.deepEqual(missing, []);
});

test('the README lists every entry point, and no other', () => {
  const { exports } = JSON.parse(readFileSync(new URL('package.json', root)));
  // The others, such as `./addon-main.cjs` and `./app/*`, are for Ember's builds.
  const entries = Object.keys(exports).flatMap((path) => /^\.\/([\w/-]+)$/.exec(path)?.[1] ?? []);

  const cells = [...section('Entry points').matchAll(/^\| (`.+?)\|/gm)].slice(1);
  const listed = cells
    .flatMap(([, cell]) => [...cell.matchAll(/`([^`{]+)(?:\{(.+?)\})?`/g)])
    .flatMap(([, path, ends = '']) => ends.split(',').map((end) => path + end));

  assert.deepEqual(listed.sort(), entries.sort());
});
