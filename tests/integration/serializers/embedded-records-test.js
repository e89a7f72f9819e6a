import JSONSerializer from 'ember-larder/serializer/json';
import RESTSerializer, { EmbeddedRecordsMixin } from 'ember-larder/serializer/rest';
import { module, test } from 'qunit';
import { pluck, push } from '../support/documents';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { jsonApp, restApp } from '../support/wire';

const always = { embedded: 'always' };
const embedding = (attrs, Base = RESTSerializer) => Base.extend(EmbeddedRecordsMixin, { attrs });
const summer = { listName: 'Summer', mainAuthor: { id: '2', firstName: 'Ada' }, topTags: [{ id: '3', label: 'sea' }] };

module('embedded records', (hooks) => {
  setupApp(hooks);

  test("embedded: 'always' reads nested records into the store and writes them back", async (assert) => {
    class Serializer extends RESTSerializer.extend(EmbeddedRecordsMixin) {
      attrs = { mainAuthor: always, topTags: always };
    }
    const { store, server } = restApp({ 'serializer:reading-list': Serializer });
    server.on('GET /readingLists/1', { readingList: { id: 1, ...summer } });
    server.on('PUT /readingLists/1', respond(204));

    const list = await store.findRecord('reading-list', '1');
    await list.save();

    assert.strictEqual(list.mainAuthor, store.peekRecord('author', '2'));
    assert.deepEqual(pluck(list.topTags, 'label'), ['sea']);
    assert.deepEqual(server.requests[1].body, { readingList: summer });
  });

  test('records can be read embedded and written as ids, or not at all', async (assert) => {
    const attrs = {
      mainAuthor: { deserialize: 'records', serialize: false },
      topTags: { deserialize: 'records', serialize: 'ids' },
    };
    const { store, server } = jsonApp({ 'serializer:reading-list': embedding(attrs, JSONSerializer) });
    server.on('GET /readingLists', [{ id: 1, ...summer }]);

    const [list] = (await store.findAll('reading-list')).slice();

    assert.strictEqual(list.mainAuthor.firstName, 'Ada');
    assert.deepEqual(list.serialize(), { listName: 'Summer', topTags: ['3'] });
  });

  test('records can be read as ids and written embedded', (assert) => {
    const option = { deserialize: 'ids', serialize: 'records' };
    const { store } = restApp({ 'serializer:reading-list': embedding({ mainAuthor: option, topTags: option }) });
    push(store, 'author', '2', { firstName: 'Ada' });
    push(store, 'tag', '3', { label: 'sea' });

    store.pushPayload({ readingList: { id: 1, listName: 'Summer', mainAuthor: 2, topTags: [3] } });

    assert.deepEqual(store.peekRecord('reading-list', '1').serialize(), summer);
  });

  test('a new embedded record is written without an id, and an empty belongsTo as null', (assert) => {
    const { store } = restApp({ 'serializer:reading-list': embedding({ mainAuthor: always, topTags: always }) });

    const list = store.createRecord('reading-list', {
      listName: 'New',
      topTags: [store.createRecord('tag', { label: 'sea' })],
    });

    assert.deepEqual(list.serialize(), { listName: 'New', mainAuthor: null, topTags: [{ label: 'sea' }] });
  });

  test("embedding nests, and each level uses its own model's serializer", async (assert) => {
    const { store, server } = restApp({
      'serializer:author': embedding({ posts: always }),
      'serializer:post': embedding({ comments: { embedded: 'always', key: 'replies' } }),
      'serializer:comment': RESTSerializer.extend({ primaryKey: 'uuid', attrs: { body: 'text' } }),
    });
    server.on('GET /authors/1', { author: { id: 1, posts: [{ id: 2, replies: [{ uuid: 'c3', text: 'Hi' }] }] } });

    const author = await store.findRecord('author', '1');
    const [post] = (await author.posts).slice();

    assert.deepEqual(pluck(await post.comments, 'body'), ['Hi']);
    assert.strictEqual(await post.author, author);
    assert.propContains(author.serialize().posts[0].replies[0], { uuid: 'c3', text: 'Hi' });
    assert.deepEqual(server.log, ['GET /authors/1']);
  });

  test("polymorphic embedded records take their model from type, and 'ids-and-types' writes it", async (assert) => {
    const attrs = { cover: always, items: { deserialize: 'records', serialize: 'ids-and-types' } };
    const { store, server } = restApp({ 'serializer:gallery': embedding(attrs) });
    const clip = { id: 5, type: 'video-clip', caption: 'Waves', seconds: 30 };
    server.on('GET /galleries/1', {
      gallery: { id: 1, cover: clip, items: [{ id: 5, type: 'photo', caption: 'Pier' }, clip] },
    });

    const gallery = await store.findRecord('gallery', '1');

    assert.strictEqual(gallery.cover, store.peekRecord('video-clip', '5'));
    assert.deepEqual(pluck(gallery.items, 'caption'), ['Pier', 'Waves']);
    assert.deepEqual(gallery.serialize(), {
      cover: { id: '5', caption: 'Waves', seconds: 30 },
      coverType: 'videoClip',
      items: [
        { id: '5', type: 'photo' },
        { id: '5', type: 'video-clip' },
      ],
    });
  });
});
