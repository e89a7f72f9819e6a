import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attr, JSONSerializer, Model } from '../../../dist/core/index.js';
import { PAINT, rejection, reply, setupSite } from './support/site.js';

/** A page that knows a task only from storage, and has made no request. */
async function restored(t, { stored = PAINT, ...options } = {}) {
  const site = await setupSite(t, options);
  await site.visit(({ load }) => load('task', stored));
  const page = site.offline({ instant: false });
  const task = await page.store.findRecord('task', 1);
  site.isDown = false;
  for (const method of ['PUT', 'PATCH']) site.server.on(`${method} /tasks/1`, reply(204));
  return { ...site, ...page, task };
}

const saveWith = (record, values) => Object.assign(record, values).save();

test('an update reads its record before it sends a value that only storage knew, and only once', async (t) => {
  const { server, task } = await restored(t);
  server.on('GET /tasks/1', { ...PAINT, title: 'Theirs' });
  await saveWith(task, { priority: 5 });
  assert.deepEqual(server.last.body, { title: 'Theirs', priority: 5 });

  await saveWith(task, { priority: 6 });
  assert.deepEqual(server.log, ['GET /tasks/1', 'PUT /tasks/1', 'PUT /tasks/1']);
});

test('it waits for the read that is out behind the stored record', async (t) => {
  const { server, open } = await restored(t);
  const held = server.hold('GET /tasks/1');
  const saving = saveWith(await open().store.findRecord('task', 1), { priority: 5 });
  (await held).answer({ ...PAINT, title: 'Theirs' });
  await saving;

  assert.deepEqual([server.log, server.last.body.title], [['GET /tasks/1', 'PUT /tasks/1'], 'Theirs']);
});

test('a stored value that the read does not repeat is left out', async (t) => {
  const { server, task } = await restored(t);
  server.on('GET /tasks/1', { id: 1, title: 'Paint' });
  await saveWith(task, { title: 'Mine' });

  assert.deepEqual([server.last.body, task.priority], [{ title: 'Mine' }, 1]);
});

test('if the read fails, nothing is sent and the edit stays, even once storage is closed', async (t) => {
  const { server, task, storage } = await restored(t);
  storage.close();
  server.on('GET /tasks/1', reply(500));

  assert.equal((await rejection(saveWith(task, { title: 'Mine' }))).status, 500);
  assert.deepEqual([server.log, task.title, task.hasDirtyAttributes], [['GET /tasks/1'], 'Mine', true]);
});

test('neither an update of only what changed nor a delete needs a read', async (t) => {
  const { server, task } = await restored(t, { Serializer: JSONSerializer.extend({ changedOnly: true }) });
  server.on('DELETE /tasks/1', reply(204));
  await saveWith(task, { title: 'Mine' });
  await task.destroyRecord();

  assert.deepEqual(server.log, ['PATCH /tasks/1', 'DELETE /tasks/1']);
});

for (const [theirs, version] of [
  [{ priority: 9 }, 2],
  [{ title: 'Theirs' }, 1],
]) {
  test(`with a lock, someone else's change of ${Object.keys(theirs)} has an edit of title send version ${version}`, async (t) => {
    const Task = Model.extend({ title: attr(), priority: attr(), lock: attr() });
    Task.versionKey = 'lock';
    const { server, task } = await restored(t, { stored: { ...PAINT, lock: 1 }, models: { task: Task } });
    server.on('GET /tasks/1', { ...PAINT, ...theirs, lock: 2 });
    await saveWith(task, { title: 'Mine' });

    assert.equal(server.last.body.lock, version);
  });
}

test("the server's word replaces a stored record, even with a lower version", async (t) => {
  const Task = Model.extend({ title: attr(), lock: attr() });
  Task.versionKey = 'lock';
  const { server, task } = await restored(t, { stored: { ...PAINT, lock: 5 }, models: { task: Task, project: null } });
  server.on('GET /tasks/1', { id: 1, title: 'From the backup', lock: 1 });

  assert.equal((await task.reload()).title, 'From the backup');
});
