import Service, { service } from '@ember/service';
import Adapter from 'ember-larder/adapter';
import JSONAPIAdapter from 'ember-larder/adapter/json-api';
import RESTAdapter from 'ember-larder/adapter/rest';
import Serializer from 'ember-larder/serializer';
import JSONSerializer from 'ember-larder/serializer/json';
import RESTSerializer from 'ember-larder/serializer/rest';
import { module, test } from 'qunit';
import { createMixin } from '../support/deprecations';
import { pluck, push } from '../support/documents';
import { readableLog, respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { jsonApiApp, jsonApp, restApp } from '../support/wire';

module('adapter lookup and custom adapters', (hooks) => {
  setupApp(hooks);

  test("a model's own adapter and serializer win over the application's", async (assert) => {
    const { store, server } = restApp({
      'adapter:reading-list': RESTAdapter.extend({ namespace: 'legacy' }),
      'serializer:reading-list': JSONSerializer,
    });
    server.on('GET /legacy/readingLists/1', { id: 1, listName: 'Summer' });
    server.on('GET /tags/1', { tag: { id: 1, label: 'new' } });

    assert.strictEqual((await store.findRecord('reading-list', '1')).listName, 'Summer');
    assert.strictEqual((await store.findRecord('tag', '1')).label, 'new');
  });

  test('adapterFor and serializerFor return one instance per name, and fall back to the application', (assert) => {
    class TagAdapter extends RESTAdapter {}
    class TagSerializer extends RESTSerializer {}
    const { store } = restApp({ 'adapter:tag': TagAdapter, 'serializer:tag': TagSerializer });

    assert.true(store.adapterFor('tag') instanceof TagAdapter);
    assert.strictEqual(store.adapterFor('tag'), store.adapterFor('tag'));
    assert.strictEqual(store.adapterFor('post'), store.adapterFor('application'));
    assert.true(store.serializerFor('tag') instanceof TagSerializer);
    assert.strictEqual(store.serializerFor('post'), store.serializerFor('application'));
    assert.strictEqual(store.adapterFor('tag').store, store);
    assert.strictEqual(store.serializerFor('tag').store, store);
  });

  test('a headers field is sent with reads and writes', async (assert) => {
    class Keyed extends RESTAdapter {
      headers = { 'X-Api-Key': 'k1' };
    }
    const { store, server } = restApp({ 'adapter:application': Keyed });
    server.on('GET /tags/1', { tag: { id: 1 } });
    server.on('DELETE /tags/1', respond(204));

    await (await store.findRecord('tag', '1')).destroyRecord();

    assert.deepEqual(
      server.requests.map(({ headers }) => headers['x-api-key']),
      ['k1', 'k1'],
    );
  });

  test('a headers getter can use a service, and is read for every request', async (assert) => {
    class Login extends Service {
      token = 'first';
    }
    class Authorized extends RESTAdapter {
      @service login;
      get headers() {
        return { Authorization: `Bearer ${this.login.token}` };
      }
    }
    const { owner, store, server } = restApp({ 'adapter:application': Authorized, 'service:login': Login });
    server.on('GET /tags', { tags: [] });

    await store.query('tag', { page: 1 });
    owner.lookup('service:login').token = 'second';
    await store.query('tag', { page: 2 });

    assert.deepEqual(
      server.requests.map(({ headers }) => headers.authorization),
      ['Bearer first', 'Bearer second'],
    );
  });

  test('an Adapter subclass can serve every operation without HTTP', async (assert) => {
    const rows = new Map([['1', { id: '1', label: 'old' }]]);
    class Memory extends Adapter {
      async findAll() {
        return structuredClone([...rows.values()]);
      }
      async query(store, type, { label }) {
        return structuredClone([...rows.values()].filter((row) => row.label === label));
      }
      async createRecord(store, type, snapshot) {
        rows.set('2', { id: '2', ...this.serialize(snapshot) });
        return { id: '2' };
      }
      async updateRecord(store, type, snapshot) {
        rows.set(snapshot.id, this.serialize(snapshot, { includeId: true }));
      }
      async deleteRecord(store, type, snapshot) {
        rows.delete(snapshot.id);
      }
    }
    const { store, server } = jsonApp({ 'adapter:application': Memory });

    const [old] = (await store.findAll('tag')).slice();
    const tag = await store.createRecord('tag', { label: 'draft' }).save();
    tag.label = 'final';
    await tag.save();
    await old.destroyRecord();

    assert.deepEqual([...rows.values()], [{ id: '2', label: 'final' }]);
    assert.deepEqual(pluck(await store.query('tag', { label: 'final' }), 'id'), ['2']);
    assert.deepEqual(server.log, []);
  });

  test('plain classes with a static create work as adapter and serializer', async (assert) => {
    class PlainAdapter {
      static create() {
        return new this();
      }
      async findRecord(store, type, id) {
        return `${type.modelName} number ${id}`;
      }
    }
    class PlainSerializer {
      static create() {
        return new this();
      }
      normalizeResponse(store, type, label, id) {
        return { data: { type: type.modelName, id, attributes: { label } } };
      }
    }
    const { store } = restApp({ 'adapter:tag': PlainAdapter, 'serializer:tag': PlainSerializer });

    assert.strictEqual((await store.findRecord('tag', '3')).label, 'tag number 3');
  });

  test('a Serializer subclass needs only serialize and normalizeResponse', async (assert) => {
    class Pairs extends Serializer {
      serialize(snapshot) {
        return { pair: [snapshot.id, snapshot.attr('label')] };
      }
      normalizeResponse(store, type, { pair: [id, label] }) {
        return { data: { type: type.modelName, id, attributes: { label } } };
      }
    }
    const { store, server } = restApp({ 'serializer:tag': Pairs });
    server.on('POST /tags', { pair: ['8', 'NEW'] });

    const tag = await store.createRecord('tag', { label: 'new' }).save();

    assert.deepEqual(server.requests[0].body, { pair: [null, 'new'] });
    assert.deepEqual([tag.id, tag.label], ['8', 'NEW']);
  });

  test('generateIdForRecord gives new records an id, which is sent on create', async (assert) => {
    class Generating extends RESTAdapter {
      generateIdForRecord(store, modelName, properties) {
        return `${modelName}-${properties.label}`;
      }
    }
    const { store, server } = restApp({ 'adapter:application': Generating });
    server.on('POST /tags', respond(204));

    const tag = store.createRecord('tag', { label: 'red' });
    assert.strictEqual(tag.id, 'tag-red');
    await tag.save();

    assert.deepEqual(server.requests[0].body, { tag: { id: 'tag-red', label: 'red' } });
    assert.false(tag.isNew);
  });

  test('coalesceFindRequests joins finds made together: ids[] in REST, filter[id] in JSON:API', async (assert) => {
    const { store, server } = restApp({
      'adapter:tag': RESTAdapter.extend({ coalesceFindRequests: true }),
      'adapter:post': class extends JSONAPIAdapter {
        coalesceFindRequests = true;
      },
    });
    server.on('GET /tags', { tags: [{ id: 2 }, { id: 1 }] });
    server.on('GET /posts', { posts: [{ id: 3 }, { id: 4 }] });

    const tags = await Promise.all([store.findRecord('tag', '1'), store.findRecord('tag', '2')]);
    await Promise.all([store.findRecord('post', '3'), store.findRecord('post', '4')]);

    assert.deepEqual(pluck(tags, 'id'), ['1', '2']);
    assert.deepEqual(readableLog(server), ['GET /tags?ids[]=1&ids[]=2', 'GET /posts?filter[id]=3,4']);
  });

  test('groupRecordsForFindMany splits coalesced finds, and urlForFindMany addresses each group', async (assert) => {
    class Grouping extends RESTAdapter {
      coalesceFindRequests = true;
      groupRecordsForFindMany(store, snapshots) {
        return [snapshots.filter(({ id }) => id % 2), snapshots.filter(({ id }) => !(id % 2))];
      }
      urlForFindMany(ids, modelName, snapshots) {
        return `/${modelName}-batch/${ids[0]}/${snapshots.length}`;
      }
    }
    const { store, server } = restApp({ 'adapter:application': Grouping });
    server.on('GET /tag-batch/1/2', { tags: [{ id: 1 }, { id: 3 }] });
    server.on('GET /tag-batch/2/2', { tags: [{ id: 2 }, { id: 4 }] });

    await Promise.all(['1', '2', '3', '4'].map((id) => store.findRecord('tag', id)));

    assert.deepEqual(readableLog(server), ['GET /tag-batch/1/2?ids[]=1&ids[]=3', 'GET /tag-batch/2/2?ids[]=2&ids[]=4']);
  });

  test('findHasMany and findBelongsTo receive the owner, the link and the relationship', async (assert) => {
    const calls = [];
    class Linked extends RESTAdapter {
      async findHasMany(store, snapshot, link, { name, kind, type }) {
        calls.push([snapshot.modelName, snapshot.id, link, name, kind, type]);
        return { comments: [{ id: 7, body: 'Hi' }] };
      }
      async findBelongsTo(store, snapshot, link, { name, kind, type }) {
        calls.push([snapshot.modelName, snapshot.id, link, name, kind, type]);
        return { author: { id: 8, firstName: 'Ada' } };
      }
    }
    const { store } = restApp({ 'adapter:application': Linked });
    const post = push(
      store,
      'post',
      '1',
      {},
      { comments: { links: { related: '/c' } }, author: { links: { related: '/a' } } },
    );

    assert.deepEqual(pluck(await post.comments, 'body'), ['Hi']);
    assert.strictEqual((await post.author).firstName, 'Ada');
    assert.deepEqual(calls, [
      ['post', '1', '/c', 'comments', 'hasMany', 'comment'],
      ['post', '1', '/a', 'author', 'belongsTo', 'author'],
    ]);
  });

  test('ajax can be called for a custom action, and resolves with the raw payload', async (assert) => {
    class Publishing extends JSONAPIAdapter {
      headers = { 'X-Api-Key': 'k1' };
      publish(id) {
        return this.ajax(`${this.buildURL('post', id)}/publish`, 'POST', { data: { notify: true } });
      }
    }
    const { store, server } = jsonApiApp({ 'adapter:post': Publishing });
    server.on('POST /posts/1/publish', { queued: 3 });
    server.on('GET /stats', [1, 2]);

    assert.deepEqual(await store.adapterFor('post').publish('1'), { queued: 3 });
    assert.deepEqual(await store.adapterFor('post').ajax('/stats', 'GET', { data: { days: 7 } }), [1, 2]);

    assert.deepEqual(server.log, ['POST /posts/1/publish', 'GET /stats?days=7']);
    assert.deepEqual(server.requests[0].body, { notify: true });
    assert.strictEqual(server.requests[0].headers['x-api-key'], 'k1');
  });

  test('an ajax override sees the url, verb and data, and can change request and payload', async (assert) => {
    class Wrapped extends RESTAdapter {
      async ajax(url, method, options) {
        const { result } = await super.ajax(`${url}.json`, method === 'PUT' ? 'PATCH' : method, {
          ...options,
          data: { input: options.data },
        });
        return result;
      }
    }
    const { store, server } = restApp({ 'adapter:application': Wrapped });
    server.on('PATCH /tags/1.json', { result: { tag: { id: 1, label: 'saved' } } });

    const tag = await push(store, 'tag', '1', { label: 'a' }).save();

    assert.deepEqual(server.requests[0].body, { input: { tag: { label: 'a' } } });
    assert.strictEqual(tag.label, 'saved');
  });

  test('ajaxOptions can change the credentials, headers and body that fetch gets', async (assert) => {
    class Custom extends RESTAdapter {
      ajaxOptions(url, method, options) {
        const hash = super.ajaxOptions(url, method, options);
        hash.credentials = 'include';
        hash.headers['X-Verb'] = method;
        hash.body = JSON.stringify({ ...JSON.parse(hash.body), source: 'web' });
        return hash;
      }
    }
    const { store, server } = restApp({ 'adapter:application': Custom });
    let credentials;
    globalThis.fetch = (input, init) => (
      (credentials = init?.credentials ?? input.credentials),
      server.fetch(input, init)
    );
    server.on('POST /tags', { tag: { id: 1 } });

    await store.createRecord('tag', { label: 'a' }).save();

    assert.strictEqual(credentials, 'include');
    assert.strictEqual(server.requests[0].headers['x-verb'], 'POST');
    assert.deepEqual(server.requests[0].body, { tag: { label: 'a' }, source: 'web' });
  });

  test('mixins, .extend and native subclasses chain through _super and super', async (assert) => {
    const TrailingSlash = createMixin({
      buildURL() {
        return `${this._super(...arguments)}/`;
      },
    });
    const Base = RESTAdapter.extend(TrailingSlash, {
      namespace: 'api',
      buildURL() {
        return `/proxy${this._super(...arguments)}`;
      },
    });
    class Tags extends Base {
      buildURL() {
        return `${super.buildURL(...arguments)}full`;
      }
    }
    const { store, server } = restApp({ 'adapter:tag': Tags });
    server.on('GET /proxy/api/tags/1/full', { tag: { id: 1 } });

    await store.findRecord('tag', '1');

    assert.deepEqual(server.log, ['GET /proxy/api/tags/1/full']);
  });

  test("a snapshot exposes the record's attributes, changes and relationships", async (assert) => {
    class Inspecting extends RESTAdapter {
      async updateRecord(store, type, snapshot) {
        const fields = [];
        snapshot.eachAttribute((name, meta) => fields.push(`${name}:${meta.type}`));
        snapshot.eachRelationship((name, meta) => fields.push(`${name}:${meta.kind}`));

        assert.deepEqual(fields, ['title:string', 'wordCount:number', 'author:belongsTo', 'comments:hasMany']);
        assert.deepEqual([type.modelName, snapshot.modelName, snapshot.id], ['post', 'post', '1']);
        assert.strictEqual(snapshot.record, post);
        assert.strictEqual(snapshot.attr('title'), 'New');
        assert.deepEqual({ ...snapshot.attributes() }, { title: 'New', wordCount: 10 });
        assert.deepEqual({ ...snapshot.changedAttributes() }, { title: ['Old', 'New'] });
        assert.strictEqual(snapshot.belongsTo('author').attr('firstName'), 'Ada');
        assert.strictEqual(snapshot.belongsTo('author', { id: true }), '2');
        assert.deepEqual(
          snapshot.hasMany('comments').map((comment) => comment.attr('body')),
          ['Hi'],
        );
        assert.deepEqual(snapshot.hasMany('comments', { ids: true }), ['3']);
        assert.deepEqual(snapshot.serialize({ includeId: true }), {
          id: '1',
          title: 'New',
          wordCount: 10,
          author: '2',
        });
      }
    }
    const { store } = restApp({ 'adapter:post': Inspecting });
    push(store, 'author', '2', { firstName: 'Ada' });
    push(store, 'comment', '3', { body: 'Hi' });
    const relationships = {
      author: { data: { type: 'author', id: '2' } },
      comments: { data: [{ type: 'comment', id: '3' }] },
    };
    const post = push(store, 'post', '1', { title: 'Old', wordCount: 10 }, relationships);

    post.title = 'New';
    await post.save();
  });
});
