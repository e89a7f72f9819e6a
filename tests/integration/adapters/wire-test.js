import { InvalidError } from 'ember-larder/adapter/error';
import JSONAPIAdapter from 'ember-larder/adapter/json-api';
import RESTAdapter from 'ember-larder/adapter/rest';
import Model, { attr, belongsTo, hasMany } from 'ember-larder/model';
import JSONSerializer from 'ember-larder/serializer/json';
import JSONAPISerializer from 'ember-larder/serializer/json-api';
import RESTSerializer from 'ember-larder/serializer/rest';
import { module, test } from 'qunit';
import { rejection } from '../support/async';
import { push } from '../support/documents';
import { respond } from '../support/server';
import { setupApp, startApp } from '../support/setup-app';

class Tag extends Model {
  @attr('string') label;
}
class Post extends Model {
  @attr('string') title;
  @attr meta;
  @belongsTo('tag', { async: false, inverse: null }) mainTag;
  @hasMany('tag', { async: false, inverse: null }) tags;
  @hasMany('tag', { async: true, inverse: null }) related;
}
const app = (Adapter, Serializer, more) =>
  startApp({
    'model:tag': Tag,
    'model:post': Post,
    'adapter:application': Adapter,
    'serializer:application': Serializer,
    ...more,
  });

module('on the wire', (hooks) => {
  setupApp(hooks);

  test('JSON:API hasMany linkage keeps a saved record that follows an unsaved one', (assert) => {
    const { store } = app(JSONAPIAdapter, JSONAPISerializer);
    const post = store.createRecord('post', { tags: [store.createRecord('tag'), push(store, 'tag', '1')] });
    assert.deepEqual(post.serialize().data.relationships.tags.data, [{ type: 'tags', id: '1' }]);
  });

  test('a 422 with an empty body is an InvalidError', async (assert) => {
    const { store, server } = app(RESTAdapter, RESTSerializer);
    server.on('POST /tags', respond(422));
    const error = await rejection(store.createRecord('tag').save());
    assert.true(error instanceof InvalidError, String(error));
  });

  test('a Rails-style 422 is an InvalidError', async (assert) => {
    const { store, server } = app(RESTAdapter, RESTSerializer);
    server.on('POST /tags', respond(422, { errors: { label: ['is blank'] } }));
    const error = await rejection(store.createRecord('tag').save());
    assert.true(error instanceof InvalidError, String(error));
  });

  test('a 422 message without a pointer is kept on the record', async (assert) => {
    const { store, server } = app(JSONAPIAdapter, JSONAPISerializer);
    server.on('POST /tags', respond(422, { errors: [{ detail: 'Quota reached' }] }));
    const tag = store.createRecord('tag');
    await rejection(tag.save());
    assert.deepEqual(tag.errors.messages.slice(), ['Quota reached']);
  });

  test('handleResponse can turn a 404 into a result', async (assert) => {
    const Adapter = RESTAdapter.extend({ isSuccess: (status) => status === 404, handleResponse: () => ({ tags: [] }) });
    const { store, server } = app(Adapter, RESTSerializer);
    server.on('GET /tags', respond(404, {}));
    assert.strictEqual((await store.query('tag', {})).length, 0);
  });

  test('a foreign key of 0 is a reference', (assert) => {
    const { store } = app(RESTAdapter, JSONSerializer);
    store.push(store.normalize('tag', { id: 0 }));
    assert.strictEqual(store.push(store.normalize('post', { id: 1, mainTag: 0 })).mainTag?.id, '0');
  });

  test('a relationship to a model whose name looks plural keeps that name', (assert) => {
    class Media extends Model {}
    class Page extends Model {
      @belongsTo('media', { async: false, inverse: null }) cover;
    }
    const { store } = app(RESTAdapter, JSONSerializer, { 'model:media': Media, 'model:page': Page });
    push(store, 'media', '2');
    assert.strictEqual(store.push(store.normalize('page', { id: 1, cover: 2 })).cover.id, '2');
  });

  test('a Date can be a query parameter', async (assert) => {
    const { store, server } = app(RESTAdapter, RESTSerializer);
    server.on('GET /tags', { tags: [] });
    await store.query('tag', { since: new Date(0) });
    assert.deepEqual(server.log.map(decodeURIComponent), ['GET /tags?since=1970-01-01T00:00:00.000Z']);
  });

  test('a slash after the host or before the namespace is not doubled', (assert) => {
    const { store } = app(RESTAdapter.extend({ host: 'https://example.com/', namespace: '/api' }), RESTSerializer);
    assert.strictEqual(store.adapterFor('tag').buildURL('tag'), 'https://example.com/api/tags');
  });

  test('a header whose value is undefined is not sent as text', async (assert) => {
    const { store, server } = app(RESTAdapter.extend({ headers: { Authorization: undefined } }), RESTSerializer);
    server.on('GET /tags', { tags: [] });
    await store.findAll('tag');
    assert.strictEqual(server.requests[0].headers.authorization, undefined);
  });

  test('ajax sends array data as JSON', async (assert) => {
    const { store } = app(RESTAdapter, RESTSerializer);
    let body;
    globalThis.fetch = async (input, init) => ((body = await new Request(input, init).text()), respond(204));
    await store.adapterFor('tag').ajax('/tags/bulk', 'POST', { data: [{ label: 'a' }] });
    assert.strictEqual(body, '[{"label":"a"}]');
  });

  test('error pointers map through a keyForRelationship that depends on the kind', async (assert) => {
    const Serializer = RESTSerializer.extend({
      keyForRelationship: (key, kind) => (kind === 'belongsTo' ? `${key}Id` : key),
    });
    const { store, server } = app(RESTAdapter, Serializer);
    server.on(
      'POST /posts',
      respond(422, { errors: [{ detail: 'missing', source: { pointer: '/data/attributes/mainTagId' } }] }),
    );
    const post = store.createRecord('post');
    await rejection(post.save());
    assert.true(post.errors.has('mainTag'));
  });

  test('a REST update does not clear a belongsTo that was never loaded', (assert) => {
    class Note extends Model {
      @belongsTo('tag', { async: true, inverse: null }) tag;
    }
    const { store } = app(RESTAdapter, RESTSerializer, { 'model:note': Note });
    assert.false('tag' in push(store, 'note', '1', {}, { tag: { links: { related: '/notes/1/tag' } } }).serialize());
  });

  test('pushPayload leaves its argument unchanged', (assert) => {
    const { store } = app(JSONAPIAdapter, JSONAPISerializer);
    const payload = { data: { type: 'tags', id: '1', attributes: { label: 'a' } } };
    const copy = structuredClone(payload);
    store.pushPayload(payload);
    assert.deepEqual(payload, copy);
  });
});
