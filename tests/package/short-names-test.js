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
  'addon/core/state.ts': `
    interface Held { payloadKey: number; extra?: number }
    class State implements Held {
      #secret = 5;
      payloadKey = 1;
      assigned = 0;
      defined = 0;
      get secret() { return this.#secret; }
    }
    class Base { members = 'listed'.split(' '); }
    class List extends Base { listed = 7; get twice() { return this.listed * 2; } }
    const extraOf = (held: Held) => held.extra ?? held.payloadKey;
    const lookUp = (base: Base) => (base as unknown as Record<string, number>)[base.members[0]!];

    export function states() {
      const [state, list] = [new State(), new List()];
      Object.assign(state, { assigned: 2 });
      Object.defineProperties(state, { defined: { value: 3 } });
      const extras = [extraOf(state), extraOf({ payloadKey: 0, extra: 4 })];
      return [...extras, state.assigned, state.defined, state.secret, lookUp(list), list.twice].join();
    }`,
  'addon/index.ts': `
    export { states } from './core/state.js';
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
  mkdirSync(join(folder, 'addon/core'));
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
  const ofClasses = Object.keys(result.short).filter((label) => /^[A-Z]/.test(label));

  assert.deepEqual(ofClasses.sort(), [
    ...['Base.members', 'Counter.advance', 'Counter.stride', 'Counter.total', 'Held.extra', 'Held.payloadKey'],
    ...['List.twice', 'State.#secret', 'State.assigned', 'State.payloadKey', 'State.secret'],
  ]);
  assert.doesNotMatch(readFileSync(built, 'utf8'), /\.(advance|stride|total|weight)\b/);
});

test('properties share a name only if they cannot meet on one object', () => {
  const namesOf = (pattern) =>
    Object.entries(result.short).flatMap(([label, name]) => (pattern.test(label) ? name : []));
  const together = namesOf(/^State\.|^Held\.extra/);

  assert.equal(new Set(together).size, together.length);
  assert.ok(namesOf(/^Counter\./).some((name) => together.includes(name)));
});

test('the shortened program does the same', async () => {
  const { Api, states } = await import(pathToFileURL(built));

  assert.equal(states(), '1,4,2,3,5,7,14');
  assert.deepEqual(new Api().run({ publicOption: 3 }), ['{"payloadKey":3}', 6, ['loopedKey', 1], true, true, 0]);
});

test('a source map leads from a short name to the plain one', () => {
  const lines = readFileSync(built, 'utf8').split('\n');
  const line = lines.findIndex((text) => text.includes('counter?.'));
  const map = new SourceMap(JSON.parse(readFileSync(`${built}.map`, 'utf8')));
  const { originalLine, originalColumn } = map.findEntry(line, lines[line].indexOf('?.') + 2);

  assert.equal(FILES['addon/index.ts'].split('\n')[originalLine].slice(originalColumn), 'advance();');
});
