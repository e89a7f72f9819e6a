import AdapterError, {
  ConflictError,
  ForbiddenError,
  InvalidError,
  NotFoundError,
  ServerError,
  UnauthorizedError,
} from 'ember-larder/adapter/error';
import RESTAdapter from 'ember-larder/adapter/rest';
import RESTSerializer from 'ember-larder/serializer/rest';
import { module, test } from 'qunit';
import { rejection } from '../support/async';
import { pluck, push, underscore } from '../support/documents';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { jsonApiApp, restApp } from '../support/wire';

const problem = (pointer, detail) => ({ source: { pointer }, detail });
const messages = (record, name) => pluck(record.errors.errorsFor(name), 'message');

module('http', (hooks) => {
  setupApp(hooks);

  test('the REST adapter writes with POST, PUT and DELETE, as JSON', async (assert) => {
    const { store, server } = restApp();
    server.on('POST /tags', respond(201, { tag: { id: 1 } }));
    server.on('PUT /tags/1', { tag: { id: 1 } });
    server.on('DELETE /tags/1', respond(204));

    const tag = await store.createRecord('tag', { label: 'a' }).save();
    tag.label = 'b';
    await tag.save();
    await tag.destroyRecord();

    assert.deepEqual(server.log, ['POST /tags', 'PUT /tags/1', 'DELETE /tags/1']);
    assert.deepEqual(pluck(server.requests, 'body'), [{ tag: { label: 'a' } }, { tag: { label: 'b' } }, undefined]);
    assert.true(server.requests[0].headers['content-type'].startsWith('application/json'));
  });

  test('the JSON:API adapter writes with POST, PATCH and DELETE', async (assert) => {
    const { store, server } = jsonApiApp();
    server.on('POST /tags', respond(201, { data: { type: 'tags', id: '1' } }));
    server.on('PATCH /tags/1', respond(204));
    server.on('DELETE /tags/1', respond(204));

    const tag = await store.createRecord('tag', { label: 'a' }).save();
    tag.label = 'b';
    await tag.save();
    await tag.destroyRecord();

    assert.deepEqual(server.log, ['POST /tags', 'PATCH /tags/1', 'DELETE /tags/1']);
    assert.deepEqual(pluck(server.requests, 'body'), [
      { data: { type: 'tags', attributes: { label: 'a' } } },
      { data: { type: 'tags', id: '1', attributes: { label: 'b' } } },
      undefined,
    ]);
  });

  test('JSON:API requests accept its media type, and name it only when they have a body', async (assert) => {
    const { store, server } = jsonApiApp();
    server.on('GET /tags/1', { data: { type: 'tags', id: '1' } });
    server.on('PATCH /tags/1', respond(204));

    await (await store.findRecord('tag', '1')).save();

    const [read, write] = pluck(server.requests, 'headers');
    assert.deepEqual([read.accept, read['content-type']], ['application/vnd.api+json', undefined]);
    assert.deepEqual([write.accept, write['content-type']], ['application/vnd.api+json', 'application/vnd.api+json']);
  });

  test('an update answered with 204, an empty body or {} keeps what was sent', async (assert) => {
    const { store, server } = restApp();
    const tag = push(store, 'tag', '1', { label: 'start' });

    for (const [label, answer] of Object.entries({ a: respond(204), b: respond(200, ''), c: respond(200, {}) })) {
      server.on('PUT /tags/1', answer);
      tag.label = label;
      await tag.save();
      assert.deepEqual([tag.label, tag.hasDirtyAttributes], [label, false]);
    }
  });

  test("each failure status has its error class, which carries the server's errors", async (assert) => {
    const { store, server } = jsonApiApp();
    const classes = {
      401: UnauthorizedError,
      403: ForbiddenError,
      404: NotFoundError,
      409: ConflictError,
      422: InvalidError,
      500: ServerError,
    };

    for (const [status, ErrorClass] of Object.entries(classes)) {
      const errors = [{ status, title: 'No' }];
      server.on(`GET /tags/${status}`, respond(Number(status), { errors }));
      const error = await rejection(store.findRecord('tag', status));

      assert.deepEqual(
        Object.values(classes).filter((other) => error instanceof other),
        [ErrorClass],
        status,
      );
      assert.true(error instanceof AdapterError && error instanceof Error);
      assert.true(error.isAdapterError);
      assert.deepEqual(error.errors, errors);
    }
  });

  test('any other failure status is a general AdapterError', async (assert) => {
    const { store, server } = restApp();
    server.on('POST /tags', respond(400, { errors: [{ code: 'malformed' }] }));

    const error = await rejection(store.createRecord('tag').save());

    assert.true(error instanceof AdapterError);
    assert.false(error instanceof InvalidError || error instanceof ServerError);
    assert.deepEqual(error.errors, [{ code: 'malformed' }]);
  });

  test('a failure that is not JSON becomes one error with the status and the text', async (assert) => {
    const { store, server } = restApp();
    server.on('GET /tags', respond(500, '<h1>Oops</h1>', { 'content-type': 'text/html' }));

    const error = await rejection(store.findAll('tag'));

    assert.true(error instanceof ServerError);
    assert.deepEqual(
      error.errors.map(({ status, detail }) => [status, detail]),
      [['500', '<h1>Oops</h1>']],
    );
  });

  test('a 422 puts its messages on the attributes and relationships it points to', async (assert) => {
    const { store, server } = jsonApiApp();
    const errors = [
      problem('/data/attributes/word-count', 'too low'),
      problem('/data/attributes/word-count', 'not even'),
      problem('/data/relationships/author', 'missing'),
      problem('/data', 'not allowed today'),
    ];
    server.on('POST /posts', respond(422, { errors }));
    const post = store.createRecord('post');

    assert.true((await rejection(post.save())) instanceof InvalidError);

    assert.false(post.isValid);
    assert.deepEqual(messages(post, 'wordCount'), ['too low', 'not even']);
    assert.deepEqual(messages(post, 'author'), ['missing']);
    assert.deepEqual(messages(post, 'base'), ['not allowed today']);
  });

  test('error pointers are mapped through keyForAttribute and attrs', async (assert) => {
    class Serializer extends RESTSerializer {
      attrs = { title: 'headline' };
      keyForAttribute(key) {
        return underscore(key);
      }
    }
    const { store, server } = restApp({ 'serializer:post': Serializer });
    const errors = [problem('/data/attributes/headline', 'blank'), problem('/data/attributes/word_count', 'too low')];
    server.on('POST /posts', respond(422, { errors }));
    const post = store.createRecord('post');

    await rejection(post.save());

    assert.deepEqual(messages(post, 'title'), ['blank']);
    assert.deepEqual(messages(post, 'wordCount'), ['too low']);
  });

  test('handleResponse sees status, lower-case headers, payload and request, and can replace the payload', async (assert) => {
    let seen;
    class Adapter extends RESTAdapter {
      handleResponse(status, headers, payload, request) {
        seen = [status, request.method, request.url];
        const meta = { total: Number(headers['x-total-count']) };
        return super.handleResponse(status, headers, { tags: payload, meta }, request);
      }
    }
    const { store, server } = restApp({ 'adapter:application': Adapter });
    server.on('GET /tags', respond(206, [{ id: 1 }], { 'X-Total-Count': '40' }));

    const tags = await store.query('tag', {});

    assert.deepEqual(seen, [206, 'GET', '/tags']);
    assert.deepEqual(pluck(tags, 'id'), ['1']);
    assert.deepEqual(tags.meta, { total: 40 });
  });

  test('handleResponse can return an InvalidError built from any error format', async (assert) => {
    class Adapter extends RESTAdapter {
      handleResponse(status, headers, payload) {
        if (status !== 400) return super.handleResponse(...arguments);
        return new InvalidError(
          Object.entries(payload).map(([key, detail]) => problem(`/data/attributes/${key}`, detail)),
        );
      }
    }
    const { store, server } = restApp({ 'adapter:application': Adapter });
    server.on('POST /tags', respond(400, { label: 'taken' }));
    const tag = store.createRecord('tag');

    await rejection(tag.save());

    assert.deepEqual(messages(tag, 'label'), ['taken']);
  });

  test('isSuccess and isInvalid decide what a response means', async (assert) => {
    class Adapter extends RESTAdapter {
      isSuccess(status, headers, payload) {
        return super.isSuccess(...arguments) && !payload.errors;
      }
      isInvalid(status) {
        return status === 200;
      }
    }
    const { store, server } = restApp({ 'adapter:application': Adapter });
    server.on('POST /tags', { errors: [problem('/data/attributes/label', 'blank')] });
    const tag = store.createRecord('tag');

    assert.true((await rejection(tag.save())) instanceof InvalidError);
    assert.deepEqual(messages(tag, 'label'), ['blank']);
  });

  test('normalizeErrorResponse supplies the errors of a failure', async (assert) => {
    class Adapter extends RESTAdapter {
      normalizeErrorResponse(status, headers, payload) {
        return [{ status, id: headers['x-request-id'], detail: payload.message }];
      }
    }
    const { store, server } = restApp({ 'adapter:application': Adapter });
    server.on('GET /tags/1', respond(403, { message: 'Members only' }, { 'X-Request-Id': 'r1' }));

    const error = await rejection(store.findRecord('tag', '1'));

    assert.true(error instanceof ForbiddenError);
    assert.deepEqual(error.errors, [{ status: 403, id: 'r1', detail: 'Members only' }]);
  });

  test('custom errors can be made with AdapterError.extend or as native subclasses', async (assert) => {
    const PaymentError = AdapterError.extend({ message: 'Payment needed' });
    class GoneError extends NotFoundError {}
    class Adapter extends RESTAdapter {
      handleResponse(status, headers, payload) {
        return status === 402 ? new PaymentError() : new GoneError(payload.errors, 'Gone for good');
      }
    }
    const { store, server } = restApp({ 'adapter:application': Adapter });
    server.on('GET /tags/1', respond(402, {}));
    server.on('GET /tags/2', respond(410, { errors: [{ code: 'gone' }] }));

    const payment = await rejection(store.findRecord('tag', '1'));
    const gone = await rejection(store.findRecord('tag', '2'));

    assert.true(payment instanceof PaymentError && payment instanceof AdapterError);
    assert.strictEqual(payment.message, 'Payment needed');
    assert.true(gone instanceof GoneError && gone instanceof NotFoundError);
    assert.deepEqual([gone.message, gone.errors], ['Gone for good', [{ code: 'gone' }]]);
  });

  test('a write that fails on the network rejects and is not repeated', async (assert) => {
    const { store, server } = restApp();
    server.on('POST /tags', () => Promise.reject(new TypeError('Failed to fetch')));
    const tag = store.createRecord('tag');

    assert.true((await rejection(tag.save())) instanceof Error);

    assert.true(tag.isNew);
    assert.deepEqual(server.log, ['POST /tags']);
  });
});
