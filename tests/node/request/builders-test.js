import assert from 'node:assert/strict';
import { test } from 'node:test';
import { InvalidError, NotFoundError } from '../../../dist/core/index.js';
import { Draft } from '../../../dist/draft/index.js';
import { findAll, findRecord, query, queryRecord, saveRecord } from '../../../dist/legacy-compat/builders.js';
import { reply } from '../wire/serve.js';
import { ids, rejection, tracker } from '../wire/tracker.js';

test('each read runs as its finder, and resolves with the request and the content', async (t) => {
  const { store, server } = await tracker(t);
  server.on('GET /tasks/1', { id: 1 });
  server.on('GET /tasks', [{ id: 1 }, { id: 2 }]);
  server.on('GET /users', { id: 7 });

  const { request, content } = await store.request(findRecord('Task', 1, { include: 'project' }));
  assert.deepEqual([request.op, request.data.record, content.id], ['findRecord', { type: 'task', id: '1' }, '1']);
  assert.deepEqual(ids((await store.request(query('task', { done: true }))).content), ['1', '2']);
  assert.equal((await store.request(findAll('task', { reload: true }))).content, store.peekAll('task'));
  assert.equal((await store.request(queryRecord('user', { me: true }))).content.id, '7');
  await store.request(findRecord({ type: 'task', id: '2' }, { backgroundReload: false }));

  assert.deepEqual(server.log, [
    'GET /tasks/1?include=project',
    'GET /tasks?done=true',
    'GET /tasks',
    'GET /users?me=true',
  ]);
});

test('saveRecord creates, updates and deletes', async (t) => {
  const { store, server } = await tracker(t);
  server.on('POST /tasks', { id: 7 });
  server.on('PUT /tasks/7', { id: 7 });
  server.on('DELETE /tasks/7', reply(204));
  const task = store.createRecord('task');

  const results = [await store.request(saveRecord(task)), await store.request(saveRecord(task))];
  task.deleteRecord();
  results.push(await store.request(saveRecord(task)));

  assert.deepEqual(
    results.map(({ request, content }) => content === task && request.op),
    ['createRecord', 'updateRecord', 'deleteRecord'],
  );
  assert.deepEqual(server.log, ['POST /tasks', 'PUT /tasks/7', 'DELETE /tasks/7']);
});

test('a save sends the record as it was at the call', async (t) => {
  const { store, server, load } = await tracker(t);
  server.on('PUT /tasks/1', reply(204));
  const task = load('task', { id: 1 });
  task.title = 'Paint';
  const saving = store.request(saveRecord(task));
  task.title = 'Mow';

  assert.equal(task.isSaving, true);
  await saving;
  assert.deepEqual([server.last.body.title, task.hasDirtyAttributes], ['Paint', true]);
});

test("a failure is the adapter's own error", async (t) => {
  const { store, server, load } = await tracker(t);
  server.on('PUT /tasks/1', reply(422, { errors: { title: ['is blank'] } }));
  const task = load('task', { id: 1 });

  assert.ok((await rejection(store.request(saveRecord(task)))) instanceof InvalidError);
  assert.ok(task.errors.has('title'));
  assert.ok((await rejection(store.request(findRecord('task', 2)))) instanceof NotFoundError);
});

test('bad input is named', async (t) => {
  const { store } = await tracker(t);

  assert.throws(() => store.request('/tasks'), /request\(\) takes an object/);
  assert.match((await rejection(store.request(findRecord('tusk', 1)))).message, /tusk/);
  assert.match((await rejection(store.request(findRecord('task')))).message, /\bid\b/);
  assert.match((await rejection(store.request({ op: 'dance' }))).message, /No handler took this request/);
});

test('abort() cancels a read', async (t) => {
  const { store, server } = await tracker(t);
  const held = server.hold('GET /tasks');
  const future = store.request(query('task', {}));
  const { closed } = await held;
  future.abort();

  assert.equal((await rejection(future)).name, 'AbortError');
  await closed;
});

test('equal reads share a request', async (t) => {
  const { store, server } = await tracker(t);
  server.on('GET /tasks/1', { id: 1 });
  await Promise.all([store.request(findRecord('task', 1)), store.request(findRecord('task', 1))]);

  assert.deepEqual(server.log, ['GET /tasks/1']);
});

test('an override of a finder may be written with its builder', async (t) => {
  const { store, server } = await tracker(t);
  server.on('GET /tasks', [{ id: 1 }]);
  store.query = async (type, params) => (await store.request(query(type, { ...params, mine: true }))).content;

  assert.deepEqual(ids(await store.query('task', {})), ['1']);
  assert.deepEqual(server.log, ['GET /tasks?mine=true']);
});

test("in a draft, a copy's store finds and saves copies", async (t) => {
  const { store, server, load } = await tracker(t);
  server.on('GET /tasks/2', { id: 2, title: 'Mow' });
  server.on('GET /users', [{ id: 7 }]);
  server.on('PUT /tasks/1', reply(204));
  const draft = new Draft(store);
  const task = load('task', { id: 1, title: 'Paint' });
  const copy = draft.edit(task);

  const { content: found } = await copy.store.request(findRecord('task', 2));
  const { content: users } = await copy.store.request(query('user', {}));
  assert.equal(found, draft.edit(store.peekRecord('task', 2)));
  assert.equal(users[0], draft.edit(store.peekRecord('user', 7)));

  copy.title = 'Paint twice';
  await copy.store.request(saveRecord(copy));
  assert.deepEqual([server.last.body.title, task.title], ['Paint twice', 'Paint twice']);
});
