// Several tabs, pages that die, signing out, and upgrades.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';

import { attr } from '../../../dist/core/index.js';
import { recordIdentifierFor } from '../../../dist/core/records/identifier.js';
import { Outbox } from '../../../dist/outbox/index.js';
import { persist } from '../../../dist/persist/index.js';
import {
  eventually,
  invalid,
  save,
  setupOffline,
  setupSite,
  statuses,
  taskFields,
  titles,
  travel,
  wrapped,
} from './support/pages.js';

const shown = ({ store }) => titles(store.peekAll('task')).sort();

async function secondTab(site) {
  const tab = await site.open();
  for (const type of ['project', 'task']) await tab.store.findAll(type);
  return tab;
}

describe('two tabs', () => {
  test("show each other's changes under the same lid, send each once, and the same objects get the id", async (t) => {
    const { site, server, page: first, task, create } = await setupOffline(t);
    const second = await secondTab(site);
    const mow = await create('task', { title: 'Mow' });
    await task(2).destroyRecord();
    await save(second.task(1), { title: 'Mine' });
    await eventually(() => [first, second].map(shown), Array(2).fill(['Mine', 'Mow']));
    const other = second.outbox.entries[0].record;
    assert.equal(recordIdentifierFor(other).lid, recordIdentifierFor(mow).lid);

    await Promise.all([first.reconnect(), second.reconnect()]);
    await eventually(() => [statuses(first.outbox), statuses(second.outbox), mow.id, other.id], [[], [], '101', '101']);
    assert.deepEqual(server.written.sort(), ['DELETE /tasks/2', 'POST /tasks', 'PUT /tasks/1']);
    assert.deepEqual([first, second].map(shown), Array(2).fill(['Mine', 'Mow']));
  });

  test("may change and name each other's waiting creates", async (t) => {
    const { site, server, create, reconnect } = await setupOffline(t);
    const second = await secondTab(site);
    await create('project', { name: 'Garden' });
    await eventually(() => second.outbox.entries.length, 1);
    const project = await save(second.outbox.entries[0].record, { name: 'Yard' });
    await second.create('task', { title: 'Mow', project });
    second.store.destroy();

    assert.deepEqual([await reconnect(), server.written], [[], ['POST /projects', 'POST /tasks']]);
    assert.deepEqual([server.row('projects', 101).name, server.row('tasks', 102).project], ['Yard', '101']);
  });

  test('both show a refusal, and either may discard it', async (t) => {
    const { site, server, task, outbox, reconnect } = await setupOffline(t);
    const second = await secondTab(site);
    await save(task(1), { title: '' });
    server.on('PUT /tasks/1', invalid('title', 'is blank'));
    await reconnect();
    await eventually(
      () => [statuses(second.outbox), second.task(1).errors.messages],
      [['update refused'], ['is blank']],
    );

    await second.outbox.entries[0].discard();
    await eventually(() => [statuses(outbox), task(1).title, task(1).isValid], [[], 'Paint', true]);
  });

  test('leave the first try to the one that saves, and show nothing until that ends', async (t) => {
    const { site, server, create } = await setupSite(t);
    const second = await secondTab(site);
    const [holding, saving] = [server.hold('POST /tasks'), create('task', { title: 'Mow' })];
    const { answer } = await holding;
    assert.deepEqual([await (await site.open()).reconnect(), shown(second)], [[], ['Paint', 'Sweep']]);

    answer();
    await saving;
    await eventually(() => [shown(second), server.written], [['Mow', 'Paint', 'Sweep'], ['POST /tasks']]);
  });
});

describe('a claim', () => {
  test('of a tab that does not go on stops no other entry, and is taken over after a minute', async (t) => {
    const { site, server, task, create, reconnect } = await setupOffline(t);
    await create('task', { title: 'Mow' });
    const [holding, sending] = [server.hold('POST /tasks'), reconnect()];
    const { answer } = await holding;
    const second = await secondTab(site);
    site.goOffline();
    await save(second.task(1), { title: 'Mine' });
    assert.deepEqual([await second.reconnect(), server.row('tasks', 1).title], [['create sending'], 'Mine']);

    travel(t, 61_000);
    assert.deepEqual(await second.reconnect(), ['create uncertain']);

    // The answer that it gets after all settles it.
    answer();
    await sending;
    await eventually(
      () => [statuses(second.outbox), shown(second), task(101).title],
      [[], ['Mine', 'Mow', 'Sweep'], 'Mow'],
    );
    assert.equal(server.tables.tasks.length, 3);
  });

  test('of a page that died on its first try counts as a request with no answer', async (t) => {
    const { site, server, page, task, create } = await setupSite(t);
    const holding = [server.hold('POST /tasks'), server.hold('PUT /tasks/1')];
    for (const saving of [create('task', { title: 'Mow' }), save(task(1), { title: 'Mine' })]) saving.catch(() => {});
    await Promise.all(holding);
    const next = await site.reloadLater(page);

    assert.deepEqual([await next.reconnect(), titles(server.tables.tasks)], [['create uncertain'], ['Mine', 'Sweep']]);
    assert.equal(next.outbox.entries[0].record.title, 'Mow');
  });

  test('of a tab that could not store its answer is not sent again after the entries behind it', async (t) => {
    const { site, server, page, task } = await setupOffline(t);
    await save(task(1), { title: 'First' }, { adapterOptions: { draft: true } });
    await save(task(1), { title: 'Second' });
    const fail = () => assert.fail('The page has closed');
    const closing = await site.reload(page, { backend: wrapped(site.backend, () => ({ delete: fail })) });
    const second = await site.open();
    await closing.reconnect();
    await eventually(() => second.reconnect(), []);

    assert.deepEqual([await site.rows(), server.writes.map(({ body }) => body.title)], [[], ['First', 'Second']]);
  });

  test('ends in the transaction that stores the answer', async (t) => {
    const { site, page, create, reconnect } = await setupOffline(t);
    await create('task', { title: 'Mow' });
    await reconnect();

    assert.deepEqual([await site.rows(), (await site.rows('server:record:task:101')).length], [[], 1]);
    site.goOffline();
    assert.deepEqual(titles(await (await site.reload(page)).store.findAll('task')), ['Paint', 'Sweep', 'Mow']);
  });
});

