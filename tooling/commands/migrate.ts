import { structuredPatch } from 'diff';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readTextFile } from '../app/text-file.ts';
import { migrate, type Change } from '../migrate/index.ts';
import { count } from '../count.ts';

export const usage = `Usage: larder migrate [--write]

Moves an app from Ember Data to Larder: its imports, its store service, its package.json and its build.
Then lists what is left to do by hand, with file and line.

Options:
  --write   Change the files. Without it, only print what would change.`;

export const flags = ['--write'];

export function run(root: string, args: string[]): number {
  const write = args.includes('--write');
  const { changes, notes, findings } = migrate(root, { write });
  const section = (title: string, lines: string[]) => lines.length && console.log(`${title}\n${lines.join('\n')}\n`);

  if (write)
    section(
      'Changed:',
      changes.map(({ path }) => `  ${path}`),
    );
  else for (const change of changes) console.log(formatChange(change));

  section(
    'Notes:',
    notes.map((note) => `  ${note}`),
  );
  section(
    'To do by hand:',
    findings.map(({ path, line, message }) => `  ${path}:${line} ${message}`),
  );

  const left = findings.length ? `, with ${count(findings.length, 'thing')} to do by hand` : '';
  if (!changes.length) console.log(`Nothing to change${left}.`);
  else if (!write)
    console.log(`Would change ${count(changes.length, 'file')}${left}. Run again with --write to do so.`);
  else console.log(`Changed ${count(changes.length, 'file')}${left}. Now install your packages, then run your tests.`);

  if (write && changes.length && lacksVitePlugin(root)) {
    console.log("To check models in the build, add checkModels() from 'ember-larder/vite' to Vite's plugins.");
  }
  return 0;
}

function formatChange({ path, before = '', after }: Change): string {
  const { hunks } = structuredPatch(path, path, before, after, '', '', { context: 0 });
  const lines = hunks.flatMap(({ oldStart, lines }) => [
    `@@ line ${oldStart}`,
    ...lines.filter((line) => line[0] !== '\\'),
  ]);
  return [before ? path : `${path} (new)`, ...lines.map((line) => `  ${line.trimEnd()}`), ''].join('\n');
}

const lacksVitePlugin = (root: string) =>
  ['mjs', 'js', 'mts', 'ts']
    .map((extension) => join(root, `vite.config.${extension}`))
    .some((path) => existsSync(path) && !readTextFile(path).text.includes('ember-larder/vite'));
