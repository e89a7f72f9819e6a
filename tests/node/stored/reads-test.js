import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attr, hasMany, JSONAPIAdapter, JSONAPISerializer, RESTSerializer } from '../../../dist/core/index.js';
import { dehydrate, hydrate, recordReads } from '../../../dist/hydration/index.js';
import { persist } from '../../../dist/persist/index.js';
import { eventually, ids, PAINT, rejection, reply, setupSite, SWEEP, titles, travel } from './support/site.js';

const DAY = 86_400_000;

async function visited(t, options) {
  const site = await setupSite(t, options);
  site.server.on('GET /tasks', [PAINT, SWEEP]);
  await site.visit(({ store }) => Promise.all([store.query('task', { page: 1 }), store.findAll('task')]));
  site.server.requests.length = 0;
  return site;
}

for (const [finder, ...args] of [['query', { page: 1 }], ['findAll']]) {
  test(`a stored ${finder} resolves before the server answers, and is then updated in place`, async (t) => {
    const { server, open } = await visited(t);
    const held = server.hold('GET /tasks');
    const tasks = await open().store[finder]('task', ...args);
    assert.deepEqual([titles(tasks), tasks.isUpdating], [['Paint', 'Sweep'], true]);

    (await held).answer([{ id: 2, title: 'Mop' }]);
    await eventually(() => [titles(tasks), tasks.isUpdating], [['Mop'], false]);
  });
}

test('a stored record is asked for behind, even where the adapter never reloads', async (t) => {
  const adapter = { staleAfter: DAY, shouldBackgroundReloadRecord: () => false };
  const { server, open } = await visited(t, { adapter });
  server.on('GET /tasks/1', { id: 1, title: 'Newer' });
  const task = await open().store.findRecord('task', 1);

  assert.equal(task.title, 'Paint');
  await eventually(() => task.title, 'Newer');
});

test('only the first read is instant, and equal reads of one turn are all the first', async (t) => {
  const { server, open } = await visited(t);
  server.on('GET /tasks', [SWEEP]);
  const { store } = open();
  const read = () => store.query('task', { page: 1 }).then(ids);

  assert.deepEqual(await Promise.all([read(), read()]), [
    ['1', '2'],
    ['1', '2'],
  ]);
  assert.deepEqual(await read(), ['2']);
});

test('storage stands in for a server that cannot be reached, and for no other failure', async (t) => {
  const { server, open } = await visited(t);
  const { store } = open({ instant: false });
  for (const status of [502, 503, 504]) {
    server.on('GET /tasks', reply(status));
    assert.deepEqual(ids(await store.query('task', { page: 1 })), ['1', '2']);
  }
  for (const status of [401, 403, 429, 500]) {
    server.on('GET /tasks', reply(status));
    assert.equal((await rejection(store.query('task', { page: 1 }))).status, status);
  }
});

test('it stands in after a timeout', async (t) => {
  const { server, open } = await visited(t);
  server.hold('GET /tasks/2');
  const { store } = open({ instant: false, adapter: { timeout: 20 } });

  assert.equal((await store.findRecord('task', 2)).title, 'Sweep');
});

test('a reload is never answered from storage', async (t) => {
  const { store } = (await visited(t)).offline();
  const [task, tasks] = [await store.findRecord('task', 1), await store.query('task', { page: 1 })];

  for (const reading of [() => task.reload(), () => tasks.update(), () => store.findAll('task', { reload: true })])
    assert.equal((await rejection(reading())).name, 'NetworkError');
});

test('what is restored fills in only what is unknown, and leaves an edit', async (t) => {
  const { store, load } = (await visited(t)).offline();
  load('task', { id: 1, title: 'Pushed' });
  load('task', { id: 2 }).title = 'Mine';
  const tasks = await store.query('task', { page: 1 });

  assert.deepEqual([titles(tasks), tasks[0].priority, tasks[1].hasDirtyAttributes], [['Pushed', 'Mine'], 1, true]);
});

