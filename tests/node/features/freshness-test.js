import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { RESTSerializer } from '../../../dist/core/index.js';
import { reply } from '../wire/serve.js';
import { ids, tracker } from '../wire/tracker.js';

describe('staleAfter and invalidate', () => {
  async function caching(t) {
    t.mock.timers.enable({ apis: ['Date'] });
    // With no background reloads, each request is one that a caller waits for.
    const app = await tracker(t, { adapter: { staleAfter: 1000, shouldReloadAll: () => true } });
    const { store, server } = app;
    server.on('GET /tasks', [{ id: 1 }]);
    server.on('GET /user', { id: 1 });
    const read = async () => {
      server.requests.length = 0;
      await store.query('task', { a: 1, b: 2 });
      await store.query('task', { b: 2, a: 1 });
      await store.findAll('task');
      await store.findSingular('user');
      return server.log;
    };
    return { ...app, read, all: await read() };
  }

  test('equal reads are answered from the store until they are stale', async (t) => {
    const { read, all } = await caching(t);
    assert.deepEqual(all, ['GET /tasks?a=1&b=2', 'GET /tasks', 'GET /user']);
    t.mock.timers.tick(999);
    assert.deepEqual(await read(), []);
    t.mock.timers.tick(1);
    assert.deepEqual(await read(), all);
  });

  test('invalidate makes one type stale, or all', async (t) => {
    const { store, read, all } = await caching(t);
    store.invalidate('user');
    assert.deepEqual(await read(), ['GET /user']);
    store.invalidate();
    assert.deepEqual(await read(), all);
  });

  test("a save, a delete and an action each make their type's lists stale", async (t) => {
    const { store, server, read, all } = await caching(t);
    for (const route of ['PUT /tasks/1', 'POST /tasks/sweep', 'DELETE /tasks/1']) server.on(route, reply(204));
    const task = store.peekRecord('task', 1);
    for (const write of [() => task.save(), () => store.invoke('task', 'sweep'), () => task.destroyRecord()]) {
      await write();
      assert.deepEqual(await read(), all.slice(0, 2));
    }
  });

  test('reload, update() and other adapterOptions ask anyway', async (t) => {
    const { store, server } = await caching(t);
    const query = (options) => store.query('task', { a: 1, b: 2 }, options);
    server.requests.length = 0;
    await query({ reload: true });
    await query({ adapterOptions: { admin: true } });
    await (await query()).update();
    assert.equal(server.requests.length, 3);
  });

  test('a fresh record has no background reload, and a stale one has', async (t) => {
    const { store, server } = await caching(t);
    const arriving = server.hold('GET /tasks/1');
    await store.findRecord('task', 1);
    await store.query('task', { other: 1 });
    assert.equal(server.log.includes('GET /tasks/1'), false);
    t.mock.timers.tick(1000);
    await store.findRecord('task', 1);
    await arriving;
  });
});

describe('prune', () => {
  const options = { reload: true, prune: true };

  test('unloads what the server no longer lists, but for new, edited and newer records', async (t) => {
    const { store, server, load } = await tracker(t);
    const [, , edited, moved] = ['listed', 'gone', 'edited', 'moved'].map((id) => load('task', { id }));
    const project = load('project', { id: 1, tasks: ['listed', 'gone'] });
    edited.title = 'Mine';
    moved.project = project;
    store.createRecord('task');

    const arriving = server.hold('GET /tasks');
    const finding = store.findAll('task', options);
    const { answer } = await arriving;
    load('task', { id: 'pushed' });
    answer([{ id: 'listed' }]);

    assert.deepEqual(ids(await finding), ['listed', 'edited', 'moved', null, 'pushed']);
    assert.deepEqual(ids(project.tasks), ['listed', 'moved']);
  });

  test('unloads nothing after a failure, or after one page of several', async (t) => {
    const { store, server, load } = await tracker(t);
    load('task', { id: 1 });
    server.on('GET /tasks', reply(500), reply(200, [], { link: '</tasks?page=2>; rel=next' }));
    await assert.rejects(store.findAll('task', options), /500/);
    assert.deepEqual(ids(await store.findAll('task', options)), ['1']);
  });

  test('unloads nothing after an answer with no list, but all after a 204', async (t) => {
    const { store, server, load } = await tracker(t);
    load('task', { id: 1 });
    server.on('GET /tasks', reply(200, ''), reply(202, ' '), reply(200, 'null'), reply(204));
    await assert.rejects(store.findAll('task', options), /has no body/);
    await assert.rejects(store.findAll('task', options), /has no body/);
    assert.deepEqual(ids(await store.findAll('task', options)), ['1']);
    assert.deepEqual(ids(await store.findAll('task', options)), []);
  });

  test('unloads nothing unless a root key holds a list', async (t) => {
    const { store, server, load } = await tracker(t, { Serializer: RESTSerializer });
    load('task', { id: 1 });
    server.on('GET /tasks', {}, { meta: {} }, { tasks: null }, { tasks: [] });
    for (const left of [['1'], ['1'], ['1'], []]) assert.deepEqual(ids(await store.findAll('task', options)), left);
  });

  test('unloads nothing if queryForNextPage tells of another page', async (t) => {
    const adapter = { queryForNextPage: (query, { length }) => (length < 2 ? null : { page: 2 }) };
    const { store, server, load } = await tracker(t, { adapter });
    load('task', { id: 3 });
    server.on('GET /tasks', [{ id: 1 }, { id: 2 }], [{ id: 1 }]);
    assert.deepEqual(ids(await store.findAll('task', options)), ['3', '1', '2']);
    assert.deepEqual(ids(await store.findAll('task', options)), ['1']);
  });
});
