// Ember 3.28's blueprint targets IE 11 in CI and in production, so such a host compiles our classes to functions.
import { transformSync } from '@babel/core';
import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';

const presetEnv = createRequire(import.meta.resolve('ember-cli-babel'))('@babel/preset-env');

test('the core works when it is compiled for IE 11', async () => {
  const entryPoints = [fileURLToPath(new URL('../../dist/core/index.js', import.meta.url))];
  const [{ text }] = buildSync({ entryPoints, bundle: true, format: 'esm', write: false }).outputFiles;
  const presets = [[presetEnv, { targets: 'ie 11', modules: false }]];
  const { code } = transformSync(text, { presets, configFile: false, compact: true });
  assert.match(code, /Cannot call a class as a function/);

  const { Store, Model, MemoryAdapter, NotFoundError, attr, belongsTo, hasMany } = await import(
    `data:text/javascript,${encodeURIComponent(code)}`
  );
  const store = new Store({
    models: {
      post: Model.extend({ title: attr('string'), comments: hasMany('comment', { async: false }) }),
      comment: Model.extend({ post: belongsTo('post', { async: false }) }),
    },
    adapters: { application: MemoryAdapter },
  });
  const post = await store.createRecord('post', { title: 'Hello' }).save();
  const comment = await store.createRecord('comment', { post }).save();

  assert.deepEqual([post.title, post.isNew, post.comments.length], ['Hello', false, 1]);
  assert.equal(post.comments[0], comment);
  await assert.rejects(store.findRecord('post', 'none'), NotFoundError);
});