test('an answer comes with what it included and what its sync relationships name, and no more', async (t) => {
  const site = await setupSite(t, { Serializer: RESTSerializer });
  site.server.on('GET /projects', { projects: [{ id: 1, name: 'Home' }, { id: 2 }] });
  site.server.on('GET /tasks', { tasks: [{ ...PAINT, project: 1, owner: 5 }], users: [{ id: 6 }], meta: { total: 9 } });
  site.server.on('GET /users/5', { user: { id: 5, name: 'Ada' } });
  await site.visit(async ({ store }) => {
    await store.findAll('project');
    const [task] = await store.query('task', {});
    await task.owner;
  });
  const { store } = site.offline();
  const tasks = await store.query('task', {});

  assert.deepEqual(
    [tasks.meta, ids(store.peekAll('project')), ids(store.peekAll('user'))],
    [{ total: 9 }, ['1'], ['6']],
  );
  assert.deepEqual([tasks[0].project.name, (await tasks[0].owner).name], ['Home', 'Ada']);
});

test('a sparse read leaves what storage knows of the other fields', async (t) => {
  const site = await visited(t);
  site.server.on('GET /tasks', [{ id: 1, title: 'Short' }]);
  await site.visit(({ store }) => store.query('task', { fields: 'title' }));
  const { title, priority } = await site.offline().store.findRecord('task', 1);

  assert.deepEqual([title, priority], ['Short', 1]);
});

test('singular resources and aliases', async (t) => {
  const site = await setupSite(t, { models: { setting: () => ({ theme: attr() }) } });
  site.server.on('GET /setting', { theme: 'dark' });
  site.server.on('GET /user', { id: 5, name: 'Ada' });
  site.server.on('GET /users/me', { id: 5, name: 'Ada' });
  const read = ({ store }) =>
    Promise.all([store.findSingular('setting'), store.findSingular('user'), store.findRecord('user', 'me')]);
  await site.visit(read);
  const page = site.offline();
  const [setting, user, me] = await read(page);

  assert.deepEqual([setting.theme, setting.id, setting.isNew, user.name], ['dark', null, false, 'Ada']);
  assert.ok(me === user && page.store.peekSingular('user') === user && page.store.peekSingular('setting') === setting);
});

test('that there was no record is told only when the server cannot be asked', async (t) => {
  const site = await setupSite(t);
  site.server.on('GET /users', reply(200, 'null'), { id: 5 });
  await site.visit(({ store }) => store.queryRecord('user', { name: 'Ada' }));

  assert.equal(await site.offline().store.queryRecord('user', { name: 'Ada' }), null);
  site.isDown = false;
  assert.equal((await site.open().store.queryRecord('user', { name: 'Ada' })).id, '5');
});

test('later pages come from the server, or from storage when there is none', async (t) => {
  const site = await setupSite(t);
  site.server.on('GET /tasks', reply(200, [PAINT], { link: '</more>; rel="next"' }));
  site.server.on('GET /more', [SWEEP], [{ id: 3 }]);
  const readAll = async ({ store }) => {
    const tasks = await store.query('task', {});
    await eventually(() => tasks.isUpdating, false);
    return ids(await tasks.loadNextPage());
  };
  await site.visit(readAll);
  assert.deepEqual(await site.visit(readAll), ['1', '3']);

  for (const route of ['GET /tasks', 'GET /more']) site.server.on(route, reply(503));
  assert.deepEqual(await readAll(site.open()), ['1', '3']);
});

