import RESTSerializer from 'ember-larder/serializer/rest';
import { module, test } from 'qunit';
import { pluck, push, underscore } from '../support/documents';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { restApp } from '../support/wire';

module('REST serializer', (hooks) => {
  setupApp(hooks);

  test('root keys may be singular or plural, camelCase, dashed or underscored', async (assert) => {
    const { store, server } = restApp();
    server.on('GET /readingLists/1', { readingList: { id: 1, listName: 'a' } });
    server.on('GET /readingLists/2', { 'reading-lists': [{ id: 2, listName: 'b' }] });
    server.on('GET /readingLists', { reading_lists: [{ id: 3, listName: 'c' }] });

    assert.strictEqual((await store.findRecord('reading-list', '1')).listName, 'a');
    assert.strictEqual((await store.findRecord('reading-list', '2')).listName, 'b');
    assert.deepEqual(pluck(await store.query('reading-list', {}), 'listName'), ['c']);
  });

  test("other root keys are sideloaded through their own model's serializer; unknown ones are ignored", async (assert) => {
    const { store, server } = restApp({ 'serializer:tag': RESTSerializer.extend({ primaryKey: 'slug' }) });
    server.on('GET /readingLists/1', {
      tags: [{ slug: 'sea', label: 'Sea' }],
      readingList: { id: 1, mainAuthor: 2, topTags: ['sea'] },
      author: { id: 2, firstName: 'Ada' },
      diagnostics: { ms: 12 },
    });

    const list = await store.findRecord('reading-list', '1');

    assert.strictEqual(list.mainAuthor.firstName, 'Ada');
    assert.deepEqual(pluck(list.topTags, 'label'), ['Sea']);
    assert.strictEqual(server.log.length, 1);
  });

  test('a query has meta, and an underscore before a root key sideloads records of the same type', async (assert) => {
    const { store, server } = restApp();
    server.on('GET /tags', { tags: [{ id: 1 }], _tags: [{ id: 2, label: 'extra' }], meta: { total: 9 } });

    const tags = await store.query('tag', {});

    assert.deepEqual(pluck(tags, 'id'), ['1']);
    assert.deepEqual(tags.meta, { total: 9 });
    assert.strictEqual(store.peekRecord('tag', '2').label, 'extra');
  });

  test("a record's links load its async relationships", async (assert) => {
    const { store, server } = restApp();
    server.on('GET /posts/1', { post: { id: 1, links: { comments: '/posts/1/comments', author: '/posts/1/author' } } });
    server.on('GET /posts/1/comments', { comments: [{ id: 2, body: 'Hi' }] });
    server.on('GET /posts/1/author', { author: { id: 3, firstName: 'Ada' } });

    const post = await store.findRecord('post', '1');

    assert.deepEqual(pluck(await post.comments, 'body'), ['Hi']);
    assert.strictEqual((await post.author).firstName, 'Ada');
  });

  test('a write has a camelCase root key, and its response may sideload', async (assert) => {
    const { store, server } = restApp();
    server.on('POST /readingLists', { readingList: { id: 1 }, tags: [{ id: 3, label: 'popular' }] });
    const tag = push(store, 'tag', '3');

    await store
      .createRecord('reading-list', { listName: 'Summer', mainAuthor: push(store, 'author', '2'), topTags: [tag] })
      .save();

    assert.deepEqual(server.requests[0].body, { readingList: { listName: 'Summer', mainAuthor: '2', topTags: ['3'] } });
    assert.strictEqual(tag.label, 'popular');
  });

  test('modelNameFromPayloadKey and payloadKeyFromModelName translate root keys', async (assert) => {
    class Serializer extends RESTSerializer {
      modelNameFromPayloadKey(key) {
        return key === 'keyword' ? 'tag' : super.modelNameFromPayloadKey(key);
      }
      payloadKeyFromModelName() {
        return 'keyword';
      }
    }
    const { store, server } = restApp({ 'serializer:tag': Serializer });
    server.on('POST /tags', { keyword: { id: 1, label: 'SEA' } });

    const tag = await store.createRecord('tag', { label: 'sea' }).save();

    assert.deepEqual(server.requests[0].body, { keyword: { label: 'sea' } });
    assert.deepEqual([tag.id, tag.label], ['1', 'SEA']);
  });

  test('serializeIntoHash shapes the whole request body', async (assert) => {
    class Serializer extends RESTSerializer {
      serializeIntoHash(hash, modelClass, snapshot, options) {
        hash.kind = underscore(modelClass.modelName);
        hash.fields = this.serialize(snapshot, options);
      }
    }
    const { store, server } = restApp({ 'serializer:application': Serializer });
    server.on('PUT /videoClips/1', respond(204));

    await push(store, 'video-clip', '1', { caption: 'Waves', seconds: 30 }).save();

    assert.deepEqual(server.requests[0].body, { kind: 'video_clip', fields: { caption: 'Waves', seconds: 30 } });
  });

  test('polymorphic relationships are read from a Type key or from { id, type }, and written with a Type key', async (assert) => {
    const { store, server } = restApp();
    server.on('GET /galleries/1', {
      gallery: {
        id: 1,
        cover: 5,
        coverType: 'videoClip',
        items: [
          { id: 5, type: 'photo' },
          { id: 5, type: 'video-clip' },
        ],
      },
      photos: [{ id: 5, caption: 'Pier' }],
      videoClips: [{ id: 5, caption: 'Waves' }],
    });

    const gallery = await store.findRecord('gallery', '1');

    assert.strictEqual(gallery.cover.caption, 'Waves');
    assert.deepEqual(pluck(gallery.items, 'caption'), ['Pier', 'Waves']);
    assert.propContains(gallery.serialize(), { cover: '5', coverType: 'videoClip' });
  });

  test("pushPayload loads every root key, with the application's or a named serializer", (assert) => {
    const TagSerializer = RESTSerializer.extend({ modelNameFromPayloadKey: () => 'tag' });
    const { store } = restApp({ 'serializer:tag': TagSerializer });

    store.pushPayload({ posts: [{ id: 1, wordCount: '12' }], author: { id: 2, firstName: 'Ada' } });
    store.pushPayload('tag', { keywords: [{ id: 3, label: 'sea' }] });

    assert.strictEqual(store.peekRecord('post', '1').wordCount, 12);
    assert.strictEqual(store.peekRecord('author', '2').firstName, 'Ada');
    assert.strictEqual(store.peekRecord('tag', '3').label, 'sea');
  });
});
