import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertLines } from './support/assert-lines.js';
import { manifest, model } from './support/make-app.js';
import { migrated, onEmberData } from './support/migrated.js';

const assertTodo = (files, ...patterns) => assertLines(migrated(files).todo, ...patterns);

test('imports that have no counterpart', () => {
  assertTodo(
    {
      'app/a.js': `import { coerceId } from '@ember-data/store';
        import { graphFor } from '@ember-data/graph/-private';
        import { findRecord } from '@ember-data/json-api/request';
        import DS from 'ember-data';
        DS.DebugAdapter.create();
        register(DS);
        import('@ember-data/debug');`,
    },
    /^app\/a.js:1 coerceId from "@ember-data\/store" cannot be moved/,
    /^app\/a.js:2 graphFor .* private API/,
    /^app\/a.js:3 findRecord .* use a finder/,
    /^app\/a.js:5 DS.DebugAdapter .* no counterpart/,
    /^app\/a.js:6 DS cannot be moved. Import each/,
    /^app\/a.js:7 "@ember-data\/debug"/,
  );
});

test("private API and the store's cache", () => {
  assertTodo(
    {
      'app/a.js': `post._internalModel;
        post.get('_recordData.id');
        class A { _normalizeResponse() {} }
        this.store.request({});
        owner.lookup('service:store').cache;
        owner.lookup('serializer:-rest');
        this.ajax.request({}); store.schema.fields({ type }); post._createSnapshot(); adapter._buildURL();`,
    },
    /a.js:1 _internalModel is Ember Data's private API/,
    /a.js:2 _recordData/,
    /a.js:3 _normalizeResponse .* Override a public hook/,
    /a.js:5 Larder has no store.cache/,
    /a.js:6 Larder does not register "serializer:-rest"/,
  );
});

test('members whose name now has a meaning, in base classes too, and hooks that are not called', () => {
  assertTodo(
    {
      'app/adapters/post.js': `import Base from '../base';
        export default class extends Base {
          get path() {}
          init() { this.retries = 0; }
          ajaxOptions() { return { timeout: 1, xhrFields: {} }; }
        }`,
      'app/adapters/user.js': "export { default } from '../base';",
      'app/base.js': "import A from '@ember-data/adapter/rest';\nexport default A.extend({ timeout: 5 });",
      'app/models/post.js': model('didLoad() {}\n@attr ready; @attr path; rollback() {}'),
      'app/serializers/post.js': 'export default class { changedOnly = 1; path = 1; }',
      'app/services/other.js': 'export default class { live() {} }',
      'app/services/store.js': 'export default class { live() {} }',
    },
    /post.js:3 The adapter's "path" now has a meaning: the template of its URLs. Rename yours/,
    /post.js:4 The adapter's "retries"/,
    /post.js:5 xhrFields is an option of jQuery/,
    /base.js:2 The adapter's "timeout"/,
    /models\/post.js:4 Larder does not call didLoad/,
    /The serializer's "changedOnly"/,
    /store.js:1 The store's "live"/,
  );
});

test('an Ember that is too old, and an addon that is not installed', () => {
  assertTodo(
    { 'package.json': onEmberData('3.24', { 'ember-data-storefront': '*' }) },
    /^package.json:6 Larder needs Ember 3.28/,
    /^package.json:7 ember-data-storefront is not installed/,
  );
});

test('a model that would stop the first build, and an inflection rule that cannot be read', () => {
  assertTodo(
    {
      'app/models/post.js': model('@belongsTo ghost;'),
      'app/rules.js':
        "import Inflector from 'ember-inflector';\nwords.forEach((it) => Inflector.inflector.uncountable(it));",
    },
    /post.js:4 post.ghost/,
    /rules.js:2 This inflection rule could not be read/,
  );
});

test('what has a home but stands where no import can', () => {
  assertTodo(
    {
      'app/a.js': `import DS from 'ember-data';
        function f() { const { attr, Model } = DS; }
        import('ember-data/attr');`,
    },
    /a.js:2 DS.attr .* Write: import { attr } from 'ember-larder\/model'/,
    /a.js:2 DS.Model .* Write: import Model from 'ember-larder\/model'/,
    /a.js:3 .* in a plain import/,
  );
});

test("a record's state machine and events, and a built-in serializer by name", () => {
  assertTodo(
    {
      'app/a.js': `post.send('becomeDirty');
        post.transitionTo('loaded.saved');
        post.one('didUpdate', f);
        this.send('save'); router.transitionTo('posts.loaded'); socket.on('ready', f);`,
      'app/adapters/application.js': "export default class { defaultSerializer = '-default'; }",
    },
    /a.js:1 send\('becomeDirty'\) drives/,
    /a.js:2 transitionTo/,
    /a.js:3 Records send no "didUpdate" event/,
    /application.js:1 Larder does not register the serializer "-default"/,
  );
});

test('overrides and patches of the packages that go', () => {
  const rest = {
    overrides: { '@ember-data/model': '$ember-data', other: '1' },
    resolutions: { '**/ember-data': '5' },
    pnpm: { patchedDependencies: { '@ember-data/store@5.3.0': 'a.patch' } },
  };
  assertTodo(
    { 'package.json': manifest({ 'ember-data': '~5.3.0' }, rest) },
    /"overrides" still names @ember-data\/model\./,
    /"resolutions" still names ember-data\./,
    /"patchedDependencies" still names @ember-data\/store\./,
  );
});

test('not a declaration file that only a compiler would refuse', () => {
  assertTodo({ 'types/a.d.ts': 'export const pattern = /a/;' });
});

test('an import that only a template uses is fatal, and one that nothing uses is not', () => {
  const fatalities = (body) =>
    migrated({
      'app/a.gts': `import { Request } from '@warp-drive/ember';\n<template>${body}</template>`,
    }).findings.map(({ isFatal }) => isFatal);

  assert.deepEqual(['<Request />', '{{component Request}}', 'Request'].map(fatalities), [[true], [true], [false]]);
});

test('not a file that does not parse, unless it names Ember Data', () => {
  assertTodo(
    { 'app/a.js': 'class {', 'app/b.js': 'DS.Model.extend({', 'app/c.js': "import 'active-model-adapter'; {" },
    /^app\/b.js:1 This file could not be parsed/,
    /^app\/c.js:1 This file could not be parsed/,
  );
});

test("not jQuery's options for credentials, where the adapter sets those of fetch too", () => {
  const adapter = (base, body) =>
    `import Base from '${base}';\nexport default class extends Base { ajaxOptions(o) { ${body} } }`;
  assertTodo(
    {
      'app/adapters/application.js': adapter(
        '@ember-data/adapter/rest',
        "o.xhrFields = {}; o.credentials = 'include';",
      ),
      'app/adapters/post.js': adapter('./application', 'return { crossDomain: true, beforeSend() {} };'),
    },
    /post.js:2 beforeSend is an option of jQuery. Larder uses fetch: set headers in ajaxOptions.$/,
  );
});
