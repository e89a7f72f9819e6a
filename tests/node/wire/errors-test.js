import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import * as larder from '../../../dist/core/index.js';
import { reply } from './serve.js';
import { rejection, tracker } from './tracker.js';

const { attr, belongsTo, hasMany, InvalidError } = larder;

describe('failed requests', () => {
  const classes = { 400: 'Adapter', 401: 'Unauthorized', 403: 'Forbidden', 404: 'NotFound', 409: 'Conflict' };

  test('each status has its class, and the error carries the exchange', async (t) => {
    const { store, server } = await tracker(t);
    for (const [code, kind] of Object.entries({ ...classes, 422: 'Invalid', 500: 'Server', 502: 'Server' })) {
      for (const body of [{ reason: 'why' }, '<h1>No</h1>', undefined]) {
        server.on('GET /tasks', reply(+code, body, { 'X-Request-Id': 'r1' }));
        const error = await rejection(store.query('task', { page: 2 }));
        assert.equal(error.constructor, larder[`${kind}Error`]);
        assert.deepEqual(
          [error.status, error.method, error.url, error.headers['x-request-id'], error.body],
          [+code, 'GET', `${server.host}/tasks?page=2`, 'r1', body],
        );
        assert.ok(error.message.includes(`GET ${server.host}/tasks returned a ${code}`), error.message);
      }
    }
  });

  test('no message holds a token from a header, a query or a body', async (t) => {
    const { store, server } = await tracker(t, {
      adapter: { headers: { authorization: 'Bearer SECRET' }, timeout: 200, maxResponseSize: 50 },
      adapters: { user: { headers: { authorization: 'SECRET\nSECRET' } } },
    });
    const answers = [
      reply(401, { error: 'SECRET has expired' }),
      reply(422, { errors: [{ detail: 'SECRET' }] }),
      '<p>SECRET',
      'SECRET',
      '"SECRET'.padEnd(60),
      [[{ token: 'SECRET' }]],
      (_, response) => response.destroy(),
      () => {},
    ];
    const errors = [await rejection(store.findRecord('user', 1))];
    for (const answer of answers) {
      server.on('GET /tasks', answer);
      server.on('POST /tasks', answer);
      errors.push(await rejection(store.query('task', { token: 'SECRET' })));
      errors.push(await rejection(store.createRecord('task', { title: 'SECRET' }).save()));
    }
    for (const { stack, message } of errors) assert.doesNotMatch(stack + message, /SECRET/);
  });
});

describe('validation errors', () => {
  const letter = {
    title: attr('string'),
    message: attr('string'),
    sentAt: attr('date'),
    author: belongsTo('user', { async: false, inverse: null }),
    readers: hasMany('user', { async: false, inverse: null }),
  };
  const at = (pointer) => ({ detail: 'bad', source: { pointer } });

  async function refused(t, body) {
    const { store, server, load } = await tracker(t, { models: { letter } });
    server.on('POST /letters', reply(422, body));
    const record = store.createRecord('letter', { title: 'Kept' });
    assert.ok((await rejection(record.save())) instanceof InvalidError);
    assert.deepEqual([record.isValid, record.isNew, record.title], [false, true, 'Kept']);
    return { record, load };
  }

  const shapes = {
    'JSON:API': [
      { errors: [at('/data/attributes/sent-at'), at('/data/relationships/author/data'), at('/data')] },
      ['sentAt: bad', 'author: bad', 'base: bad'],
    ],
    'JSON:API with no pointer': [{ errors: [{ title: 'Quota reached' }] }, ['base: Quota reached']],
    Rails: [
      { errors: { sent_at: ['late', 'odd'], author_id: ['absent'], base: ['no'] } },
      ['sentAt: late', 'sentAt: odd', 'author: absent', 'base: no'],
    ],
    'Rails full messages': [{ errors: ['Title is blank'] }, ['base: Title is blank']],
    Django: [{ sent_at: ['late'], non_field_errors: ['no'] }, ['sentAt: late', 'base: no']],
    'a field named message, in Rails': [{ errors: { message: ['blank'] } }, ['message: blank']],
    'a field named message, in Django': [{ message: ['blank'] }, ['message: blank']],
    'a summary beside the fields': [{ message: 'Invalid', errors: { title: ['blank'] } }, ['title: blank']],
    'a summary and a status': [{ status: 'error', code: 7, message: 'No' }, ['base: No']],
    'problem details': [{ type: 'about:blank', title: 'Unprocessable', status: 422, detail: 'No' }, ['base: No']],
    'a nested summary': [{ error: { message: 'No' } }, ['base: No']],
    text: ['No', ['base: No']],
    HTML: ['<html><h1>422</h1></html>', ['base: is invalid']],
    nothing: [undefined, ['base: is invalid']],
  };
  for (const [title, [body, expected]] of Object.entries(shapes)) {
    test(title, async (t) => {
      const { record } = await refused(t, body);
      assert.deepEqual(
        record.errors.map(({ attribute, message }) => `${attribute}: ${message}`),
        expected,
      );
    });
  }

  test('setting a field clears its errors, relationships included', async (t) => {
    const { record, load } = await refused(t, { errors: { title: ['a'], author: ['b'], readers: ['c'] } });
    record.title = 'Other';
    assert.deepEqual(record.errors.messages, ['b', 'c']);
    record.author = load('user', { id: 1 });
    assert.deepEqual(record.errors.messages, ['c']);
    record.readers.push(record.author);
    assert.deepEqual([record.errors.length, record.isValid], [0, true]);
  });
});
