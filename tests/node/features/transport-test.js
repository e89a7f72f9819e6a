import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { AbortError, TimeoutError } from '../../../dist/core/index.js';
import { reply } from '../wire/serve.js';
import { rejection, tracker } from '../wire/tracker.js';

describe('signal', () => {
  const nextPage = async ({ store, server }, options) => {
    server.on('GET /tasks', reply(200, [], { link: '</more>; rel=next' }));
    return (await store.query('task', {})).loadNextPage(options);
  };
  const finders = {
    find: ['/tasks/1', ({ store }, options) => store.find('task', 1, options)],
    findRecord: ['/tasks/1', ({ store }, options) => store.findRecord('task', 1, options)],
    findAll: ['/tasks', ({ store }, options) => store.findAll('task', options)],
    query: ['/tasks', ({ store }, options) => store.query('task', {}, options)],
    queryRecord: ['/tasks', ({ store }, options) => store.queryRecord('task', {}, options)],
    findSingular: ['/task', ({ store }, options) => store.findSingular('task', options)],
    reload: ['/tasks/1', ({ load }, options) => load('task', { id: 1 }).reload(options)],
    invoke: ['/tasks/stats', ({ store }, options) => store.invoke('task', 'stats', { method: 'GET', ...options })],
    loadNextPage: ['/more', nextPage],
    "a link's load": [
      '/members',
      ({ load }, options) =>
        load('project', { id: 1, links: { members: '/members' } })
          .hasMany('members')
          .load(options),
    ],
  };
  // As an app that waits for its token has it.
  const adapter = {
    async ajax(url, method, options) {
      const ajax = this._super.bind(this);
      await Promise.resolve();
      return ajax(url, method, { ...options });
    },
  };
  for (const [name, [path, find]] of Object.entries(finders)) {
    test(`cancels ${name}, through an overridden ajax`, async (t) => {
      const app = await tracker(t, { adapter });
      const controller = new AbortController();
      const arriving = app.server.hold(`GET ${path}`);
      const failing = rejection(find(app, { signal: controller.signal }));
      const { closed } = await arriving;
      controller.abort();
      assert.ok((await failing) instanceof AbortError);
      await closed;
    });
  }

  test('one that has aborted already sends nothing', async (t) => {
    const { store, server } = await tracker(t);
    await assert.rejects(store.findAll('task', { signal: AbortSignal.abort() }), AbortError);
    assert.deepEqual(server.log, []);
  });

  test('leaves a shared request to its other callers', async (t) => {
    const { store, server } = await tracker(t);
    const controller = new AbortController();
    const arriving = server.hold('GET /tasks/1');
    const [cancelled, kept] = [controller, {}].map(({ signal }) => store.findRecord('task', 1, { signal }));
    const { answer } = await arriving;
    controller.abort();
    await assert.rejects(cancelled, AbortError);
    answer({ id: 1 });
    assert.deepEqual([(await kept).id, server.log], ['1', ['GET /tasks/1']]);
  });
});

describe('timeout', () => {
  test('ends a read or a write that has no answer, or only half of one', async (t) => {
    const { store, server } = await tracker(t, { adapter: { timeout: 30 } });
    server.on('GET /tasks', (_, response) => response.write('['));
    server.on('POST /tasks', () => {});
    const task = store.createRecord('task', { title: 'Kept' });

    await assert.rejects(store.query('task', {}), TimeoutError);
    await assert.rejects(task.save(), /TimeoutError: POST http.*\/tasks.*30 ms/);
    assert.deepEqual([task.title, task.isNew, task.isSaving], ['Kept', true, false]);
  });

  test('of Infinity is none', async (t) => {
    const { store, server } = await tracker(t, { adapter: { timeout: Infinity } });
    server.on('GET /tasks/1', (_, response) => setTimeout(() => response.end('{"id":1}'), 10));
    assert.equal((await store.findRecord('task', 1)).id, '1');
  });
});

describe('retries', () => {
  const failing = (status, after = '0') => reply(status, {}, { 'retry-after': after });

  test('repeat a read on network failure, 429, 502, 503 and 504, and hooks see the last answer', async (t) => {
    const handleResponse = t.mock.fn((_status, _headers, payload) => payload);
    const { store, server } = await tracker(t, { adapter: { retries: 5, handleResponse } });
    const dropped = (_, response) => response.destroy();
    server.on('GET /tasks/1', dropped, ...[429, 502, 503, 504].map((status) => failing(status)), { id: 1 });

    await store.findRecord('task', 1);
    assert.deepEqual([server.requests.length, handleResponse.mock.callCount()], [6, 1]);
  });

  const counts = [
    ['are off by default', undefined, failing(503), 1],
    ['run out', 2, failing(503), 3],
    ['leave out a 500', 2, failing(500), 1],
    ['leave out a 404', 2, failing(404), 1],
    ['leave out broken JSON', 2, '{', 1],
    ['give up on a long Retry-After', 2, failing(429, '3600'), 1],
    [
      "measure a Retry-After date by the server's clock",
      2,
      reply(503, {}, { date: 'Fri, 01 Jan 2100 00:00:00 GMT', 'retry-after': 'Fri, 01 Jan 2100 00:00:00 GMT' }),
      3,
    ],
    ['give up on a distant Retry-After', 2, failing(429, 'Fri, 01 Jan 2100 00:00:00 GMT'), 1],
  ];
  for (const [title, retries, answer, count] of counts) {
    test(title, async (t) => {
      const { store, server } = await tracker(t, { adapter: { retries } });
      server.on('GET /tasks', answer);
      await assert.rejects(store.findAll('task'), /GET http.*\/tasks/);
      assert.equal(server.requests.length, count);
    });
  }

  test('never repeat a write', async (t) => {
    const { store, server, load } = await tracker(t, { adapter: { retries: 2 } });
    const routes = ['POST /tasks', 'PUT /tasks/1', 'POST /tasks/1/close', 'DELETE /tasks/1'];
    for (const route of routes) server.on(route, failing(503));
    const task = load('task', { id: 1 });

    await rejection(store.createRecord('task').save());
    await rejection(task.save());
    await rejection(store.invoke(task, 'close'));
    await rejection(task.destroyRecord());
    assert.deepEqual(server.log, routes);
  });

  test('wait twice as long each time, or for as long as the server asks', async (t) => {
    const { store, server } = await tracker(t, { adapter: { retries: 4 } });
    server.on('GET /tasks', reply(503), reply(503), reply(503), failing(503, '7'), []);
    t.mock.method(Math, 'random', () => 0);
    const delays = [];
    const wait = setTimeout;
    // Only the store's timers are given a function named `wake`.
    t.mock.method(globalThis, 'setTimeout', (run, delay, ...rest) =>
      run.name === 'wake' ? (delays.push(delay), wait(run)) : wait(run, delay, ...rest),
    );
    await store.findAll('task');
    assert.deepEqual(delays, [200, 400, 800, 7000]);
  });
});

test('a fetch that fails is not aborted as well', async (t) => {
  const { store } = await tracker(t);
  const fetch = t.mock.method(globalThis, 'fetch', () => Promise.reject(new TypeError('Failed to fetch')));
  await assert.rejects(store.findRecord('task', 1), /the network failed/);
  assert.equal(fetch.mock.calls[0].arguments[1].signal.aborted, false);
});
