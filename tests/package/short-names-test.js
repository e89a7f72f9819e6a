// The build shortens a property's name only if nothing but our own code can name it.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { compile } from '../../scripts/build/compile.mjs';

const FILES = {
  'package.json': '{ "type": "module" }',
  'addon/persist/row.ts': 'export interface Row { storedKey: number }',
  'addon/helpers.ts': `
    export const exportedName = hoisted.call(undefined) * withThis.call([1]);
    function hoisted() { return 1; }
    function withThis(this: number[]) { return this.length; }`,
  'addon/index.ts': `
    import * as helpers from './helpers.js';
    import type { Row } from './persist/row.js';

    class Counter {
      total = 0;
      exportedName = 1;
      quotedKey = 1;
      constructor(readonly stride: number) {}
      advance() { return (this.total += this.stride * this.exportedName * this.quotedKey); }
    }
    const sized = <T extends { weight: number }>({ weight }: T) => weight;
    const FLAGS = { loopedKey: 1 };

    export class Api {
      /** @internal */
      hiddenMember = 1;
      protected hook(given: { hookArgument: number }) { return given.hookArgument + this.hiddenMember; }

      run(options: { publicOption: number }) {
        const counter: Counter | undefined = new Counter(options.publicOption);
        counter?.advance();
        const { total: weight } = counter;
        const payload = { payloadKey: sized({ weight }) * helpers.exportedName };
        const row: Row = { storedKey: payload.payloadKey };
        const handler: ProxyHandler<object> = { ownKeys: () => [] };
        const outside = { foreignKey: 1 } as { foreignKey?: number };
        const keys = [];
        for (const key in FLAGS) keys.push(key, FLAGS.loopedKey);
        const assigned = Object.assign(() => {}, { unreadKey: 1 });
        const sum = row.storedKey + outside.foreignKey! + this.hook({ hookArgument: 1 });
        return [JSON.stringify(payload), sum, keys, 'quotedKey' in counter, !!handler.ownKeys, assigned.length];
      }
    }`,
};

const folder = mkdtempSync(join(tmpdir(), 'larder-names-'));
const built = join(folder, 'dist/index.js');
let result;

before(() => {
  mkdirSync(join(folder, 'addon/persist'), { recursive: true });
  for (const [path, text] of Object.entries(FILES)) writeFileSync(join(folder, path), text);
  const compilerOptions = {
    target: 'es2022',
    lib: ['es2022'],
    types: [],
    sourceMap: true,
    rootDir: 'addon',
    outDir: 'dist',
  };
  result = compile(ts.parseJsonConfigFileContent({ compilerOptions }, ts.sys, folder), [
    join(folder, 'addon/index.ts'),
  ]);
  assert.equal(result.errors, undefined);
});

after(() => rmSync(folder, { recursive: true }));

test('only the names that nothing else can see are shortened', () => {
  assert.deepEqual(Object.keys(result.short).sort(), ['advance', 'stride', 'total', 'weight']);
  assert.doesNotMatch(readFileSync(built, 'utf8'), /\.(advance|stride|total|weight)\b/);
});

test('the shortened program does the same', async () => {
  const { Api } = await import(pathToFileURL(built));

  assert.deepEqual(new Api().run({ publicOption: 3 }), ['{"payloadKey":3}', 6, ['loopedKey', 1], true, true, 0]);
});

test('a source map leads from a short name to the plain one', () => {
  const lines = readFileSync(built, 'utf8').split('\n');
  const line = lines.findIndex((text) => text.includes('counter?.'));
  const map = new SourceMap(JSON.parse(readFileSync(`${built}.map`, 'utf8')));
  const { originalLine, originalColumn } = map.findEntry(line, lines[line].indexOf('?.') + 2);

  assert.equal(FILES['addon/index.ts'].split('\n')[originalLine].slice(originalColumn), 'advance();');
});
