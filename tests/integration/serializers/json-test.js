import Model, { hasMany } from 'ember-larder/model';
import JSONSerializer from 'ember-larder/serializer/json';
import { module, test } from 'qunit';
import { rejection } from '../support/async';
import { pluck, push, underscore } from '../support/documents';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { jsonApp } from '../support/wire';

const serializing = (Serializer) => jsonApp({ 'serializer:application': Serializer });

module('JSON serializer', (hooks) => {
  setupApp(hooks);

  test('reads bare objects and arrays, and writes a bare object', async (assert) => {
    const { store, server } = jsonApp();
    server.on('GET /authors', [{ id: 2, firstName: 'Ada' }]);
    server.on('GET /posts/1', { id: 1, title: 'Hi', wordCount: 5, author: 2, unknown: true });
    server.on('PUT /posts/1', respond(204));

    await store.findAll('author');
    const post = await store.findRecord('post', 1);
    await post.save();

    assert.deepEqual([post.id, (await post.author).firstName], ['1', 'Ada']);
    assert.deepEqual(server.requests[2].body, { title: 'Hi', wordCount: 5, author: '2' });
  });

  test('primaryKey names the id, which is serialized with includeId', (assert) => {
    const { store } = serializing(JSONSerializer.extend({ primaryKey: 'uuid' }));

    const tag = store.push(store.normalize('tag', { uuid: 'u1', label: 'sea' }));

    assert.strictEqual(tag.id, 'u1');
    assert.deepEqual(tag.serialize(), { label: 'sea' });
    assert.deepEqual(tag.serialize({ includeId: true }), { uuid: 'u1', label: 'sea' });
  });

  test('attrs renames and omits fields, and is merged along .extend', (assert) => {
    const Base = JSONSerializer.extend({ attrs: { title: 'headline' } });
    const { store } = serializing(
      Base.extend({ attrs: { author: { key: 'by' }, wordCount: { key: 'words', serialize: false } } }),
    );

    const post = store.push(store.normalize('post', { id: 1, headline: 'Hi', words: 5, by: 2 }));

    assert.deepEqual([post.title, post.wordCount], ['Hi', 5]);
    assert.deepEqual(post.serialize(), { headline: 'Hi', by: '2' });
  });

  test('keyForAttribute and keyForRelationship are told the direction and the kind', (assert) => {
    class Serializer extends JSONSerializer {
      keyForAttribute(key, direction) {
        return direction === 'serialize' ? key.toUpperCase() : underscore(key);
      }
      keyForRelationship(key, kind, direction) {
        return `${direction === 'serialize' ? 'set_' : ''}${underscore(key)}_${kind === 'hasMany' ? 'ids' : 'id'}`;
      }
    }
    const { store } = serializing(Serializer);
    push(store, 'author', '2');
    push(store, 'tag', '3');

    const list = store.push(
      store.normalize('reading-list', { id: 1, list_name: 'Summer', main_author_id: 2, top_tags_ids: [3] }),
    );

    assert.deepEqual(list.serialize(), { LISTNAME: 'Summer', set_main_author_id: '2', set_top_tags_ids: ['3'] });
  });

  test('normalize turns one payload record into a JSON:API resource', (assert) => {
    const { store } = jsonApp();
    const hash = { id: 1, wordCount: '5', author: 2, comments: [3] };

    const { data } = store.serializerFor('post').normalize(store.modelFor('post'), hash);

    assert.deepEqual([data.type, data.id], ['post', '1']);
    assert.deepEqual({ ...data.attributes }, { wordCount: 5 });
    assert.deepEqual(data.relationships.author.data, { type: 'author', id: '2' });
    assert.deepEqual(data.relationships.comments.data, [{ type: 'comment', id: '3' }]);
  });

  test('normalizeResponse can unwrap an envelope, and normalize can adjust each record', async (assert) => {
    class Serializer extends JSONSerializer {
      normalizeResponse(store, modelClass, { results, count }, id, requestType) {
        return {
          ...super.normalizeResponse(store, modelClass, results, id, requestType),
          meta: { count, requestType },
        };
      }
      normalize(modelClass, hash) {
        return super.normalize(modelClass, { id: hash.id, label: hash.names.en });
      }
    }
    const { store, server } = serializing(Serializer);
    server.on('GET /tags', {
      count: 8,
      results: [
        { id: 1, names: { en: 'sea' } },
        { id: 2, names: { en: 'sun' } },
      ],
    });

    const tags = await store.query('tag', {});

    assert.deepEqual(pluck(tags, 'label'), ['sea', 'sun']);
    assert.deepEqual(tags.meta, { count: 8, requestType: 'query' });
  });

  test('each request type passes through its own normalize hook, then the shared ones', async (assert) => {
    let calls = [];
    const names =
      'FindRecord QueryRecord FindAll Query FindMany FindHasMany FindBelongsTo CreateRecord UpdateRecord DeleteRecord Save Single Array';
    class Serializer extends JSONSerializer {}
    for (const name of names.split(' ')) {
      Serializer.prototype[`normalize${name}Response`] = function (...args) {
        calls.push(name);
        return JSONSerializer.prototype[`normalize${name}Response`].apply(this, args);
      };
    }
    const { store, server } = serializing(Serializer);
    const hooksFor = async (route, answer, action) => {
      calls = [];
      server.on(route, answer);
      await action();
      return calls.join(' ');
    };
    const post = push(
      store,
      'post',
      '1',
      {},
      { comments: { links: { related: '/c' } }, author: { links: { related: '/a' } } },
    );
    const tag = store.createRecord('tag');

    assert.strictEqual(await hooksFor('GET /photos', [], () => store.findAll('photo')), 'FindAll Array');
    assert.strictEqual(await hooksFor('GET /tags', [], () => store.query('tag', {})), 'Query Array');
    assert.strictEqual(
      await hooksFor('GET /tags/1', { id: 1 }, () => store.findRecord('tag', '1')),
      'FindRecord Single',
    );
    assert.strictEqual(
      await hooksFor('GET /tags', { id: 2 }, () => store.queryRecord('tag', {})),
      'QueryRecord Single',
    );
    assert.strictEqual(await hooksFor('GET /c', [], () => post.comments), 'FindHasMany Array');
    assert.strictEqual(await hooksFor('GET /a', { id: 1 }, () => post.author), 'FindBelongsTo Single');
    assert.strictEqual(await hooksFor('POST /tags', { id: 3 }, () => tag.save()), 'CreateRecord Save Single');
    assert.strictEqual(await hooksFor('PUT /tags/3', { id: 3 }, () => tag.save()), 'UpdateRecord Save Single');
    assert.strictEqual(
      await hooksFor('DELETE /tags/3', { id: 3 }, () => tag.destroyRecord()),
      'DeleteRecord Save Single',
    );
    store.adapterFor('tag').coalesceFindRequests = true;
    const findTwo = () => Promise.all([store.findRecord('tag', '8'), store.findRecord('tag', '9')]);
    assert.strictEqual(await hooksFor('GET /tags', [{ id: 8 }, { id: 9 }], findTwo), 'FindMany Array');
  });

  test('extractId, extractAttributes, extractRelationships and extractRelationship each supply their part', async (assert) => {
    class Serializer extends JSONSerializer {
      extractId(modelClass, hash) {
        return `${hash.year}-${hash.number}`;
      }
      extractAttributes(modelClass, hash) {
        return super.extractAttributes(modelClass, hash.fields);
      }
      extractRelationships(modelClass, hash) {
        return super.extractRelationships(modelClass, hash.refs);
      }
      extractRelationship(modelName, path) {
        return super.extractRelationship(modelName, path.split('/').at(-1));
      }
    }
    const { store, server } = serializing(Serializer);
    const refs = { author: '/authors/7', comments: ['/comments/8'] };
    server.on('GET /posts/2020-1', { year: 2020, number: 1, fields: { wordCount: '5' }, refs });

    const post = await store.findRecord('post', '2020-1');

    assert.strictEqual(post.wordCount, 5);
    assert.strictEqual(post.belongsTo('author').id(), '7');
    assert.deepEqual(post.hasMany('comments').ids(), ['8']);
  });

  test('extractMeta supplies the meta of a query', async (assert) => {
    class Serializer extends JSONSerializer {
      extractMeta(store, modelClass, payload) {
        return { [modelClass.modelName]: payload.length };
      }
    }
    const { store, server } = serializing(Serializer);
    server.on('GET /tags', [{ id: 1 }, { id: 2 }]);

    assert.deepEqual((await store.query('tag', {})).meta, { tag: 2 });
  });

  test('extractErrors turns a 422 into messages by attribute', async (assert) => {
    class Serializer extends JSONSerializer {
      extractErrors(store, modelClass, payload, id) {
        return Object.fromEntries(
          payload.errors.map(({ field, text }) => [field, [`${modelClass.modelName} ${id}: ${text}`]]),
        );
      }
    }
    const { store, server } = serializing(Serializer);
    server.on('PUT /tags/1', respond(422, { errors: [{ field: 'label', text: 'taken' }] }));
    const tag = push(store, 'tag', '1');

    await rejection(tag.save());

    assert.deepEqual(pluck(tag.errors.errorsFor('label'), 'message'), ['tag 1: taken']);
  });

  test('serialize, serializeAttribute, serializeBelongsTo and serializeHasMany each write their part', async (assert) => {
    class Serializer extends JSONSerializer {
      serialize(snapshot, options) {
        return { ...super.serialize(snapshot, options), version: 2 };
      }
      serializeAttribute(snapshot, json, key) {
        if (key in snapshot.changedAttributes()) super.serializeAttribute(...arguments);
      }
      serializeBelongsTo(snapshot, json, { key, type }) {
        json[key] = `/${type}/${snapshot.belongsTo(key, { id: true })}`;
      }
      serializeHasMany(snapshot, json, { name }) {
        json[name] = snapshot.hasMany(name, { ids: true }).join();
      }
    }
    const { store, server } = serializing(Serializer);
    server.on('PUT /posts/1', respond(204));
    const post = store.push(
      store.normalize('post', { id: 1, title: 'Old', wordCount: 5, author: 2, comments: [3, 4] }),
    );

    post.title = 'New';
    await post.save();

    assert.deepEqual(server.requests[0].body, { title: 'New', author: '/author/2', comments: '3,4', version: 2 });
  });

  test('by default a hasMany is serialized unless its inverse is a belongsTo', (assert) => {
    class Author extends Model {
      @hasMany('post', { async: true, inverse: 'author' }) posts;
      @hasMany('tag', { async: true, inverse: null }) interests;
      @hasMany('author', { async: true, inverse: 'friends' }) friends;
    }
    const { store } = jsonApp({ 'model:author': Author });

    const author = store.push(store.normalize('author', { id: 1, posts: [2], interests: [3], friends: [4] }));

    assert.deepEqual(author.serialize(), { interests: ['3'], friends: ['4'] });
  });

  test('shouldSerializeHasMany overrides that default', (assert) => {
    class Serializer extends JSONSerializer {
      shouldSerializeHasMany(snapshot, key, relationship) {
        return !super.shouldSerializeHasMany(snapshot, key, relationship);
      }
    }
    const { store } = serializing(Serializer);
    push(store, 'tag', '3');

    const author = store.push(store.normalize('author', { id: 1, posts: [2] }));
    const list = store.push(store.normalize('reading-list', { id: 1, topTags: [3] }));

    assert.deepEqual(author.serialize().posts, ['2']);
    assert.false('topTags' in list.serialize());
  });
});
