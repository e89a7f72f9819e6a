import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pages } from '../../node/docs/support/pages.js';

const PATH = /^\/\/ ((?:app|tests|types)\/\S+\.g?ts)\n/;

/** Puts the manual's TypeScript files in the app, and has Glint check them and their templates. */
export async function checkDocsTypes(app) {
  const files = pages.flatMap(({ examples }) => examples.map(({ code }) => [PATH.exec(code)?.[1], code]));
  const written = files.filter(([path]) => path);
  assert.ok(
    written.some(([path]) => path.endsWith('.gts')),
    'the manual has a template',
  );
  try {
    for (const [path, code] of written) {
      mkdirSync(dirname(app.path(path)), { recursive: true });
      writeFileSync(app.path(path), code);
    }
    await app.bin('ember-tsc', '--noEmit');
  } finally {
    for (const [path] of written) rmSync(app.path(path), { force: true });
  }
  return `${written.length} files`;
}
