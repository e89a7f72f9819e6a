// For the few tests that reach inside the core, where the build has shortened the names of properties.
import { buildSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('../../../', import.meta.url);
const { short } = JSON.parse(readFileSync(new URL('tmp/property-names.json', root), 'utf8'));

/** What a property, such as `Attachment.peek`, is called in `dist/`. */
export const builtName = (label) => short[label] ?? label.split('.')[1];

/** The exports of these files of `addon/`, with their plain names. They share nothing with `dist/`. */
export function importSource(...paths) {
  const contents = paths.map((path) => `export * from './${path}';`).join('\n');
  const stdin = { contents, resolveDir: fileURLToPath(new URL('addon', root)) };
  const [{ text }] = buildSync({ stdin, bundle: true, format: 'esm', write: false }).outputFiles;
  return import(`data:text/javascript,${encodeURIComponent(text)}`);
}
