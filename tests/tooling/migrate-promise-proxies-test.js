import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { assertLines } from './support/assert-lines.js';
import { model } from './support/make-app.js';
import { migrated, onEmberData } from './support/migrated.js';

const from = (version, files) => migrated({ 'package.json': onEmberData(version), ...files });
const areAdded = (version, files) =>
  from(version, files).read('app/app.js').includes("import 'ember-larder/promise-proxies';\n");

describe('promise proxies', () => {
  const kept = { 'app/a.js': "this.posts = this.store.findAll('post');" };

  test('are added for Ember Data 3 and 4, and not for 5', () => {
    const versions = ['3.28', '4.12', '5.3'];
    assert.deepEqual(
      versions.filter((version) => areAdded(version, kept)),
      ['3.28', '4.12'],
    );
  });

  test('a note names the file that needs them', () => {
    assertLines(from('4.12', kept).notes, /^app\/a.js may read through the promise of "findAll".* app\/app.js imports/);
  });

  for (const [path, use] of [
    ['app/a.js', "class A { get posts() { return this.store.query('post', {}); } }"],
    ['app/a.js', "computed(function () { return this.get('store').find('post', 1); });"],
    ['app/a.js', "const post = store.findRecord('post', 1); await post; post.get('title');"],
    ['app/a.js', "export const me = store.queryRecord('user', {});"],
    ['app/a.js', "this.set('saving', post.save());"],
    ['app/a.js', 'post.reload().isPending;'],
    ['app/a.ts', "const posts = ids.map((id) => store.findRecord('post', id) as Post);"],
    ['app/a.gjs', "const posts = store.findAll('post'); <template>{{posts.length}}</template>"],
    ['app/routes/a.js', "class A { model() { return { posts: this.store.findAll('post') }; } }"],
    ['app/components/a.js', "class A { model() { return this.store.findAll('post'); } }"],
    ['app/services/store.js', "class A { posts() { return this.query('post', {}); } }"],
    ['tests/a-test.js', "this.posts = store.findAll('post');"],
  ]) {
    test(`are added in ${path} for ${use}`, () => assert.ok(areAdded('4.12', { [path]: use })));
  }

  for (const [path, use] of [
    ['app/a.js', "(await store.findAll('post')).length; post.save(); void post.reload();"],
    ['app/a.js', "this.done = store.findAll('post').then(() => post.save()).catch(f);"],
    ['app/a.js', "const posts = a ? store.findAll('post') : b; await posts;"],
    ['app/a.js', "async function f() { return post.save(); } function* g() { yield store.findAll('post'); }"],
    ['app/a.js', "hash({ a: store.findAll('a') }); Promise.all([post.save()]); all(posts.map((it) => it.save()));"],
    ['app/a.js', 'this.a = list.find(f); this.b = db.query(sql); this.c = chart.update(data);'],
    ['app/routes/a.js', "class A { model() { return this.store.findAll('post'); } }"],
    ['app/a/route.js', "Route.extend({ model: function () { return this.store.findAll('post'); } });"],
    ['app/adapters/a.js', 'class A extends B { findAll(...args) { return super.findAll(...args); } }'],
    ['mirage/config.js', 'server.put("/a", () => post.save());'],
  ]) {
    test(`are not added in ${path} for ${use}`, () => assert.ok(!areAdded('4.12', { [path]: use })));
  }
});

test('an app from before Ember Data 4.7 keeps the proxies of its async belongsTo', () => {
  const loads = (version, field) =>
    migrated({ 'package.json': onEmberData(version), 'app/models/post.js': model(`@${field} parent;`) })
      .read('app/app.js')
      .includes("import 'ember-larder/belongs-to-proxies';");

  assert.equal(loads('3.28', "belongsTo('post', { inverse: null })"), true);
  assert.equal(loads('4.6', "belongsTo('post', { async: true, inverse: null })"), true);
  assert.equal(loads('4.6', "belongsTo('post', { async: false, inverse: null })"), false);
  assert.equal(loads('4.12', "belongsTo('post', { async: true, inverse: null })"), false);
});

test('an app from Ember Data 4.12 or later keeps the timing of its finders, if it has a loading substate', () => {
  const loads = (version, path) =>
    migrated({ 'package.json': onEmberData(version), [path]: '' })
      .read('app/app.js')
      .includes("import 'ember-larder/late-finders';");

  for (const path of ['templates/loading.hbs', 'templates/a/b-loading.gts', 'pods/a/loading/template.hbs'])
    assert.equal(loads('4.12', `app/${path}`), true, path);
  for (const path of ['templates/uploading.hbs', 'templates/components/loading.hbs', 'components/loading.hbs'])
    assert.equal(loads('5.3', `app/${path}`), false, path);
  assert.equal(loads('4.11', 'app/templates/loading.hbs'), false);
});
