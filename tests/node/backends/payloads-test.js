// The Rails and Django payloads that the real servers in tests/backends do not send.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  ActiveModelAdapter,
  attr,
  belongsTo,
  DjangoAdapter,
  DjangoSerializer,
  hasMany,
  InvalidError,
  Model,
  Store,
} from '../../../dist/core/index.js';
import { listen } from '../../backends/support/listen.js';

const models = {
  'blog-post': Model.extend({
    message: attr('string'),
    mainAuthor: belongsTo('person', { inverse: null }),
    editor: belongsTo('person', { inverse: null, async: false }),
    people: hasMany('person', { inverse: null }),
    linkedThings: hasMany('thing', { polymorphic: true, inverse: null }),
  }),
  person: Model.extend({ firstName: attr('string') }),
  'admin/user': Model.extend(),
};

function setUp(Adapter) {
  let answer, seen;
  const backend = listen((request, response) => {
    seen = request;
    response.writeHead(answer.status).end(typeof answer.body === 'string' ? answer.body : JSON.stringify(answer.body));
  });
  return {
    lastRequest: () => seen,
    answering(body, { status = 200, serializers } = {}) {
      answer = { body, status };
      return new Store({ models, serializers, adapters: { application: Adapter.extend({ host: backend.host }) } });
    },
  };
}

const messagesOf = (record) => Array.from(record.errors, ({ attribute, message }) => `${attribute}: ${message}`);

describe('ActiveModelAdapter', () => {
  const { answering, lastRequest } = setUp(ActiveModelAdapter);

  test('asks for JSON at a snake_case path, and reads sideloaded records', async () => {
    const store = answering({
      blog_post: { id: 1, main_author_id: 2, person_ids: [2] },
      people: [{ id: 2, first_name: 'Ada' }],
    });

    const post = await store.findRecord('blog-post', 1);

    assert.deepEqual([(await post.mainAuthor).firstName, (await post.people)[0].firstName], ['Ada', 'Ada']);
    assert.deepEqual([lastRequest().url, lastRequest().headers.accept], ['/blog_posts/1', 'application/json']);
  });

  test('reads keys with no _id, typed lists and snake_case links', async () => {
    const linked_things = [
      { id: 1, type: 'Admin::User' },
      { id: 2, type: 'person' },
    ];
    const store = answering({ blog_post: { id: 1, people: [3], linked_things, links: { main_author: '/author' } } });

    const post = await store.findRecord('blog-post', 1);

    assert.deepEqual(post.hasMany('people').ids(), ['3']);
    assert.equal(post.belongsTo('mainAuthor').link(), '/author');
    store.pushPayload({ 'admin/users': [{ id: 1 }], people: [{ id: 2 }] });
    assert.deepEqual(
      Array.from(await post.linkedThings, (thing) => thing.constructor.modelName),
      ['admin/user', 'person'],
    );
  });

  test("reads a scaffold's errors, which have no root key", async () => {
    const post = answering({ message: ['is short'], main_author: ['must exist'] }, { status: 422 }).createRecord(
      'blog-post',
    );

    await assert.rejects(post.save(), InvalidError);

    assert.deepEqual(messagesOf(post), ['message: is short', 'mainAuthor: must exist']);
  });
});

describe('DjangoAdapter', () => {
  const { answering, lastRequest } = setUp(DjangoAdapter);

  test('ends every path in a slash, and writes lists with no brackets', async () => {
    const store = answering([]);

    await store.query('blog-post', { tag: ['a', 'b[]='] });
    assert.equal(lastRequest().url, '/blog-posts/?tag=a&tag=b%5B%5D%3D');
    await store.invoke('blog-post', 'publish');
    assert.equal(lastRequest().url, '/blog-posts/publish/');
    assert.equal(await store.queryRecord('person', { first_name: 'Nobody' }), null);
  });

  test('queryRecord takes the first of a custom page, and a record may have `results`', async () => {
    const page = { links: { next: null, previous: null }, count: 1, results: [{ id: 4 }] };
    assert.equal((await answering(page).queryRecord('person', {})).id, '4');
    assert.equal((await answering({ id: 7, results: [{ id: 4 }] }).queryRecord('person', {})).id, '7');
  });

  test('a create leaves out a belongsTo that was never set, but not one that was emptied', () => {
    const store = answering({});
    assert.deepEqual(store.createRecord('blog-post', { mainAuthor: null }).serialize(), { main_author: null });
  });

  test('takes ids from URLs, and follows a lone URL', async () => {
    const store = answering({
      url: 'http://api.example/blog-posts/a%20b/',
      editor: '/people/7/?format=json',
      people: '/blog-posts/1/people/',
    });

    const post = await store.findRecord('blog-post', 'a b');

    assert.deepEqual([post.belongsTo('editor').id(), post.hasMany('people').link()], ['7', '/blog-posts/1/people/']);
  });

  test('writes a hyperlinked list, and a link that it has not followed', () => {
    const store = answering({}, { serializers: { application: DjangoSerializer.extend({ hyperlinked: true }) } });
    const people = [store.push({ data: { type: 'person', id: '1' } })];

    assert.match(store.createRecord('blog-post', { people }).serialize().people.join(), /^http:[^,]+\/people\/1\/$/);
    const post = store.push(store.normalize('blog-post', { id: 1, main_author: '/people/2/' }));
    assert.equal(post.serialize().main_author, '/people/2/');
  });

  test("names a nested serializer's errors by their path", async () => {
    const errors = { message: ['Short.'], editor: { first_name: ['Blank.'] }, people: [{}, { age: ['Low.', 'Odd.'] }] };
    const post = answering(errors, { status: 400 }).createRecord('blog-post');

    await assert.rejects(post.save(), InvalidError);

    assert.deepEqual(messagesOf(post), [
      'message: Short.',
      'editor.first_name: Blank.',
      'people.1.age: Low.',
      'people.1.age: Odd.',
    ]);
  });

  test("Django's own 400 page does not make a record invalid", async () => {
    const post = answering('<h1>Bad Request (400)</h1>', { status: 400 }).createRecord('blog-post');

    await assert.rejects(post.save(), { name: 'AdapterError', status: 400 });

    assert.equal(post.isValid, true);
  });
});
