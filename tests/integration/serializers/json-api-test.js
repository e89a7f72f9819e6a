import JSONAPISerializer from 'ember-larder/serializer/json-api';
import { module, test } from 'qunit';
import { pluck, push, underscore } from '../support/documents';
import { setupApp } from '../support/setup-app';
import { jsonApiApp } from '../support/wire';

const summerList = {
  data: {
    type: 'reading-lists',
    id: '1',
    attributes: { 'list-name': 'Summer' },
    relationships: {
      'main-author': { data: { type: 'authors', id: '2' } },
      'top-tags': {
        data: [
          { type: 'tags', id: '4' },
          { type: 'tags', id: '3' },
        ],
      },
    },
  },
  included: [
    { type: 'authors', id: '2', attributes: { 'first-name': 'Ada' } },
    { type: 'tags', id: '3', attributes: { label: 'sea' } },
    { type: 'tags', id: '4', attributes: { label: 'sun' } },
  ],
};

module('JSON:API serializer', (hooks) => {
  setupApp(hooks);

  test('reads plural types, dasherized keys and included resources', async (assert) => {
    const { store, server } = jsonApiApp();
    server.on('GET /reading-lists/1', summerList);

    const list = await store.findRecord('reading-list', '1');

    assert.strictEqual(list.listName, 'Summer');
    assert.strictEqual(list.mainAuthor.firstName, 'Ada');
    assert.deepEqual(pluck(list.topTags, 'label'), ['sun', 'sea']);
  });

  test('writes back the resource it read, with the id only on request', (assert) => {
    const { store } = jsonApiApp();
    store.pushPayload(structuredClone(summerList));
    const list = store.peekRecord('reading-list', '1');

    assert.deepEqual(list.serialize({ includeId: true }), { data: summerList.data });
    assert.false('id' in list.serialize().data);
  });

  test('writes an empty belongsTo as null, and leaves out the many side of a one-to-many', (assert) => {
    const { store } = jsonApiApp();
    push(store, 'comment', '2');
    const relationships = { author: { data: null }, comments: { data: [{ type: 'comment', id: '2' }] } };
    const post = push(store, 'post', '1', { title: 'Hi', wordCount: 1 }, relationships);

    assert.deepEqual(post.serialize().data, {
      type: 'posts',
      attributes: { title: 'Hi', 'word-count': 1 },
      relationships: { author: { data: null } },
    });
  });

  test('keyForAttribute and keyForRelationship apply in both directions', async (assert) => {
    class Serializer extends JSONAPISerializer {
      keyForAttribute(key) {
        return underscore(key);
      }
      keyForRelationship(key) {
        return underscore(key);
      }
    }
    const { store, server } = jsonApiApp({ 'serializer:application': Serializer });
    const relationships = { main_author: { data: { type: 'authors', id: '2' } }, top_tags: { data: [] } };
    const data = { type: 'reading-lists', id: '1', attributes: { list_name: 'Summer' }, relationships };
    server.on('GET /reading-lists/1', {
      data,
      included: [{ type: 'authors', id: '2', attributes: { first_name: 'Ada' } }],
    });

    const list = await store.findRecord('reading-list', '1');

    assert.deepEqual([list.listName, list.mainAuthor.firstName], ['Summer', 'Ada']);
    assert.deepEqual(list.serialize({ includeId: true }), { data });
  });

  test('attrs renames fields, and turns their serialization off or on', (assert) => {
    class Serializer extends JSONAPISerializer {
      attrs = {
        title: 'headline',
        wordCount: { serialize: false },
        author: { serialize: false },
        comments: { key: 'replies', serialize: true },
      };
    }
    const { store } = jsonApiApp({ 'serializer:post': Serializer });
    const replies = () => ({ data: [{ type: 'comments', id: '2' }] });
    store.pushPayload({
      data: {
        type: 'posts',
        id: '1',
        attributes: { headline: 'Hi', 'word-count': 9 },
        relationships: { replies: replies() },
      },
      included: [{ type: 'comments', id: '2' }],
    });
    const post = store.peekRecord('post', '1');

    assert.deepEqual([post.title, post.wordCount], ['Hi', 9]);
    assert.deepEqual(post.serialize().data, {
      type: 'posts',
      attributes: { headline: 'Hi' },
      relationships: { replies: replies() },
    });
  });

  test('modelNameFromPayloadKey and payloadKeyFromModelName translate types', async (assert) => {
    class Serializer extends JSONAPISerializer {
      modelNameFromPayloadKey(type) {
        return super.modelNameFromPayloadKey(type.replace('blog--', ''));
      }
      payloadKeyFromModelName(modelName) {
        return `blog--${modelName}`;
      }
    }
    const { store, server } = jsonApiApp({ 'serializer:application': Serializer });
    const data = {
      type: 'blog--comment',
      id: '1',
      attributes: { body: 'Hi' },
      relationships: { post: { data: { type: 'blog--post', id: '2' } } },
    };
    server.on('GET /comments/1', { data, included: [{ type: 'blog--post', id: '2', attributes: { title: 'News' } }] });

    const comment = await store.findRecord('comment', '1');

    assert.strictEqual((await comment.post).title, 'News');
    assert.deepEqual(comment.serialize({ includeId: true }), { data });
  });

  test("included resources go through their own model's serializer", async (assert) => {
    class TagSerializer extends JSONAPISerializer {
      normalize(modelClass, resource) {
        resource.attributes.label = `#${resource.attributes.label}`;
        return super.normalize(modelClass, resource);
      }
    }
    const { store, server } = jsonApiApp({ 'serializer:tag': TagSerializer });
    server.on('GET /reading-lists/1', summerList);

    assert.deepEqual(pluck((await store.findRecord('reading-list', '1')).topTags, 'label'), ['#sun', '#sea']);
  });

  test('unknown attributes, relationships and included types are ignored', async (assert) => {
    const { store, server } = jsonApiApp();
    const relationships = { shelf: { data: { type: 'shelves', id: '9' } } };
    server.on('GET /tags/1', {
      data: { type: 'tags', id: '1', attributes: { label: 'sea', colour: 'blue' }, relationships },
      included: [{ type: 'shelves', id: '9' }],
    });

    const tag = await store.findRecord('tag', '1');

    assert.deepEqual([tag.label, tag.colour], ['sea', undefined]);
  });

  test("a query exposes the document's meta and links; null data is a null queryRecord", async (assert) => {
    const { store, server } = jsonApiApp();
    server.on('GET /tags?page=1', { data: [], meta: { 'page-count': 3 }, links: { next: '/tags?page=2' } });
    server.on('GET /tags?label=none', { data: null });

    const tags = await store.query('tag', { page: 1 });

    assert.deepEqual(tags.meta, { 'page-count': 3 });
    assert.deepEqual(tags.links, { next: '/tags?page=2' });
    assert.strictEqual(await store.queryRecord('tag', { label: 'none' }), null);
  });

  test('polymorphic relationships read and write the concrete type', async (assert) => {
    const { store, server } = jsonApiApp();
    const clip = { type: 'video-clips', id: '1' };
    const photo = { type: 'photos', id: '1' };
    const relationships = { cover: { data: clip }, items: { data: [photo, clip] } };
    server.on('GET /galleries/1', {
      data: { type: 'galleries', id: '1', relationships },
      included: [
        { ...clip, attributes: { caption: 'Waves', seconds: 30 } },
        { ...photo, attributes: { caption: 'Pier' } },
      ],
    });

    const gallery = await store.findRecord('gallery', '1');

    assert.strictEqual(gallery.cover.seconds, 30);
    assert.deepEqual(pluck(gallery.items, 'caption'), ['Pier', 'Waves']);
    assert.deepEqual(gallery.serialize().data.relationships, relationships);
  });
});