test("a relationship's link is answered at once, with what was saved since, and is followed behind", async (t) => {
  const models = {
    board: () => ({ notes: hasMany('note', { async: true, inverse: null }) }),
    note: () => ({ text: attr() }),
  };
  const { server, visit, open } = await setupSite(t, {
    Adapter: JSONAPIAdapter,
    Serializer: JSONAPISerializer,
    models,
  });
  const note = (id) => ({ type: 'notes', id, attributes: { text: id } });
  const relationships = { notes: { links: { related: '/boards/1/notes' } } };
  server.on('GET /boards/1', { data: { type: 'boards', id: '1', relationships } });
  server.on('GET /boards/1/notes', { data: [note('4')] });
  server.on('POST /boards/1/relationships/notes', reply(204));
  await visit(async ({ store }) => {
    const board = await store.findRecord('board', 1);
    await board.notes;
    await board.hasMany('notes').add([store.push({ data: { type: 'note', id: '5' } })]);
  });

  const held = server.hold('GET /boards/1/notes');
  const notes = await (await open().store.findRecord('board', 1)).notes;
  assert.deepEqual(ids(notes), ['4', '5']);
  (await held).answer({ data: [note('6')] });
  await eventually(() => ids(notes), ['6']);
});

test('finds are still coalesced', async (t) => {
  const { server, open } = await setupSite(t, { adapter: { coalesceFindRequests: true } });
  server.on('GET /tasks', [PAINT, SWEEP]);
  const { store } = open();
  await Promise.all([store.findRecord('task', 1), store.findRecord('task', 2)]);

  assert.equal(server.requests.length, 1);
});

test('a read that waits for storage can be cancelled, and ends at a sign-out', async (t) => {
  const { open, server } = await visited(t);
  const { store } = open();
  const controller = new AbortController();
  const cancelled = rejection(store.findRecord('task', 1, { signal: controller.signal }));
  controller.abort();
  const reads = [store.query('task', { page: 1 }), store.findAll('task')];
  const single = rejection(store.findRecord('task', 2));
  store.unloadAll();

  assert.deepEqual([(await cancelled).name, (await single).name], ['AbortError', 'AbortError']);
  assert.deepEqual([(await Promise.all(reads)).map(ids), server.log], [[[], []], []]);
});

test('what is older than maxAge is no answer, field by field, and is swept from the disk', async (t) => {
  const site = await visited(t);
  travel(t, 20 * DAY);
  await site.visit(({ load }) => load('task', { id: 1, title: 'Recent' }));
  travel(t, 20 * DAY);
  const { store } = site.offline();
  const { title, priority } = await store.findRecord('task', 1);

  assert.deepEqual([title, priority], ['Recent', undefined]);
  await rejection(store.findRecord('task', 2));
  await rejection(store.query('task', { page: 1 }));
  await eventually(async () => Object.keys(await site.rows()), ['header', 'server:record:task:1']);
});

test('a sync relationship to a record that has expired is unknown, and does not throw', async (t) => {
  const site = await setupSite(t);
  await site.visit(({ load }) => load('project', { id: 1 }));
  travel(t, 20 * DAY);
  await site.visit(async ({ store, load }) => {
    await store.findRecord('project', 1);
    load('task', { ...PAINT, project: 1 });
  });
  travel(t, 20 * DAY);

  assert.equal((await site.offline().store.findRecord('task', 1)).project, null);
});

test('a hydrated page is stored, and so is what was read before persist()', async (t) => {
  const site = await setupSite(t);
  site.server.on('GET /tasks', [PAINT]);
  site.server.on('GET /users/5', { id: 5, name: 'Ada' });
  const [rendering, store] = [site.createStore(), site.createStore()];
  recordReads(rendering);
  await rendering.query('task', {});
  hydrate(store, dehydrate(rendering));
  await store.findRecord('user', 5);
  const storage = persist(store, { name: 'tracker', backend: site.backend });
  await store.query('task', {});
  await storage.flush();
  const next = site.offline().store;

  assert.deepEqual([titles(await next.query('task', {})), (await next.findRecord('user', 5)).name], [['Paint'], 'Ada']);
  assert.deepEqual(site.server.log, ['GET /tasks', 'GET /users/5']);
});
