import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { JSONAPISerializer, RESTSerializer } from '../../../dist/core/index.js';
import { reply } from '../wire/serve.js';
import { ids, tracker } from '../wire/tracker.js';

const users = (list) => list.map((id) => ({ type: 'users', id }));
const resources = (list) => users(list).map((user) => ({ ...user, attributes: { name: `User ${user.id}` } }));
const byHeader = (list, next) => reply(200, users(list), { link: next && `<${next}>; rel="next"` });
const unwrapping = {
  normalizeArrayResponse(store, type, payload, ...rest) {
    return this._super(store, type, payload.results, ...rest);
  },
};
const SOURCES = {
  'links.next': [{ Serializer: JSONAPISerializer }, (list, next) => ({ data: resources(list), links: { next } })],
  'a link object': [
    { Serializer: RESTSerializer },
    (list, href) => ({ users: users(list), links: { next: { href } } }),
  ],
  'a Link header': [{}, byHeader],
  "Django's next": [{ serializer: unwrapping }, (list, next) => ({ results: users(list), next })],
};

const pushProject = (store, members) => store.push({ data: { type: 'project', id: '1', relationships: { members } } });
const LISTS = {
  'a query': (store) => store.query('user', {}),
  'a linked hasMany': (store) => pushProject(store, { links: { related: '/users' } }).members,
};

for (const [source, [options, page]] of Object.entries(SOURCES)) {
  for (const [kind, find] of Object.entries(LISTS)) {
    test(`${kind} pages by ${source}, with no repeats and one request a page`, async (t) => {
      const { store, server } = await tracker(t, options);
      server.on('GET /users', page([1, 2], '?page=2'));
      server.on('GET /users?page=2', reply(503), page([2, 3], `${server.host}/users?page=3`));
      server.on('GET /users?page=3', page([4], null));
      const list = await find(store);

      await assert.rejects(list.loadNextPage(), /503/);
      assert.deepEqual([ids(list), list.hasNextPage], [['1', '2'], true]);
      await Promise.all([list.loadNextPage(), list.loadNextPage()]);
      assert.deepEqual(ids(list), ['1', '2', '3']);
      await list.loadNextPage();
      await list.loadNextPage();
      assert.deepEqual([ids(list), list.hasNextPage, server.requests.length], [['1', '2', '3', '4'], false, 4]);
    });
  }
}

test("a relationship's own next link is found on the adapter's host, and paging is no edit", async (t) => {
  const { store, server, load } = await tracker(t);
  load('user', { id: 1 });
  server.on('GET /more', users([2]));
  const project = pushProject(store, { data: [{ type: 'user', id: '1' }], links: { next: '/more' } });
  assert.deepEqual(ids(await (await project.members).loadNextPage()), ['1', '2']);
  assert.equal(project.hasChanges, false);
});

test('update() goes back to the first page, and a page that it overtook is dropped', async (t) => {
  const { store, server } = await tracker(t);
  server.on('GET /users', byHeader([1], '/more'), byHeader([5], '/more'));
  const list = await store.query('user', {});
  const arriving = server.hold('GET /more');
  const loading = list.loadNextPage();
  const { answer } = await arriving;
  await list.update();
  answer(users([2]));
  assert.deepEqual([ids(await loading), list.hasNextPage], [['5'], true]);
});

test('a hook that calls ajax after an await still pages by the Link header', async (t) => {
  const adapter = {
    async query() {
      await this.ajax(`${this.host}/token`);
      return this.ajax(`${this.host}/users`);
    },
  };
  const { store, server } = await tracker(t, { adapter });
  server.on('GET /token', {});
  server.on('GET /users', byHeader([1], '/more'));
  server.on('GET /more', users([2]));
  assert.deepEqual(ids(await (await store.query('user', {})).loadNextPage()), ['1', '2']);
});

test('a Link that is anchored at another resource is not the next page', async (t) => {
  const { store, server } = await tracker(t);
  const link = '</a>; rel="next"; anchor="/tasks", </b>; anchor="/users"; rel="next"';
  server.on('GET /users', reply(200, [], { link }));
  server.on('GET /b', users([2]));
  assert.deepEqual(ids(await (await store.query('user', {})).loadNextPage()), ['2']);
});

