import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Draft } from '../../../dist/draft/index.js';
import Fetch from '../../../dist/request/fetch.js';
import RequestManager, { CacheHandler, LegacyNetworkHandler } from '../../../dist/request/index.js';
import { reply } from '../wire/serve.js';
import { ids, rejection, tracker } from '../wire/tracker.js';

async function withHandler(t, request) {
  const app = await tracker(t);
  app.store.requestManager = new RequestManager()
    .use([{ request }, LegacyNetworkHandler, Fetch])
    .useCache(CacheHandler);
  return app;
}

test("the finders and saves pass through the store's handlers once", async (t) => {
  const seen = [];
  const { store, server } = await withHandler(t, ({ request }, next) => seen.push(request) && next(request));
  for (const line of ['GET /tasks/1', 'PUT /tasks/1', 'GET /users']) server.on(line, { id: 1 });
  server.on('GET /tasks', [{ id: 1 }]);
  server.on('POST /tasks', { id: 2 });
  server.on('DELETE /tasks/1', reply(204));

  const task = await store.findRecord('task', 1);
  await store.findAll('task', { reload: true });
  await store.query('task', { done: true }, { own: 1 });
  await store.queryRecord('user', {});
  await task.reload();
  await task.save();
  await store.createRecord('task').save();
  await task.destroyRecord();

  assert.equal(
    seen.map(({ op }) => op).join(' '),
    'findRecord findAll query queryRecord findRecord updateRecord createRecord deleteRecord',
  );
  assert.deepEqual(seen[2].data, { type: 'task', query: { done: true }, options: { own: 1 } });
  assert.ok(seen.every((request) => request.store === store));
  assert.equal(server.log.length, 8);
});

test('a handler may answer a finder, or change what it asks', async (t) => {
  const { store, server } = await withHandler(t, async ({ request }, next) => {
    const { store, data } = request;
    if (data.type === 'user') return store.push({ data: [{ type: 'user', id: '7' }] });
    return next({ ...request, data: { ...data, query: { mine: true } } });
  });
  server.on('GET /tasks', []);

  assert.deepEqual(ids(await store.query('user', {})), ['7']);
  await store.query('task', {});
  assert.deepEqual(server.log, ['GET /tasks?mine=true']);
});

test('a save that a handler refuses keeps its edits', async (t) => {
  const { server, load } = await withHandler(t, () => Promise.reject(new Error('Read only')));
  const task = load('task', { id: 1, title: 'Paint' });
  task.title = 'Mow';

  assert.equal((await rejection(task.save())).message, 'Read only');
  assert.deepEqual([task.title, task.hasDirtyAttributes, task.isSaving, server.log], ['Mow', true, false, []]);
});

test("a copy's finders and saves pass through them too", async (t) => {
  const seen = [];
  const { store, server, load } = await withHandler(t, ({ request }, next) => seen.push(request.op) && next(request));
  server.on('GET /users/7', { id: 7 });
  server.on('GET /tasks/1', { id: 1, priority: 2 });
  server.on('PUT /tasks/1', reply(204));
  const draft = new Draft(store);
  const task = load('task', { id: 1, title: 'Paint' });
  const copy = draft.edit(task);

  assert.equal(await copy.store.findRecord('user', 7), draft.edit(store.peekRecord('user', 7)));
  assert.equal(await copy.reload(), copy);
  copy.title = 'Mow';
  assert.equal(await copy.save(), copy);
  assert.deepEqual([task.title, task.priority, seen], ['Mow', 2, ['findRecord', 'findRecord', 'updateRecord']]);
});

test('a request for a URL gives JSON, with records in the place of JSON:API resources', async (t) => {
  const { store, server } = await tracker(t);
  server.on('GET /stats', { data: [1, 2] });
  server.on('GET /latest', { data: [{ type: 'task', id: '1', attributes: { title: 'Paint' } }], meta: { total: 1 } });
  const get = async (path) => (await store.request({ url: server.host + path })).content;

  assert.deepEqual(await get('/stats'), { data: [1, 2] });
  const { data, meta } = await get('/latest');
  assert.deepEqual([data[0] === store.peekRecord('task', 1), data[0].title, meta], [true, 'Paint', { total: 1 }]);
});
