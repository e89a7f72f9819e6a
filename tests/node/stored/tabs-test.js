import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { memoryBackend, persist } from '../../../dist/persist/index.js';
import { eventually, ids, PAINT, rejection, reply, setupSite, SWEEP, titles } from './support/site.js';

async function twoTabs(t, options) {
  const site = await setupSite(t, options);
  const [left, right] = [site.open(), site.open()];
  site.server.on('GET /tasks', [PAINT, SWEEP]);
  for (const { store, storage } of [left, right])
    await store.findAll('task', { reload: true }).then(() => storage.flush());
  /** Waits until neither tab has more to tell the other. */
  const settled = async () => {
    for (const { storage } of [left, right, left]) await storage.flush().then(() => sleep(2));
  };
  await settled();
  return { site, ...site, left, right, settled };
}

test('saves, deletions and pushes show in records, relationships and lists, and edits stay', async (t) => {
  const { server, left, right } = await twoTabs(t);
  server.on('POST /tasks', { id: 3 });
  server.on('DELETE /tasks/2', reply(204));
  const live = right.store.live('task', { sortBy: 'title' });
  right.store.peekRecord('task', 1).title = 'Zip';

  const project = left.load('project', { id: 1, name: 'Home', tasks: [1] });
  left.load('task', { id: 1, title: 'Pushed', priority: 5 });
  await left.store.createRecord('task', { title: 'Mow', project }).save();
  await left.store.peekRecord('task', 2).destroyRecord();

  await eventually(() => titles(live), ['Mow', 'Zip']);
  assert.deepEqual([live[1].priority, ids(live[0].project.tasks)], [5, ['1', '3']]);
  assert.equal(left.store.peekRecord('task', 1).title, 'Pushed');
});

test('a read refreshes only the records that another tab holds', async (t) => {
  const { server, left, right } = await twoTabs(t);
  server.on('GET /tasks', [{ id: 1, title: 'Newer' }, { id: 3 }]);
  await left.store.query('task', {});

  await eventually(() => titles(right.store.peekAll('task')), ['Newer', 'Sweep']);
});

test("a write makes the other tab's queries stale", async (t) => {
  const { server, left, right, settled } = await twoTabs(t, { adapter: { staleAfter: 60_000 } });
  await right.store.query('task', {});
  left.load('task', { id: 3 });
  await settled();
  server.requests.length = 0;
  await right.store.query('task', {});

  assert.deepEqual(server.log, ['GET /tasks']);
});

test("a slow read undoes another tab's save neither in a tab nor on disk", async (t) => {
  const { site, server, left, right, settled } = await twoTabs(t);
  const held = server.hold('GET /tasks/1');
  const reading = right.store.peekRecord('task', 1).reload();
  const { answer } = await held;
  await sleep(2);
  server.on('PUT /tasks/1', reply(204));
  await Object.assign(left.store.peekRecord('task', 1), { title: 'Saved' }).save();
  await settled();
  answer(PAINT);
  await reading;
  await settled();

  for (const { store } of [left, right, site.offline()])
    assert.equal((await store.findRecord('task', 1, { backgroundReload: false })).title, 'Saved');
});

test('nothing echoes', async (t) => {
  const backend = memoryBackend();
  const { channel } = backend;
  let posted = 0;
  backend.channel = (...args) => {
    const { post, close } = channel(...args);
    return { close, post: (message) => ++posted && post(message) };
  };
  const { left, right, settled } = await twoTabs(t, { backend });
  posted = 0;
  left.load('task', { id: 1, title: 'Pushed' });
  await settled();

  assert.deepEqual([right.store.peekRecord('task', 1).title, posted], ['Pushed', 1]);
});

test('another name is another world', async (t) => {
  const { open, left, settled } = await twoTabs(t);
  const other = open({ name: 'someone-else' });
  left.load('task', { id: 3 });
  await settled();
  await left.storage.clear();

  assert.deepEqual([other.store.peekAll('task').length, other.storage.error], [0, null]);
});

test('unloadAll() closes the storage in every tab, and erases nothing', async (t) => {
  const { site, left, right } = await twoTabs(t);
  left.store.unloadAll();
  assert.match(left.storage.error.message, /signed out/);
  await eventually(() => right.storage.error?.message, left.storage.error.message);

  site.isDown = true;
  await rejection(left.store.findAll('task'));
  const again = persist(left.store, { name: 'tracker', backend: site.backend });
  assert.deepEqual([titles(await left.store.findAll('task')), again.error], [['Paint', 'Sweep'], null]);
});

test('a page may sign out and persist again in one go', async (t) => {
  const { site, left, settled } = await twoTabs(t);
  left.store.unloadAll();
  const storage = persist(left.store, { name: 'tracker', backend: site.backend });
  await settled();
  left.load('task', { id: 3 });
  await storage.flush();

  assert.deepEqual([storage.error, 'server:record:task:3' in (await site.rows())], [null, true]);
});

for (const [event, act, message] of [
  ['a sign-out', (_site, { store }) => store.unloadAll(), /signed out/],
  ['an upgrade', (site) => site.open({ version: 1 }).storage.ready, /Version 1 of the app/],
  ['clear()', (_site, { storage }) => storage.clear(), /cleared/],
]) {
  test(`a tab that has not heard of ${event} still writes nothing`, async (t) => {
    const { site, left, right } = await twoTabs(t, { backend: { ...memoryBackend(), channel: undefined } });
    await act(site, left);
    await left.storage.flush();
    right.load('task', { id: 3 });
    await right.storage.flush();

    assert.match(right.storage.error.message, message);
    assert.equal('server:record:task:3' in (await site.rows()), false);
  });
}

test('a higher version drops what the server said and closes older pages, open or opened later', async (t) => {
  const { site, left } = await twoTabs(t);
  await rejection(site.offline({ version: 2 }).store.findAll('task'));
  const older = site.open({ version: 1 }).storage;
  await older.ready;

  for (const { error } of [left.storage, older]) assert.match(error.message, /Version 2 of the app/);
});

test('clear() works after unloadAll(), and leaves no row', async (t) => {
  const { site, left, right, settled } = await twoTabs(t);
  left.load('task', { id: 3 });
  left.store.unloadAll();
  await left.storage.clear();
  right.load('task', { id: 4 });
  await settled();

  assert.deepEqual(await site.rows(), {});
});

test("the next user's storage gets nothing that the last one's has left in the store", async (t) => {
  const { site, left } = await twoTabs(t);
  await left.storage.clear();
  await persist(left.store, { name: 'tracker', backend: site.backend }).ready;
  await sleep(5);

  assert.deepEqual(Object.keys(await site.rows()), ['header']);
});
