import RESTAdapter from 'ember-larder/adapter/rest';
import { module, test } from 'qunit';
import { pluck, push, underscore } from '../support/documents';
import { readableLog, respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { jsonApiApp, restApp } from '../support/wire';

module('urls', (hooks) => {
  setupApp(hooks);

  test('host and namespace come before the path', async (assert) => {
    class Adapter extends RESTAdapter {
      host = 'https://api.example.com';
      namespace = 'api/v2';
    }
    const { store, server } = restApp({ 'adapter:application': Adapter });
    server.on('GET https://api.example.com/api/v2/tags/1', { tag: { id: 1 } });

    await store.findRecord('tag', 1);

    assert.deepEqual(server.log, ['GET https://api.example.com/api/v2/tags/1']);
  });

  test('without a host, URLs start with exactly one slash', (assert) => {
    const { store } = restApp({
      'adapter:post': RESTAdapter.extend({ namespace: 'api' }),
      'adapter:tag': RESTAdapter.extend({ namespace: '/api' }),
    });

    assert.strictEqual(store.adapterFor('comment').buildURL('comment'), '/comments');
    assert.strictEqual(store.adapterFor('post').buildURL('post', '1'), '/api/posts/1');
    assert.strictEqual(store.adapterFor('tag').buildURL('tag', '1'), '/api/tags/1');
  });

  test('the REST adapter camelizes and pluralizes model names', (assert) => {
    const adapter = restApp().store.adapterFor('application');
    const names = ['post', 'reading-list', 'category', 'address', 'person', 'child', 'sheep'];

    assert.deepEqual(
      names.map((name) => adapter.pathForType(name)),
      ['posts', 'readingLists', 'categories', 'addresses', 'people', 'children', 'sheep'],
    );
  });

  test('the JSON:API adapter dasherizes and pluralizes model names', (assert) => {
    const adapter = jsonApiApp().store.adapterFor('application');
    const names = ['post', 'reading-list', 'product-category', 'status', 'sales-person', 'box', 'news'];

    assert.deepEqual(
      names.map((name) => adapter.pathForType(name)),
      ['posts', 'reading-lists', 'product-categories', 'statuses', 'sales-people', 'boxes', 'news'],
    );
  });

  test('pathForType changes the path of reads and writes', async (assert) => {
    class Adapter extends RESTAdapter {
      pathForType(modelName) {
        return underscore(super.pathForType(modelName));
      }
    }
    const { store, server } = restApp({ 'adapter:application': Adapter });
    server.on('GET /reading_lists/1', { readingList: { id: 1 } });
    server.on('PUT /reading_lists/1', respond(204));

    await (await store.findRecord('reading-list', '1')).save();

    assert.deepEqual(server.log, ['GET /reading_lists/1', 'PUT /reading_lists/1']);
  });

  test('ids are escaped in the path', async (assert) => {
    const { store, server } = restApp();
    server.on('GET /tags/a%2Fb%20c%3F', { tag: { id: 'a/b c?' } });

    const tag = await store.findRecord('tag', 'a/b c?');

    assert.strictEqual(tag.id, 'a/b c?');
    assert.deepEqual(server.log, ['GET /tags/a%2Fb%20c%3F']);
  });

  test('each store read has its own urlFor hook', async (assert) => {
    class Adapter extends RESTAdapter {
      urlForFindRecord(id, modelName, snapshot) {
        return `/one/${modelName}/${id}/${snapshot.id}`;
      }
      urlForFindAll(modelName) {
        return `/all/${modelName}`;
      }
      urlForQuery(query, modelName) {
        return `/search/${modelName}/${query.q}`;
      }
      urlForQueryRecord(query, modelName) {
        return `${super.urlForQueryRecord(query, modelName)}/first`;
      }
    }
    const { store, server } = restApp({ 'adapter:application': Adapter });
    server.on('GET /all/tag', { tags: [] });
    server.on('GET /one/tag/1/1', { tag: { id: 1 } });
    server.on('GET /search/tag/x', { tags: [] });
    server.on('GET /tags/first', { tag: { id: 2 } });

    await store.findAll('tag');
    await store.findRecord('tag', '1');
    await store.query('tag', { q: 'x' });
    await store.queryRecord('tag', { q: 'y' });

    assert.deepEqual(server.log, ['GET /all/tag', 'GET /one/tag/1/1', 'GET /search/tag/x?q=x', 'GET /tags/first?q=y']);
  });

  test('each write has its own urlFor hook, which can nest under a parent from the snapshot', async (assert) => {
    const nested = (snapshot) => `/posts/${snapshot.belongsTo('post', { id: true })}/comments`;
    class Adapter extends RESTAdapter {
      urlForCreateRecord(modelName, snapshot) {
        return nested(snapshot);
      }
      urlForUpdateRecord(id, modelName, snapshot) {
        return `${nested(snapshot)}/${id}`;
      }
      urlForDeleteRecord(id, modelName, snapshot) {
        return `${nested(snapshot)}/${id}/trash`;
      }
    }
    const { store, server } = restApp({ 'adapter:comment': Adapter });
    server.on('POST /posts/4/comments', { comment: { id: 9 } });
    server.on('PUT /posts/4/comments/9', respond(204));
    server.on('DELETE /posts/4/comments/9/trash', respond(204));

    const comment = await store.createRecord('comment', { post: push(store, 'post', '4') }).save();
    await comment.save();
    await comment.destroyRecord();

    assert.deepEqual(server.log, [
      'POST /posts/4/comments',
      'PUT /posts/4/comments/9',
      'DELETE /posts/4/comments/9/trash',
    ]);
  });

  test('buildURL receives the model name, id, snapshot, request type and query', async (assert) => {
    const calls = [];
    class Adapter extends RESTAdapter {
      buildURL(modelName, id, snapshot, requestType, query) {
        calls.push([requestType, modelName, id, Boolean(snapshot), query && { ...query }]);
        return '/anything';
      }
    }
    const { store, server } = restApp({ 'adapter:application': Adapter });
    server.on('GET /anything', { tags: [] });
    await store.findAll('tag');
    await store.query('tag', { a: 1 });
    server.on('GET /anything', { tag: { id: 1 } });
    await store.findRecord('tag', 1);
    await store.queryRecord('tag', { b: 2 });
    server.on('POST /anything', { tag: { id: 2 } });
    server.on('PUT /anything', respond(204));
    server.on('DELETE /anything', respond(204));
    const tag = await store.createRecord('tag').save();
    await tag.save();
    await tag.destroyRecord();

    assert.deepEqual(calls, [
      ['findAll', 'tag', null, true, undefined],
      ['query', 'tag', null, false, { a: 1 }],
      ['findRecord', 'tag', '1', true, undefined],
      ['queryRecord', 'tag', null, false, { b: 2 }],
      ['createRecord', 'tag', null, true, undefined],
      ['updateRecord', 'tag', '2', true, undefined],
      ['deleteRecord', 'tag', '2', true, undefined],
    ]);
  });

  test('adapterOptions reach the URL hooks on the snapshot', async (assert) => {
    class Adapter extends RESTAdapter {
      buildURL(modelName, id, snapshot) {
        return `/${snapshot.adapterOptions.area}${super.buildURL(...arguments)}`;
      }
    }
    const { store, server } = restApp({ 'adapter:application': Adapter });
    server.on('GET /a/tags', { tags: [] });
    server.on('GET /b/tags/1', { tag: { id: 1 } });
    server.on('PUT /c/tags/1', respond(204));
    server.on('DELETE /d/tags/1', respond(204));

    await store.findAll('tag', { adapterOptions: { area: 'a' } });
    const tag = await store.findRecord('tag', '1', { adapterOptions: { area: 'b' } });
    await tag.save({ adapterOptions: { area: 'c' } });
    await tag.destroyRecord({ adapterOptions: { area: 'd' } });

    assert.deepEqual(server.log, ['GET /a/tags', 'GET /b/tags/1', 'PUT /c/tags/1', 'DELETE /d/tags/1']);
  });

  test('a key that urlForQuery deletes from the query stays out of the query string', async (assert) => {
    class Adapter extends RESTAdapter {
      urlForQuery(query) {
        const { postId } = query;
        delete query.postId;
        return `${this.urlPrefix()}/posts/${postId}/comments`;
      }
      namespace = 'api';
      host = 'https://example.com';
    }
    const { store, server } = restApp({ 'adapter:comment': Adapter });
    server.on('GET https://example.com/api/posts/3/comments', { comments: [] });

    await store.query('comment', { postId: 3, page: 2 });

    assert.deepEqual(server.log, ['GET https://example.com/api/posts/3/comments?page=2']);
  });

  test('queries sort top-level keys, and use brackets for objects and arrays', async (assert) => {
    const { store, server } = restApp();
    server.on('GET /posts', { posts: [] });

    await store.query('post', { sort: 'title', ids: [3, 1], filter: { year: 2020, author: { name: 'Ada' } } });

    assert.deepEqual(readableLog(server), [
      'GET /posts?filter[year]=2020&filter[author][name]=Ada&ids[]=3&ids[]=1&sort=title',
    ]);
  });

  test('queries escape values, send null as empty and leave undefined out', async (assert) => {
    const { store, server } = restApp();
    server.on('GET /posts', { posts: [] });

    await store.query('post', { a: null, b: undefined, c: false, d: 0, e: 'x&y=z+1' });
    await store.query('post', {});

    assert.deepEqual(server.log, ['GET /posts?a=&c=false&d=0&e=x%26y%3Dz%2B1', 'GET /posts']);
  });

  test('the include option becomes a query parameter', async (assert) => {
    const { store, server } = jsonApiApp();
    server.on('GET /posts', { data: [] });
    server.on('GET /posts/1', { data: { type: 'posts', id: '1' } });

    await store.findAll('post', { include: 'author,comments' });
    await store.findRecord('post', '1', { include: ['author', 'comments.post'] });

    assert.deepEqual(readableLog(server), [
      'GET /posts?include=author,comments',
      'GET /posts/1?include=author,comments.post',
    ]);
  });

  test('urlPrefix and buildQuery can add to the URL of every find', async (assert) => {
    class Adapter extends RESTAdapter {
      urlPrefix() {
        return `${super.urlPrefix(...arguments)}/en`;
      }
      buildQuery(snapshot) {
        return { ...super.buildQuery(snapshot), ...snapshot.adapterOptions };
      }
    }
    const { store, server } = restApp({ 'adapter:application': Adapter });
    server.on('GET /en/posts', { posts: [] });
    server.on('GET /en/posts/1', { post: { id: 1 } });

    await store.findAll('post', { adapterOptions: { draft: true } });
    await store.findRecord('post', '1', { include: 'author', adapterOptions: { rev: 2 } });

    assert.deepEqual(server.log, ['GET /en/posts?draft=true', 'GET /en/posts/1?include=author&rev=2']);
  });

  test('relationship links may be absolute, relative to the host, or relative to the record', async (assert) => {
    const Adapter = RESTAdapter.extend({ host: 'https://api.example.com', namespace: 'v1' });
    const { store, server } = restApp({ 'adapter:application': Adapter });
    const cases = [
      ['https://cdn.example.com/c?post=1', 'https://cdn.example.com/c?post=1'],
      ['/threads/2', 'https://api.example.com/threads/2'],
      ['comments', 'https://api.example.com/v1/posts/3/comments'],
    ];

    for (const [index, [related, url]] of cases.entries()) {
      const id = String(index + 1);
      server.on(`GET ${url}`, { comments: [{ id }] });
      const post = push(store, 'post', id, {}, { comments: { links: { related } } });
      assert.deepEqual(pluck(await post.comments, 'id'), [id]);
    }

    assert.deepEqual(
      server.log,
      cases.map(([, url]) => `GET ${url}`),
    );
  });

  test('urlForFindHasMany and urlForFindBelongsTo give the base of a relative link', async (assert) => {
    class Adapter extends RESTAdapter {
      urlForFindHasMany(id, modelName) {
        return `/many/${modelName}/${id}`;
      }
      urlForFindBelongsTo(id, modelName) {
        return `/one/${modelName}/${id}`;
      }
    }
    const { store, server } = restApp({ 'adapter:application': Adapter });
    server.on('GET /many/post/1/replies', { comments: [] });
    server.on('GET /one/post/1/writer', { author: { id: 5 } });
    const post = push(
      store,
      'post',
      '1',
      {},
      { comments: { links: { related: 'replies' } }, author: { links: { related: 'writer' } } },
    );

    await post.comments;
    await post.author;

    assert.deepEqual(server.log, ['GET /many/post/1/replies', 'GET /one/post/1/writer']);
  });
});
