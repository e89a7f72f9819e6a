import JSONAPIAdapter from 'ember-larder/adapter/json-api';
import { module, test } from 'qunit';
import { settled } from '@ember/test-helpers';
import { rejection } from '../support/async';
import { Post, startBlog } from '../support/blog';
import { ids, many, push, resource } from '../support/documents';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';

const post = (id, title = `Post ${id}`) => resource('posts', id, { title });

module('finding', (hooks) => {
  setupApp(hooks);

  test('findRecord fetches an unknown record; a numeric id means the same as a string', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts/1', { data: post('1', 'Hello') });

    const record = await store.findRecord('post', 1);

    assert.true(record instanceof Post);
    assert.strictEqual(record.id, '1');
    assert.strictEqual(record.title, 'Hello');
    assert.strictEqual(await store.findRecord('post', '1', { backgroundReload: false }), record);
    await settled();
    assert.deepEqual(server.log, ['GET /posts/1']);
  });

  test('findRecord answers from the cache at once and refreshes in the background', async (assert) => {
    const { store, server } = startBlog();
    push(store, 'post', '1', { title: 'Cached' });
    const request = server.hold('GET /posts/1');

    const record = await store.findRecord('post', '1');
    assert.strictEqual(record.title, 'Cached');

    await request.arrived;
    request.release({ data: post('1', 'Fresh') });
    await settled();
    assert.strictEqual(record.title, 'Fresh');
  });

  test('findRecord with reload waits for the server', async (assert) => {
    const { store, server } = startBlog();
    const cached = push(store, 'post', '1', { title: 'Cached' });
    server.on('GET /posts/1', { data: post('1', 'Fresh') });

    assert.strictEqual(await store.findRecord('post', '1', { reload: true }), cached);
    assert.strictEqual(cached.title, 'Fresh');
  });

  test('findRecord sends include and stores the included records', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts/1', {
      data: resource('posts', '1', {}, { tags: many('tags', '5') }),
      included: [resource('tags', '5', { label: 'ember' })],
    });

    const record = await store.findRecord('post', '1', { include: 'tags' });

    assert.deepEqual(server.log, ['GET /posts/1?include=tags']);
    assert.strictEqual(record.tags[0].label, 'ember');
  });

  test('adapterOptions reach the adapter on the snapshot', async (assert) => {
    class Adapter extends JSONAPIAdapter {
      urlForFindRecord(id, type, snapshot) {
        return `/${snapshot.adapterOptions.section}/${id}`;
      }
    }
    const { store, server } = startBlog({ 'adapter:application': Adapter });
    server.on('GET /archive/1', { data: post('1') });

    await store.findRecord('post', '1', { adapterOptions: { section: 'archive' } });

    assert.deepEqual(server.log, ['GET /archive/1']);
  });

  test('a failed findRecord leaves nothing in the store and can be tried again', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts/1', respond(404, { errors: [{ status: '404' }] }));

    await rejection(store.findRecord('post', '1'));
    assert.strictEqual(store.peekRecord('post', '1'), null);
    assert.strictEqual(store.peekAll('post').length, 0);

    server.on('GET /posts/1', { data: post('1', 'Back') });
    assert.strictEqual((await store.findRecord('post', '1')).title, 'Back');
  });

  test('concurrent finds of one record share a request', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts/1', { data: post('1') });

    const [first, second] = await Promise.all([store.findRecord('post', '1'), store.findRecord('post', 1)]);

    assert.strictEqual(first, second);
    assert.deepEqual(server.log, ['GET /posts/1']);
  });

  test('coalesceFindRequests joins finds made together into one request', async (assert) => {
    class Adapter extends JSONAPIAdapter {
      coalesceFindRequests = true;
    }
    const { store, server } = startBlog({ 'adapter:application': Adapter });
    server.on('GET /posts', { data: [post('2'), post('1')] });

    const records = await Promise.all([store.findRecord('post', '1'), store.findRecord('post', '2')]);

    assert.deepEqual(ids(records), ['1', '2']);
    assert.deepEqual(server.log.map(decodeURIComponent), ['GET /posts?filter[id]=1,2']);
  });

  test('shouldReloadRecord and shouldBackgroundReloadRecord decide what a cached find does', async (assert) => {
    class Adapter extends JSONAPIAdapter {
      shouldReloadRecord(store, snapshot) {
        return snapshot.attr('title') === 'Stale';
      }
      shouldBackgroundReloadRecord() {
        return false;
      }
    }
    const { store, server } = startBlog({ 'adapter:application': Adapter });
    push(store, 'post', '1', { title: 'Stale' });
    server.on('GET /posts/1', { data: post('1', 'Fresh') });

    assert.strictEqual((await store.findRecord('post', '1')).title, 'Fresh');
    await store.findRecord('post', '1');
    await settled();

    assert.deepEqual(server.log, ['GET /posts/1']);
  });

  test('findAll resolves to a live array of the type', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts', { data: [post('1'), post('2')] });

    const posts = await store.findAll('post');
    assert.deepEqual(ids(posts), ['1', '2']);

    push(store, 'post', '3');
    assert.deepEqual(ids(posts), ['1', '2', '3']);
  });

  test('a second findAll answers at once and refreshes in the background', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts', { data: [post('1')] });
    await store.findAll('post');
    const request = server.hold('GET /posts');

    const posts = await store.findAll('post');
    await request.arrived;
    assert.deepEqual(ids(posts), ['1']);
    assert.true(posts.isUpdating);

    request.release({ data: [post('1'), post('2')] });
    await settled();
    assert.deepEqual(ids(posts), ['1', '2']);
    assert.false(posts.isUpdating);
  });

  test('findAll obeys reload and backgroundReload', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts', { data: [post('1')] });
    await store.findAll('post');
    server.on('GET /posts', { data: [post('1'), post('2')] });

    await store.findAll('post', { backgroundReload: false });
    await settled();
    assert.strictEqual(server.log.length, 1);

    assert.deepEqual(ids(await store.findAll('post', { reload: true })), ['1', '2']);
  });

  test("query gives the server's records in the server's order, with meta and links", async (assert) => {
    const { store, server } = startBlog();
    const cached = push(store, 'post', '1');
    server.on('GET /posts', { data: [post('3'), post('1')], meta: { total: 9 }, links: { next: '/posts?page=2' } });

    const posts = await store.query('post', { page: 1 });
    push(store, 'post', '4');

    assert.deepEqual(server.log, ['GET /posts?page=1']);
    assert.deepEqual(ids(posts), ['3', '1']);
    assert.strictEqual(posts[1], cached);
    assert.deepEqual(posts.meta, { total: 9 });
    assert.strictEqual(posts.links.next, '/posts?page=2');
  });

  test('update() repeats a query and replaces the result in place', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts', { data: [post('1')], meta: { total: 1 } });
    const posts = await store.query('post', { q: 'ember' });
    server.on('GET /posts', { data: [post('2'), post('3')], meta: { total: 2 } });

    const updating = posts.update();
    assert.true(posts.isUpdating);
    await updating;

    assert.false(posts.isUpdating);
    assert.deepEqual(ids(posts), ['2', '3']);
    assert.strictEqual(posts.meta.total, 2);
    assert.deepEqual(server.log, ['GET /posts?q=ember', 'GET /posts?q=ember']);
  });

  test('queryRecord resolves to one record, or to null when there is none', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts?slug=hello', { data: post('1') });
    server.on('GET /posts?slug=missing', { data: null });

    assert.strictEqual((await store.queryRecord('post', { slug: 'hello' })).title, 'Post 1');
    assert.strictEqual(await store.queryRecord('post', { slug: 'missing' }), null);
  });
});