test("an http link to an https API's own host is upgraded, and keeps its headers", async (t) => {
  const { store } = await tracker(t, { adapter: { host: 'https://api.test', headers: { authorization: 'Token' } } });
  const nexts = ['http://api.test/users?page=2', 'http://api.test:8080/users?page=3'];
  const fetch = t.mock.method(globalThis, 'fetch', async () =>
    Response.json([], { headers: { link: `<${nexts.shift()}>; rel=next` } }),
  );
  await (await (await store.query('user', {})).loadNextPage()).loadNextPage();

  assert.deepEqual(
    fetch.mock.calls.slice(1).map(({ arguments: [url, { headers }] }) => [url, headers.authorization]),
    [
      ['https://api.test/users?page=2', 'Token'],
      ['http://api.test:8080/users?page=3', undefined],
    ],
  );
});

describe('queryForNextPage', () => {
  const byOffset = {
    queryForNextPage: (query, { length }) =>
      length < query.limit ? null : { ...query, skip: (query.skip ?? 0) + length },
  };

  test('keeps the filter and the options, and asks once for a page', async (t) => {
    const seen = [];
    const adapter = {
      ...byOffset,
      query(...args) {
        seen.push(args[4].adapterOptions);
        return this._super(...args);
      },
    };
    const { store, server } = await tracker(t, { adapter });
    server.on('GET /users?admin=true&limit=2', users([1, 2]));
    server.on('GET /users?admin=true&limit=2&skip=4', reply(503), users([5]));
    const list = await store.query('user', { admin: true, limit: 2 }, { reload: true, adapterOptions: { a: 1 } });

    const arriving = server.hold('GET /users?admin=true&limit=2&skip=2');
    const first = list.loadNextPage();
    const { answer } = await arriving;
    const second = list.loadNextPage();
    answer(users([3, 4]));
    await Promise.all([first, second]);
    await assert.rejects(list.loadNextPage(), /503/);
    await list.loadNextPage();

    assert.deepEqual([ids(list).join(''), list.hasNextPage, server.requests.length], ['12345', false, 4]);
    assert.deepEqual(list.query, { admin: true, limit: 2 });
    assert.deepEqual(seen.at(-1), { a: 1 });
    await list.update();
    assert.deepEqual([ids(list).join(''), list.hasNextPage], ['12', true]);
  });

  test("is given each page's meta", async (t) => {
    const adapter = { queryForNextPage: (query, { meta }) => meta.cursor && { ...query, after: meta.cursor } };
    const { store, server } = await tracker(t, { Serializer: RESTSerializer, adapter });
    server.on('GET /users', { users: users([1]), meta: { cursor: 'a' } });
    server.on('GET /users?after=a', { users: users([2]) });
    const list = await (await store.query('user', {})).loadNextPage();
    assert.deepEqual([ids(list), list.hasNextPage], [['1', '2'], false]);
  });

  test('counts a record that was deleted while its page was on the way', async (t) => {
    const { store, server } = await tracker(t, { adapter: byOffset });
    const arriving = server.hold('GET /users');
    const finding = store.query('user', { limit: 2 });
    const { answer } = await arriving;
    store.pushDeletion('user', 1);
    answer(users([1, 2]));
    assert.deepEqual([ids(await finding), (await finding).hasNextPage], [['2'], true]);
  });

  test('gives way to links, whose last page has none', async (t) => {
    const { store, server } = await tracker(t, { adapter: byOffset });
    server.on('GET /users', byHeader([1], '/more'));
    server.on('GET /more', users([2]));
    const list = await (await store.query('user', { limit: 1 })).loadNextPage();
    assert.deepEqual([ids(list), list.hasNextPage], [['1', '2'], false]);
  });
});

describe('a coalesced find whose answer is paged', () => {
  const asked = (url) => new URL(url, 'http://host').searchParams.getAll('ids[]');
  const KINDS = {
    'by a link': [{}, byHeader],
    'by its query': [{ queryForNextPage: () => null }, (list) => byHeader(list, null)],
  };

  for (const [kind, [adapter, page]] of Object.entries(KINDS)) {
    test(`${kind} asks again for the rest, and fails only for a record that is missing`, async (t) => {
      const { store, server } = await tracker(t, { adapter: { coalesceFindRequests: true, ...adapter } });
      server.on('GET /users', (request, response) => {
        const found = asked(request.url).filter((id) => id !== '3');
        page(found.slice(0, 2), found.length > 2 ? '/more' : null)(request, response);
      });
      const results = await Promise.allSettled([1, 2, 3, 4, 5, 6].map((id) => store.findRecord('user', id)));

      assert.deepEqual(
        results.map(({ value, reason }) => value?.id ?? reason.code),
        ['1', '2', 'NotFoundError', '4', '5', '6'],
      );
      assert.deepEqual(
        server.requests.slice(0, 3).map(({ url }) => asked(url).join('')),
        ['123456', '3456', '36'],
      );
    });
  }
});
