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

  for (const Adapter of [larder.RESTAdapter, larder.DjangoAdapter]) {
    test(`problem details are the error object of any status: ${Adapter.name}`, async (t) => {
      const { store, server } = await tracker(t, { Adapter, adapter: { trailingSlash: false } });
      const problem = { type: '/problems/credit', title: 'No credit', detail: 'Top up first', balance: 3 };
      const labelled = { 'content-type': 'application/problem+json' };
      for (const [status, headers] of [[403], [409, labelled], [500, labelled], [200, labelled]]) {
        server.on('GET /tasks', reply(status, problem, headers));
        assert.deepEqual((await rejection(store.findAll('task'))).errors, [{ ...problem, status: `${status}` }]);
      }
      server.on('GET /tasks', reply(404, { title: 'Gone' }, labelled));
      assert.equal((await rejection(store.findAll('task'))).errors[0].detail, 'Gone');
    });
  }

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
    detail: attr('string'),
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
    'a field named message, with one message': [
      { errors: { message: 'blank', title: 'long' } },
      ['message: blank', 'title: long'],
    ],
    'a field named message, beside another': [{ message: 'blank', title: 'long' }, ['message: blank', 'title: long']],
    "Django's detail, with a field of that name": [{ detail: 'No' }, ['base: No']],
    NestJS: [{ message: ['a', 'b'], error: 'Unprocessable', statusCode: 422 }, ['base: a', 'base: b']],
    'drf-standardized-errors': [
      {
        type: 'validation_error',
        errors: ['sent_at', 'non_field_errors', null].map((attr) => ({ code: 'invalid', detail: `${attr}`, attr })),
      },
      ['sentAt: sent_at', 'base: non_field_errors', 'base: null'],
    ],
    "a relationship's linkage": [
      { errors: [at('/data/relationships/readers/data/1/id'), at('/data/relationships/author/data/type')] },
      ['readers: bad', 'author: bad'],
    ],
    'a summary beside the fields': [{ message: 'Invalid', errors: { title: ['blank'] } }, ['title: blank']],
    'a summary and a status': [{ status: 'error', code: 7, message: 'No' }, ['base: No']],
    'problem details': [{ type: 'about:blank', title: 'Unprocessable', status: 422, detail: 'No' }, ['base: No']],
    'a nested summary': [{ error: { message: 'No' } }, ['base: No']],
    'problem details with only a title': [{ type: 'https://example.com/invalid', title: 'No' }, ['base: No']],
    'RFC 9457': [
      { title: 'No', errors: ['#/sent%5Fat', '/title', '#'].map((pointer) => ({ pointer, detail: 'bad' })) },
      ['sentAt: bad', 'title: bad', 'base: bad'],
    ],
    'RFC 7807': [{ title: 'No', 'invalid-params': [{ name: 'sentAt', reason: 'late' }] }, ['sentAt: late']],
    Spring: [
      {
        error: 'Bad Request',
        errors: [
          { objectName: 'letter', field: 'title', code: 'NotBlank', defaultMessage: 'blank' },
          { objectName: 'letter', code: 'Signed', defaultMessage: 'no' },
        ],
      },
      ['title: blank', 'base: no'],
    ],
    'ASP.NET': [
      { title: 'No', status: 400, errors: { AuthorId: ['absent'], '$.sentAt': ['odd'], '': ['empty'], $: ['broken'] } },
      ['author: absent', 'sentAt: odd', 'base: empty', 'base: broken'],
    ],
    'ASP.NET Web API': [{ Message: 'No', ModelState: { 'letter.SentAt': ['late'] } }, ['sentAt: late']],
    'Spring Data REST': [{ errors: [{ entity: 'Letter', property: 'title', message: 'blank' }] }, ['title: blank']],
    Zod: [{ issues: [{ code: 'too_small', path: ['title'], message: 'short' }] }, ['title: short']],
    'pointers outside JSON:API': [
      { errors: ['title', '/data-source', '/data/id', '/'].map((pointer) => ({ pointer, detail: pointer })) },
      ['title: title', 'data-source: /data-source', 'base: /data/id', 'base: /'],
    ],
    'Laravel, under a root key': [
      { message: 'No', errors: { 'letter.sent_at': ['late'], 'data.attributes.title': ['blank'] } },
      ['sentAt: late', 'title: blank'],
    ],
    FastAPI: [
      { detail: [['body', 'sent_at'], ['body']].map((loc) => ({ type: 'missing', loc, msg: 'needed' })) },
      ['sentAt: needed', 'base: needed'],
    ],
    'express-validator 7 and 6': [
      {
        errors: [
          { type: 'field', location: 'body', path: 'title', msg: 'blank' },
          { location: 'body', param: 'sentAt', msg: 'late' },
          { param: '_error', msg: 'no', nestedErrors: [] },
        ],
      },
      ['title: blank', 'sentAt: late', 'base: no'],
    ],
    'express-validator, mapped': [{ errors: { title: { path: 'title', msg: 'blank' } } }, ['title: blank']],
    'a path that is a list': [[{ path: ['title'], message: 'blank' }], ['title: blank']],
    "a request's path, and an error's class": [{ errors: [{ name: 'Oops', path: '/a', message: 'No' }] }, ['base: No']],
    'messages with codes': [{ title: [{ message: 'blank', code: 'required' }] }, ['title: blank']],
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

  const nested = {
    'title/en': { errors: [at('/data/attributes/title/en')] },
    'title/a~1b': { errors: [{ pointer: '#/title/a~1b', detail: 'bad' }] },
    'title.en': { title: { en: ['bad'] } },
    'title.1.text': { title: [{}, { text: ['bad'] }] },
    'Title[0].Text': { errors: { 'Title[0].Text': ['bad'] } },
    'title_attributes.text': { errors: { 'title_attributes.text': ['bad'] } },
    'letter.title.0': { detail: [{ loc: ['body', 'letter', 'title', 0], msg: 'bad' }] },
  };
  for (const [key, body] of Object.entries(nested)) {
    test(`an error at ${key} is under that key and under its field, until the field is set`, async (t) => {
      const { record } = await refused(t, body);
      const { errors } = record;
      for (const found of [errors, errors.errorsFor(key), errors.title])
        assert.deepEqual([...found], [{ attribute: key, message: 'bad' }]);
      record.message = 'Other';
      assert.equal(record.isValid, false);
      record.title = 'Other';
      assert.deepEqual([record.isValid, errors.has(key), errors.has('title')], [true, false, false]);
    });
  }

  test('a pointer that goes through a relationship keeps its path', async (t) => {
    const pointers = ['readers/data/1/attributes/name', 'readers/data/0/name', 'author/data/relationships/team/data'];
    const { errors } = (await refused(t, { errors: pointers.map((rest) => at(`/data/relationships/${rest}`)) })).record;
    assert.deepEqual(
      [...errors.readers, ...errors.author].map(({ attribute }) => attribute),
      ['readers/1/name', 'readers/0/name', 'author/team'],
    );
  });

  test("removing one path keeps its field's other errors, and it can be added again", async (t) => {
    const { errors } = (await refused(t, { title: { en: ['a', 'a'], fr: ['a'] } })).record;
    errors.remove('title.en');
    assert.deepEqual(errors.title.mapBy('attribute'), ['title.fr']);
    errors.add('title.en', 'a');
    assert.equal(errors.length, 2);
  });

  test('extractErrors takes messages that are already by field', async (t) => {
    const { store } = await tracker(t);
    const messages = { title: ['is taken'] };
    assert.deepEqual(store.serializerFor('task').extractErrors(store, store.modelFor('task'), messages), messages);
  });

  test('a body of any depth or length gives an adapter error', async (t) => {
    const { store, server } = await tracker(t, { Adapter: larder.DjangoAdapter });
    const deep = `${'{"a":['.repeat(20000)}1${']}'.repeat(20000)}`;
    const bodies = [deep, `{"errors":[${deep}]}`, `{"error":${deep}}`, { title: Array(200_000).fill('bad') }];
    for (const status of [400, 500]) {
      for (const body of bodies) {
        server.on('POST /tasks/', reply(status, body));
        const task = store.createRecord('task');
        assert.deepEqual([(await rejection(task.save())).status, task.isValid], [status, status === 500]);
      }
    }
  });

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
