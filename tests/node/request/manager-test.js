import assert from 'node:assert/strict';
import { test } from 'node:test';
import Fetch from '../../../dist/request/fetch.js';
import RequestManager from '../../../dist/request/index.js';
import { reply, serve } from '../wire/serve.js';
import { rejection } from '../wire/tracker.js';

const managerOf = (...handlers) => new RequestManager().use([...handlers, Fetch]);

test('handlers run in order, after the one for the cache', async () => {
  const seen = [];
  const noting = (name) => ({ request: ({ request }, next) => seen.push(name) && next(request) });
  const manager = new RequestManager().use([noting('a')]).use([noting('b'), { request: async () => 'done' }]);
  const { content, response } = await manager.useCache(noting('cache')).request({ url: '/' });

  assert.deepEqual([seen, content, response], [['cache', 'a', 'b'], 'done', null]);
});

test("a handler's changes reach the server, and not the caller's request", async (t) => {
  const server = await serve(t);
  server.on('POST /stats', reply(201, { open: 2 }, { 'x-total': '9' }));
  const signing = {
    request({ request }, next) {
      const headers = request.headers.clone();
      headers.set('authorization', 'Bearer 1');
      return next({ ...request, headers });
    },
  };
  const given = { url: `${server.host}/stats`, method: 'POST', body: 'text', headers: new Headers({ 'x-a': '1' }) };
  const { request, response, content } = await managerOf(signing).request(given);

  assert.deepEqual([content, response.status, response.headers.get('x-total')], [{ open: 2 }, 201, '9']);
  const { headers, text } = server.last;
  assert.deepEqual([headers.authorization, headers['x-a'], text], ['Bearer 1', '1', 'text']);
  assert.deepEqual([...request.headers.keys()], ['x-a']);
});

test('a handler may give other content, or a changed result, and the response stays', async (t) => {
  const server = await serve(t);
  server.on('GET /stats', { content: 2 });
  const changes = [({ content }) => content, (result) => ({ ...result, content: { content: 2 } })];

  for (const change of changes) {
    const manager = managerOf({ request: ({ request }, next) => next(request).then(change) });
    const { content, response } = await manager.request({ url: `${server.host}/stats` });
    assert.deepEqual([content, response.status], [{ content: 2 }, 200]);
  }
});

test('a handler may try again', async (t) => {
  const server = await serve(t);
  server.on('GET /stats', reply(401), { open: 2 });
  const retrying = { request: ({ request }, next) => next(request).catch(() => next(request)) };
  const { content, response } = await managerOf(retrying).request({ url: `${server.host}/stats` });

  assert.deepEqual([content, response.status], [{ open: 2 }, 200]);
});

test('Fetch gives null for no body, and rejects with what the server said', async (t) => {
  const server = await serve(t);
  server.on('GET /empty', reply(204));
  server.on('GET /invalid', reply(422, { errors: [{ detail: 'No' }] }));
  server.on('GET /proxy', reply(502, '<html>'));
  const get = (path) => managerOf().request({ url: server.host + path });

  assert.equal((await get('/empty')).content, null);
  const invalid = await rejection(get('/invalid'));
  assert.deepEqual([invalid.status, invalid.errors, invalid.response.ok], [422, [{ detail: 'No' }], false]);
  const proxy = await rejection(get('/proxy'));
  assert.deepEqual(
    [proxy.name, proxy.content, proxy.request.url],
    ['BadGatewayError', undefined, `${server.host}/proxy`],
  );
});

for (const way of ['abort', 'controller', 'signal']) {
  test(`a request is cancelled by its ${way}`, async (t) => {
    const server = await serve(t);
    const held = server.hold('GET /stats');
    const controller = new AbortController();
    const extra = { controller: { controller }, signal: { signal: controller.signal } }[way];
    const passing = { request: ({ request }, next) => next({ url: request.url }) };
    const future = managerOf(passing).request({ url: `${server.host}/stats`, ...extra });
    const { closed } = await held;
    (extra ? controller : future).abort('Left the page');

    const { name, message } = await rejection(future);
    assert.deepEqual([name, message], ['AbortError', 'Left the page']);
    await closed;
  });
}

test('what a handler throws is a rejection, and what is no handler is refused', async () => {
  const throwing = {
    request() {
      throw 'No token';
    },
  };

  assert.equal((await rejection(managerOf(throwing).request({ url: '/' }))).message, 'No token');
  for (const handlers of [Fetch, [class {}], [undefined]])
    assert.throws(() => new RequestManager().use(handlers), /a list of handlers/);
});
