import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { ESLint } from 'eslint';
import { root } from '../../scripts/support/run.mjs';

const eslint = new ESLint({ cwd: root });

async function isRefused(code, folder = 'addon/core/store') {
  const [{ messages }] = await eslint.lintText(code, { filePath: `${folder}/example.ts` });
  assert.deepEqual(
    messages.filter(({ ruleId }) => !ruleId?.startsWith('no-restricted-')),
    [],
  );
  return messages.length > 0;
}

describe('the linter keeps hosts out of addon/core', () => {
  const hostCode = [
    "import '@ember/object';",
    "import 'ember';",
    "export type { default } from '@ember/owner';",
    "export * from '@glimmer/tracking';",
    "import '@embroider/macros';",
    "import '../../ember/store.ts';",
    "import '../../store.ts';",
    "import 'ember-larder/store';",
    "import 'node:fs';",
    "import 'path';",
    "await import('@ember/object');",
    ...['window', 'document', 'location', 'process', 'Buffer', 'globalThis.document'].map((name) => `void ${name};`),
  ];

  for (const code of hostCode) {
    test(`it refuses ${code}`, async () => {
      assert.equal(await isRefused(code), true);
      assert.equal(await isRefused(code, 'addon/ember'), false);
    });
  }

  test('it allows what every runtime has, and the rest of the core', async () => {
    const imports = "import 'ember-inflector'; import '../support/host.ts'; import '../records/model.ts';";
    const globals =
      'fetch, URL, AbortController, TextDecoder, setTimeout, console, structuredClone, globalThis.location';

    assert.equal(await isRefused(`${imports} void [${globals}];`), false);
  });
});

describe("the linter holds opt-in parts to the core's surface", () => {
  const importing = (names, module) => `export { ${names} } from '../core/${module}.ts';`;

  test('it refuses any other module, and any other name of a module', async () => {
    assert.equal(await isRefused(importing('commit', 'writes/commit'), 'addon/draft'), true);
    assert.equal(await isRefused(importing('runSave, requestFor', 'writes/save'), 'addon/fragments'), true);
    assert.equal(await isRefused("export * from '../core/writes/save.ts';", 'addon/save-all'), true);
  });

  test('it allows what is listed, and any type', async () => {
    assert.equal(await isRefused(importing('runSave, type Other', 'writes/save'), 'addon/draft'), false);
    assert.equal(await isRefused(importing('type Commit', 'writes/commit'), 'addon/draft'), false);
  });
});
