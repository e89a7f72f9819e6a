import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertLines } from './support/assert-lines.js';
import { installed } from './support/installed.js';
import { assertRewrite, migrated, onEmberData } from './support/migrated.js';

for (const [names, from, to, moved = names] of [
  ['{ findRecord, saveRecord }', '@ember-data/legacy-compat/builders', 'legacy-compat/builders'],
  ['{ query, findAll, queryRecord }', '@warp-drive/legacy/compat/builders', 'legacy-compat/builders'],
  ['* as builders', '@warp-drive/legacy/compat/builders', 'legacy-compat/builders'],
  ['RequestManager', '@ember-data/request', 'request'],
  ['{ RequestManager }', '@warp-drive/core', 'request', 'RequestManager'],
  ['Fetch', '@ember-data/request/fetch', 'request/fetch'],
  ['{ Fetch }', '@warp-drive/core', 'request/fetch', 'Fetch'],
  ['{ LegacyNetworkHandler }', '@ember-data/legacy-compat', 'request'],
  ['{ Await, getPromiseState, getRequestState }', '@warp-drive/ember', 'request/state'],
  ['type { Handler, NextFn, RequestContext }', '@warp-drive/core/request', 'request'],
]) {
  test(`${names} from ${from} moves`, () => {
    assertRewrite('app/a.ts', `import ${names} from '${from}';\n`, `import ${moved} from 'ember-larder/${to}';\n`);
  });
}

test('the builders that make URLs are listed, though they have the same names', () => {
  const app = migrated({
    'app/a.js': `import { query } from '@warp-drive/utilities/json-api';
      import { findRecord } from '@ember-data/rest/request';
      import { Request } from '@warp-drive/ember';`,
  });
  assertLines(app.todo, /query .* only the builders that go through an adapter/, /findRecord/, /Request .* Use Await/);
});

test('the app imports the request API if a module uses store.request and imports none of it', () => {
  const loads = (files) => migrated(files).read('app/app.js').includes("import 'ember-larder/request';");
  const use = "this.store.request({ url: '/stats' });";

  assert.equal(loads({ 'app/a.js': use }), true);
  assert.equal(loads({ 'app/services/store.js': 'export default class { a() { this.request({}); } }' }), true);
  assert.equal(loads({ 'app/a.js': `import { query } from '@ember-data/legacy-compat/builders';\n${use}` }), false);
  assert.equal(loads({ 'app/a.js': 'this.ajax.request();' }), false);

  const addon = installed('extra', { 'addon/a.js': `import '@ember-data/model';\n${use}` });
  assert.equal(loads({ 'package.json': onEmberData('5.3', { extra: '*' }), ...addon }), true);
});

test('a plain type that Larder has no name for is declared in its place', () => {
  const use = '\nlet query: Query;\n';
  assertRewrite(
    'app/a.ts',
    `import a from 'a';\nimport type { LegacyResourceQuery as Query } from '@warp-drive/core/types';\n${use}`,
    `import a from 'a';\ntype Query = Record<string, unknown>;\n${use}`,
  );
  assertRewrite(
    'app/a.ts',
    `import type { QueryOptions as Query } from '@warp-drive/core/types';\n${use}`,
    `type Query = Record<string, unknown>;\n${use}`,
  );
});
