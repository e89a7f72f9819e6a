// What reads make of records whose changes wait.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { attr, belongsTo, hasMany } from '../../../dist/core/index.js';
import { observe } from '../../../dist/observe/index.js';
import { eventually, refuse, save, setupOffline, setupSite, statuses, taskFields, titles } from './support/pages.js';

describe('a waiting create', () => {
  test('with an id of its own is found, and outlasts a 404 and a whole list', async (t) => {
    const { site, server, page, store, create } = await setupOffline(t, {
      adapter: { generateIdForRecord: () => 'abc' },
    });
    const mow = await create('task', { title: 'Mow' });
    const end = server.on('POST /tasks', refuse(503));
    site.goOnline();
    assert.ok((await store.findRecord('task', 'abc')) === mow);
    await mow.reload().catch(() => {});
    assert.deepEqual(titles(await store.findAll('task', { reload: true })), ['Paint', 'Sweep', 'Mow']);

    end();
    assert.deepEqual([await (await site.reload(page)).reconnect(), server.row('tasks', 'abc').title], [[], 'Mow']);
  });

  test('is the target of async relationships, with no request', async (t) => {
    const models = {
      task: () => ({ ...taskFields(), project: belongsTo('project', { async: true, inverse: 'tasks' }) }),
      project: () => ({ name: attr('string'), tasks: hasMany('task', { async: true, inverse: 'project' }) }),
    };
    const { site, page, task, create } = await setupOffline(t, { models });
    const project = await create('project', { name: 'Garden' });
    await create('task', { title: 'Mow', project });
    await save(task(1), { project });
    const garden = await (await site.reload(page)).task(1).project;

    assert.deepEqual([garden.name, titles(await garden.tasks)], ['Garden', ['Mow', 'Paint']]);
  });

  test('is in a live query, which an observer follows with its entry', async (t) => {
    const { store, create, outbox, reconnect } = await setupOffline(t);
    const urgent = store.live('task', { where: { priority: (value) => value > 5 } });
    let seen;
    t.after(
      observe(
        () => urgent.map((task) => [task.id, outbox.entryFor(task)?.status]),
        (value) => (seen = value),
      ),
    );
    await create('task', { priority: 9 });
    await eventually(() => seen, [[null, 'waiting']]);

    await reconnect();
    await eventually(() => seen, [['101', undefined]]);
  });

  test("is a segment of its children's path once it has its id", async (t) => {
    const { site, server, page, create } = await setupOffline(t);
    const adapter = {
      urlForCreateRecord: function (type, snapshot) {
        const url = this._super(type, snapshot);
        return type === 'task' ? `${url}?project=${snapshot.belongsTo('project').id}` : url;
      },
    };
    await create('task', { project: await create('project') });
    const next = await site.reload(page, { adapter });

    assert.deepEqual([await next.reconnect(), server.written], [[], ['POST /projects', 'POST /tasks?project=101']]);
  });

  test('keeps its place in a list that a link loads', async (t) => {
    const models = {
      project: () => ({ name: attr('string'), tasks: hasMany('task', { async: true, inverse: 'project' }) }),
    };
    const { site, server, load, create } = await setupOffline(t, { models });
    const project = load('project', { id: 3, links: { tasks: '/tasks' } });
    await create('task', { title: 'Mow', project });
    server.on('POST /tasks', refuse(503));
    server.on('GET /tasks', refuse(200, [{ id: 9, title: 'Theirs' }]));
    site.goOnline();

    assert.deepEqual(titles(await project.tasks).sort(), ['Mow', 'Theirs']);
  });
});

test('a record whose delete waits is not found, in storage or on the server', async (t) => {
  const { site, server, page, task } = await setupOffline(t);
  await task(1).destroyRecord();
  const { store } = await site.reload(page);
  await assert.rejects(store.findRecord('task', 1));

  server.on('DELETE /tasks/1', refuse(503));
  site.goOnline();
  await assert.rejects(store.findRecord('task', 1));
});

test('a save that changes nothing waits, and is sent only if it has options', async (t) => {
  const { server, task, reconnect } = await setupOffline(t);
  await task(1).save();
  await task(2).save({ adapterOptions: { touch: true } });

  assert.deepEqual([await reconnect(), server.written], [[], ['PUT /tasks/2']]);
});

test('an update of what only storage knew waits, if its read does not reach the server', async (t) => {
  const { site, server, page } = await setupSite(t);
  server.isDown = true;
  const next = await site.reload(page);
  await save(await next.store.findRecord('task', 1), { title: 'Mine' });
  assert.deepEqual(statuses(next.outbox), ['update waiting']);
  server.row('tasks', 1).priority = 9;

  assert.deepEqual(
    [await next.reconnect(), server.row('tasks', 1).title, server.row('tasks', 1).priority],
    [[], 'Mine', 9],
  );
});

test("a push of someone else's change shows beside a waiting one, and beneath it", async (t) => {
  const { task, load, outbox } = await setupOffline(t);
  await save(task(1), { title: 'Mine' });
  load('task', { id: 1, title: 'Theirs', priority: 9 });
  assert.deepEqual([task(1).title, task(1).priority], ['Mine', 9]);

  await outbox.entries[0].discard();
  assert.equal(task(1).title, 'Theirs');
});

test("the server's own values in its answer take the place of those that waited", async (t) => {
  const { site, server, page, task, reconnect } = await setupOffline(t);
  await save(task(1), { title: ' mine ' });
  server.on('PUT /tasks/1', refuse(200, { id: 1, title: 'Mine' }));
  await reconnect();
  site.goOffline();

  assert.deepEqual(
    [task(1).title, (await (await site.reload(page)).store.findRecord('task', 1)).title],
    ['Mine', 'Mine'],
  );
});

describe('a list that lacks a record with a waiting change', () => {
  async function setupPrune(t, change) {
    const all = await setupOffline(t);
    const { site, server, store } = all;
    await change(all);
    server.on('PUT /tasks/1', refuse(503));
    site.goOnline();
    // While a read is out, the store keeps older data from bringing a pruned record back.
    server.hold('GET /labels');
    store.findAll('label', { reload: true }).catch(() => {});
    return all;
  }

  test('does not prune it, so the change stays readable', async (t) => {
    const { server, store, task, outbox } = await setupPrune(t, ({ task }) => save(task(1), { priority: 9 }));
    const paint = task(1);
    server.tables.tasks.shift();
    await store.findAll('task', { reload: true, prune: true });
    await outbox.send();

    assert.deepEqual([statuses(outbox), outbox.entries[0].error.status], [['update refused'], 404]);
    assert.ok(outbox.entries[0].record === paint);
    assert.deepEqual([paint.title, paint.priority], ['Paint', 9]);
  });
});
