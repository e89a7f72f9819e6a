import Model from 'ember-larder/model';
import { module, test } from 'qunit';
import { settled } from '@ember/test-helpers';
import { Post, startBlog } from '../support/blog';
import { ids, push, resource } from '../support/documents';
import { setupApp } from '../support/setup-app';

module('cache', (hooks) => {
  setupApp(hooks);

  test('push returns a clean, loaded record', (assert) => {
    const { store } = startBlog();

    const post = store.push({ data: { type: 'post', id: '1', attributes: { title: 'Hello' } } });

    assert.strictEqual(post.title, 'Hello');
    assert.true(post.isLoaded);
    assert.false(post.isNew);
    assert.false(post.hasDirtyAttributes);
  });

  test('push of a list returns its records and also stores the included ones', (assert) => {
    const { store } = startBlog();

    const posts = store.push({
      data: [resource('post', '2'), resource('post', '1')],
      included: [resource('tag', '1', { label: 'ember' })],
    });

    assert.deepEqual(ids(posts), ['2', '1']);
    assert.strictEqual(store.peekRecord('tag', '1').label, 'ember');
  });

  test('a later push updates the same record: omitted attributes stay, null clears', (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1', { title: 'Hello', body: 'Text' });

    assert.strictEqual(push(store, 'post', '1', { title: 'Changed' }), post);
    assert.deepEqual([post.title, post.body], ['Changed', 'Text']);

    push(store, 'post', '1', { body: null });
    assert.deepEqual([post.title, post.body], ['Changed', null]);
  });

  test("pushPayload takes the server's format", (assert) => {
    const { store } = startBlog();

    store.pushPayload({ data: resource('posts', '1', { 'published-at': '2020-05-01T10:00:00.000Z' }) });
    store.pushPayload('tag', { data: [resource('tags', '1'), resource('tags', '2')] });

    assert.deepEqual(store.peekRecord('post', '1').publishedAt, new Date('2020-05-01T10:00:00Z'));
    assert.deepEqual(ids(store.peekAll('tag')), ['1', '2']);
  });

  test('normalize prepares one resource for push without storing it', (assert) => {
    const { store } = startBlog();

    const document = store.normalize('post', resource('posts', '1', { 'published-at': '2020-05-01T10:00:00.000Z' }));
    assert.strictEqual(store.peekRecord('post', '1'), null);

    assert.deepEqual(store.push(document).publishedAt, new Date('2020-05-01T10:00:00Z'));
  });

  test('peekRecord returns the record or null and never asks the server', async (assert) => {
    const { store, server } = startBlog();
    const post = push(store, 'post', '1');

    assert.strictEqual(store.peekRecord('post', 1), post);
    assert.strictEqual(store.peekRecord('post', '2'), null);
    assert.strictEqual(store.peekRecord('tag', '1'), null);
    await settled();
    assert.deepEqual(server.log, []);
  });

  test('peekAll is a live array that follows push, createRecord and unloadRecord', (assert) => {
    const { store } = startBlog();
    const posts = store.peekAll('post');
    assert.true(Array.isArray(posts));
    assert.strictEqual(posts.length, 0);

    const first = push(store, 'post', '1', { title: 'Pushed' });
    store.createRecord('post', { title: 'Created' });
    assert.deepEqual(
      posts.map((post) => post.title),
      ['Pushed', 'Created'],
    );

    first.unloadRecord();
    assert.deepEqual(
      [...posts].map((post) => post.title),
      ['Created'],
    );
  });

  test('an unloaded record leaves query results and is fetched again when asked for', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts', { data: [resource('posts', '1'), resource('posts', '2')] });
    server.on('GET /posts/1', { data: resource('posts', '1', { title: 'Again' }) });
    const results = await store.query('post', {});

    store.unloadRecord(results[0]);
    await settled();

    assert.deepEqual(ids(results), ['2']);
    assert.strictEqual(store.peekRecord('post', '1'), null);
    assert.strictEqual((await store.findRecord('post', '1')).title, 'Again');
    assert.deepEqual(server.log, ['GET /posts', 'GET /posts/1']);
  });

  test('a record pushed after an unload starts afresh', async (assert) => {
    const { store } = startBlog();
    const old = push(store, 'post', '1', { title: 'Old', body: 'Old text' });
    old.title = 'Edited';
    old.unloadRecord();

    const post = push(store, 'post', '1', { title: 'New' });
    await settled();

    assert.deepEqual([post.title, post.body, post.hasDirtyAttributes], ['New', undefined, false]);
    assert.deepEqual(ids(store.peekAll('post')), ['1']);
  });

  test('unloadAll empties one type, or every type', async (assert) => {
    const { store } = startBlog();
    store.push({ data: [resource('post', '1'), resource('post', '2'), resource('tag', '1')] });
    const posts = store.peekAll('post');

    store.unloadAll('post');
    await settled();
    assert.deepEqual([posts.length, store.peekAll('tag').length], [0, 1]);

    store.unloadAll();
    await settled();
    assert.strictEqual(store.peekRecord('tag', '1'), null);
  });

  test('modelFor returns the registered class', (assert) => {
    const { store } = startBlog();

    assert.strictEqual(store.modelFor('post'), Post);
  });

  test('a model name may be given in camelCase', (assert) => {
    const { store } = startBlog({ 'model:guest-post': class extends Model {} });

    const post = store.createRecord('guestPost', { id: '1' });

    assert.strictEqual(store.peekRecord('guest-post', '1'), post);
    assert.strictEqual(store.modelFor('guestPost').modelName, 'guest-post');
  });
});