describe('signing out', () => {
  test('by unloadAll() sends and erases nothing, in any tab, until the same user is back', async (t) => {
    const { site, server, store, task, create, outbox, reconnect } = await setupOffline(t);
    const second = await secondTab(site);
    await create('task', { title: 'Mow' });
    await save(task(1), { title: 'Mine' });
    await eventually(() => second.outbox.entries.length, 2);
    store.unloadAll();
    await eventually(() => [statuses(outbox), statuses(second.outbox), shown(second)], [[], [], ['Paint', 'Sweep']]);
    await Promise.all([reconnect(), second.reconnect(), (await site.open({ name: 'another user' })).reconnect()]);
    assert.deepEqual([server.written, store.peekAll('task').length], [[], 0]);

    await sleep(2);
    await new Outbox(persist(store, { name: 'tracker', backend: site.backend })).send();
    assert.deepEqual(titles(server.tables.tasks), ['Mine', 'Sweep', 'Mow']);
  });

  test('between the read and the write stops the write', async (t) => {
    const { site, server, store, task, reconnect } = await setupOffline(t);
    await save(task(1), { title: 'Mine' });
    const [holding, sending] = [server.hold('GET /tasks/1'), reconnect()];
    const { answer } = await holding;
    store.unloadAll();
    answer();
    await sending;

    assert.deepEqual([server.written, (await site.rows()).length], [[], 1]);
  });

  test('by clear() is refused while a change waits, unless it is told to discard that', async (t) => {
    const { site, server, storage, task, outbox, reconnect } = await setupOffline(t);
    await save(task(1), { title: 'Mine' });
    await assert.rejects(storage.clear(), /discardUnsent/);
    assert.deepEqual(statuses(outbox), ['update waiting']);

    await storage.clear({ discardUnsent: true });
    assert.deepEqual([await reconnect(), server.written, await site.rows('')], [[], [], []]);
  });
});

describe('a later version of the app', () => {
  const renamed = () => {
    const { title, ...rest } = taskFields();
    return { ...rest, name: title };
  };

  test('sends what migrate has made of a change', async (t) => {
    const { site, server, page, task, create } = await setupOffline(t);
    await create('task', { title: 'Mow' });
    await save(task(1), { title: 'Mine' });
    const migrate = ({ fields: { title, ...rest }, ...change }) => ({ ...change, fields: { ...rest, name: title } });
    const next = await site.reload(page, { version: 2, migrate, models: { task: renamed } });
    server.row('tasks', 1).name = 'Paint';

    assert.deepEqual([await next.reconnect(), server.row('tasks', 101).name], [[], 'Mow']);
    assert.deepEqual([server.row('tasks', 1).name, server.row('tasks', 1).priority], ['Mine', 1]);
  });

  test('keeps a change that no longer fits as refused, and sends the others', async (t) => {
    const { site, server, page, task, label } = await setupOffline(t);
    await save(task(1), { title: 'Mine' });
    await save(label(1), { name: 'pink' });
    await save(task(2), { priority: 9 });
    const task2 = () => ({ name: attr('string'), priority: attr('number'), project: taskFields().project });
    const next = await site.reload(page, { version: 2, models: { task: task2, label: null } });
    assert.deepEqual(
      [await next.reconnect(), server.written],
      [['update refused', 'update refused'], ['PUT /tasks/2']],
    );
    assert.match(next.outbox.entries[0].error.message, /task\.title/);
    assert.equal(next.outbox.entries[1].record, null);

    await next.outbox.entries[1].discard();
    assert.match((await site.rows()).join(), /Mine/);
    assert.equal((await site.rows()).length, 1);
  });

  test('stops the sending of a page that is older', async (t) => {
    const { site, server, storage, task, outbox } = await setupOffline(t);
    await save(task(1), { title: 'Mine' });
    const next = await site.open({ version: 2 });
    await eventually(() => [!!storage.error, statuses(outbox)], [true, []]);

    assert.deepEqual([await next.reconnect(), server.written], [[], ['PUT /tasks/1']]);
  });
});

test('a change never expires, nor do the records that it names', async (t) => {
  const { site, server, page, task, project } = await setupOffline(t);
  await save(task(1), { title: 'Mine', project: project(2) });
  travel(t, 400 * 86_400_000);
  const next = await site.reload(page);
  assert.deepEqual([next.task(1).title, next.task(1).project.name], ['Mine', 'Work']);

  assert.deepEqual([await next.reconnect(), server.row('tasks', 1).project], [[], '2']);
});
