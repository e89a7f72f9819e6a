import { module, test } from 'qunit';
import { settled } from '@ember/test-helpers';
import { rejection } from '../support/async';
import { Post, startBlog } from '../support/blog';
import { ids, push, resource } from '../support/documents';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';

const saved = (id, attributes) => ({ data: resource('posts', id, attributes) });
const problem = (attribute, detail) => ({ detail, source: { pointer: `/data/attributes/${attribute}` } });
const invalid = (...errors) => respond(422, { errors });
const messages = (errors) => errors.map((error) => error.message);

module('saving', (hooks) => {
  setupApp(hooks);

  test('createRecord makes a new, dirty record without an id or a request', async (assert) => {
    const { store, server } = startBlog();

    const post = store.createRecord('post', { title: 'Hello' });
    await settled();

    assert.deepEqual(post.getProperties('id', 'title', 'isNew', 'hasDirtyAttributes', 'dirtyType', 'isValid'), {
      id: null,
      title: 'Hello',
      isNew: true,
      hasDirtyAttributes: true,
      dirtyType: 'created',
      isValid: true,
    });
    assert.deepEqual(server.log, []);
  });

  test("saving a new record POSTs it and takes on the server's id and values", async (assert) => {
    const { store, server } = startBlog();
    server.on('POST /posts', respond(201, saved('9', { body: 'Filled in' })));
    const post = store.createRecord('post', { title: 'Hello' });

    assert.strictEqual(await post.save(), post);

    assert.strictEqual(server.requests[0].body.data.attributes.title, 'Hello');
    assert.deepEqual([post.id, post.title, post.body], ['9', 'Hello', 'Filled in']);
    assert.deepEqual([post.isNew, post.hasDirtyAttributes], [false, false]);
    assert.strictEqual(store.peekRecord('post', '9'), post);
    assert.deepEqual(ids(store.peekAll('post')), ['9']);
  });

  test('a record with a client-made id can be peeked at once and is still POSTed', async (assert) => {
    const { store, server } = startBlog();
    server.on('POST /posts', respond(204));
    const post = store.createRecord('post', { id: 'abc' });
    assert.strictEqual(store.peekRecord('post', 'abc'), post);

    await post.save();

    assert.strictEqual(server.requests[0].body.data.id, 'abc');
    assert.deepEqual([post.id, post.isNew], ['abc', false]);
  });

  test('saving an edit PATCHes it, with isSaving set meanwhile', async (assert) => {
    const { store, server } = startBlog();
    const request = server.hold('PATCH /posts/1');
    const post = push(store, 'post', '1', { title: 'A' });
    post.title = 'B';

    const saving = post.save();
    assert.true(post.isSaving);
    assert.strictEqual((await request.arrived).body.data.attributes.title, 'B');
    request.release(respond(204));
    await saving;

    assert.deepEqual([post.title, post.isSaving, post.hasDirtyAttributes], ['B', false, false]);
  });

  test('an edit made during a save outlives the response', async (assert) => {
    const { store, server } = startBlog();
    const request = server.hold('PATCH /posts/1');
    const post = push(store, 'post', '1', { title: 'A' });
    post.title = 'B';
    const saving = post.save();
    await request.arrived;

    post.title = 'C';
    request.release(saved('1', { title: 'B' }));
    await saving;

    assert.strictEqual(post.title, 'C');
    assert.true(post.hasDirtyAttributes);
    assert.deepEqual(post.changedAttributes().title, ['B', 'C']);
  });

  test('a failed save keeps the edits and sets isError until a save succeeds', async (assert) => {
    const { store, server } = startBlog();
    server.on('PATCH /posts/1', respond(500, { errors: [{ status: '500' }] }));
    const post = push(store, 'post', '1', { title: 'A' });
    post.title = 'B';

    const error = await rejection(post.save());
    assert.deepEqual([post.isError, post.isSaving, post.isValid], [true, false, true]);
    assert.strictEqual(post.adapterError, error);
    assert.deepEqual(post.changedAttributes().title, ['A', 'B']);

    server.on('PATCH /posts/1', respond(204));
    await post.save();
    assert.deepEqual([post.title, post.isError, post.adapterError], ['B', false, null]);
  });

  test('deleteRecord only marks the record; save sends the DELETE', async (assert) => {
    const { store, server } = startBlog();
    server.on('DELETE /posts/1', respond(204));
    const post = push(store, 'post', '1');

    post.deleteRecord();
    await settled();
    assert.deepEqual([post.isDeleted, post.hasDirtyAttributes, post.dirtyType], [true, true, 'deleted']);
    assert.deepEqual(server.log, []);

    await post.save();
    assert.deepEqual([post.isDeleted, post.hasDirtyAttributes], [true, false]);
    assert.deepEqual(server.log, ['DELETE /posts/1']);
    assert.strictEqual(store.peekAll('post').length, 0);
  });

  test('destroyRecord deletes the record on the server and in the store', async (assert) => {
    const { store, server } = startBlog();
    server.on('DELETE /posts/1', respond(204));
    const [post] = store.push({ data: [resource('post', '1'), resource('post', '2')] });
    const posts = store.peekAll('post');

    await post.destroyRecord();

    assert.deepEqual(server.log, ['DELETE /posts/1']);
    assert.deepEqual(ids(posts), ['2']);
    assert.strictEqual(store.peekRecord('post', '1'), null);
  });

  test('rollbackAttributes undoes deleteRecord', (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1');

    post.deleteRecord();
    post.rollbackAttributes();

    assert.deepEqual([post.isDeleted, post.hasDirtyAttributes], [false, false]);
    assert.deepEqual(ids(store.peekAll('post')), ['1']);
  });

  test('rolling back or destroying a new record discards it without a request', async (assert) => {
    const { store, server } = startBlog();
    const [first, second] = [store.createRecord('post'), store.createRecord('post')];

    first.rollbackAttributes();
    await second.destroyRecord();
    await settled();

    assert.strictEqual(store.peekAll('post').length, 0);
    assert.deepEqual(server.log, []);
  });

  test('reload fetches the record again, with isReloading set meanwhile', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts/1', saved('1', { title: 'Fresh' }));
    const post = push(store, 'post', '1', { title: 'Old' });

    const reloading = post.reload();
    assert.true(post.isReloading);

    assert.strictEqual(await reloading, post);
    assert.deepEqual([post.title, post.isReloading], ['Fresh', false]);
  });

  test('a 422 fills record.errors and makes the record invalid', async (assert) => {
    const { store, server } = startBlog();
    server.on(
      'POST /posts',
      invalid(problem('title', 'is short'), problem('title', 'is taken'), problem('published-at', 'is past')),
    );
    const post = store.createRecord('post', { title: 'A' });

    await rejection(post.save());

    assert.deepEqual([post.isValid, post.isError, post.isNew, post.title], [false, false, true, 'A']);
    assert.strictEqual(post.errors.length, 3);
    assert.deepEqual([...post.errors.messages], ['is short', 'is taken', 'is past']);
    assert.deepEqual(messages(post.errors.errorsFor('title')), ['is short', 'is taken']);
    assert.propContains(post.errors.get('publishedAt')[0], { attribute: 'publishedAt', message: 'is past' });
    assert.deepEqual([post.errors.has('title'), post.errors.has('body')], [true, false]);
  });

  test('editing an attribute clears its errors; the record is valid once none are left', async (assert) => {
    const { store, server } = startBlog();
    server.on('PATCH /posts/1', invalid(problem('title', 'is short'), problem('body', 'is blank')));
    const post = push(store, 'post', '1');
    await rejection(post.save());

    post.title = 'Long enough';
    assert.deepEqual([...post.errors.messages], ['is blank']);
    assert.false(post.isValid);

    post.body = 'Text';
    assert.strictEqual(post.errors.length, 0);
    assert.true(post.isValid);
  });

  test('an app can add, remove and clear errors itself', (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1');

    post.errors.add('title', ['is short', 'is dull']);
    post.errors.add('body', 'is blank');
    assert.deepEqual([post.errors.length, post.isValid], [3, false]);

    post.errors.remove('title');
    assert.deepEqual([...post.errors.messages], ['is blank']);

    post.errors.clear();
    assert.deepEqual([post.errors.isEmpty, post.isValid], [true, true]);
  });

  test('a model may override save, and may define its own isNew without changing what is sent', async (assert) => {
    class FeaturedPost extends Post {
      isFeatured = true;
      get isNew() {
        return this.isFeatured;
      }
      save(options) {
        this.title ??= 'Untitled';
        return super.save(options);
      }
    }
    const { store, server } = startBlog({ 'model:post': FeaturedPost });
    server.on('PATCH /posts/1', respond(204));

    await push(store, 'post', '1').save();

    assert.deepEqual(server.log, ['PATCH /posts/1']);
    assert.strictEqual(server.requests[0].body.data.attributes.title, 'Untitled');
  });
});
