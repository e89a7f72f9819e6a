// Which saves wait, and how a waiting change shows.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { InvalidError, NetworkError } from '../../../dist/core/index.js';
import { recordIdentifierFor } from '../../../dist/core/records/identifier.js';
import { Outbox } from '../../../dist/outbox/index.js';
import { memoryBackend } from '../../../dist/persist/index.js';
import {
  dropRequest,
  eventually,
  ids,
  invalid,
  refuse,
  save,
  setupOffline,
  setupSite,
  statuses,
  titles,
  wrapped,
} from './support/pages.js';

const flags = ({ isNew, isSaving, hasDirtyAttributes }) => [isNew, isSaving, hasDirtyAttributes];

describe('with a server that answers', () => {
  test('a save is on disk before it leaves, is one request, and nothing is kept', async (t) => {
    const { site, server, task, outbox } = await setupSite(t);
    const holding = server.hold('PUT /tasks/1');
    const saving = save(task(1), { title: 'Mine' });
    const { answer } = await holding;
    assert.deepEqual([(await site.rows()).length, task(1).isSaving, statuses(outbox)], [1, true, []]);

    answer();
    await saving;
    assert.deepEqual([await site.rows(), server.log], [[], ['PUT /tasks/1']]);
  });

  for (const status of [400, 401, 403, 404, 409, 500]) {
    test(`a ${status} rejects, leaves the edit, and nothing is kept`, async (t) => {
      const { site, server, task, outbox } = await setupSite(t);
      server.on('PUT /tasks/1', refuse(status));

      await assert.rejects(save(task(1), { title: 'Mine' }), { status });
      assert.deepEqual([await site.rows(), statuses(outbox), task(1).hasDirtyAttributes], [[], [], true]);
    });
  }

  test('a 422 is on the record, which stays new', async (t) => {
    const { site, server, store } = await setupSite(t);
    server.on('POST /tasks', invalid('title', 'is blank'));
    const task = store.createRecord('task');

    await assert.rejects(task.save(), InvalidError);
    assert.deepEqual([await site.rows(), task.isNew, task.errors.messages], [[], true, ['is blank']]);
  });
});

describe('a save waits', () => {
  const FAULTS = {
    'a cut connection': dropRequest,
    'a timeout': () => new Promise(() => {}),
    ...Object.fromEntries([429, 502, 503, 504].map((status) => [`a ${status}`, refuse(status)])),
  };
  for (const [name, fault] of Object.entries(FAULTS)) {
    test(`after ${name}, and is sent later by itself`, async (t) => {
      const { server, task, outbox } = await setupSite(t, { adapter: { timeout: name === 'a timeout' ? 1000 : 0 } });
      server.once('PUT /tasks/1', fault);
      await save(task(1), { title: 'Mine' });
      assert.deepEqual([outbox.entryFor(task(1)).operation, flags(task(1))], ['update', [false, false, false]]);

      await eventually(() => [statuses(outbox), server.row('tasks', 1).title], [[], 'Mine']);
    });
  }

  test('if it depends on one that waits, though the server answers', async (t) => {
    const { site, server, create, outbox, reconnect } = await setupOffline(t);
    const project = await create('project', { name: 'Garden' });
    const end = server.on('POST /projects', refuse(503));
    site.goOnline();
    await create('task', { title: 'Free' });
    const task = await create('task', { title: 'Mow', project });
    assert.deepEqual([outbox.entryFor(task).status, titles(server.tables.tasks).slice(2)], ['waiting', ['Free']]);

    end();
    assert.deepEqual([await reconnect(), server.row('tasks', task.id).project], [[], project.id]);
  });
});

describe('a waiting change', () => {
  test('shows as saved in records, relationships and lists', async (t) => {
    const { store, task, project, create, outbox } = await setupOffline(t);
    const [paint, sweep] = [task(1), task(2)];
    const mow = await create('task', { title: 'Mow', project: project(1) });
    await save(paint, { title: 'Mine', project: project(2) });
    await sweep.destroyRecord();

    assert.deepEqual([flags(mow), flags(paint), mow.id], [[false, false, false], [false, false, false], null]);
    assert.deepEqual([titles(project(1).tasks), titles(project(2).tasks)], [['Mow'], ['Mine']]);
    assert.deepEqual(titles(await store.findAll('task')), ['Mine', 'Mow']);
    assert.deepEqual(statuses(outbox), ['create waiting', 'update waiting', 'delete waiting']);
    assert.ok([mow, paint, sweep].every((record, index) => outbox.entries[index].record === record));
    assert.equal(outbox.entryFor(project(1)), null);
  });

  test('is not taken back by a rollback, which takes back only a later edit', async (t) => {
    const { store, task, create } = await setupOffline(t);
    const records = [await save(task(1), { title: 'Mine' }), await create('task', { title: 'Mow' })];
    for (const record of records) Object.assign(record, { title: 'Later' }).rollbackAttributes();

    assert.deepEqual(titles(store.peekAll('task')), ['Mine', 'Sweep', 'Mow']);
  });

  test('is not taken back by the reads on reconnecting, which bring all else', async (t) => {
    const { site, server, store, task, project, label, create } = await setupOffline(t);
    await save(task(1), { title: 'Mine', project: project(2), labels: [label(2)] });
    await task(2).destroyRecord();
    await create('task', { title: 'Mow', project: project(1) });
    for (const line of ['PUT /tasks/1', 'DELETE /tasks/2', 'POST /tasks']) server.on(line, refuse(503));
    server.row('tasks', 1).priority = 9;
    site.goOnline();

    for (const type of ['project', 'task']) await store.findAll(type, { reload: true });
    assert.deepEqual(
      [titles(store.peekAll('task')), titles(await store.query('task', {}))],
      [['Mine', 'Mow'], ['Mine']],
    );
    assert.deepEqual([task(1).priority, ids(task(1).labels), titles(project(1).tasks)], [9, ['2'], ['Mow']]);
  });

  test('shows after each reload with its dates, does not double, and is sent once', async (t) => {
    const { site, server, task, project, create, page: first } = await setupOffline(t);
    const dueAt = new Date('2025-03-09T14:30:00.123Z');
    const { lid } = recordIdentifierFor(await create('task', { title: 'Mow', dueAt, project: project(1) }));
    await save(task(1), { title: 'Mine', dueAt });
    await task(2).destroyRecord();

    const page = await site.reload(await site.reload(first));
    const [mow, paint] = page.outbox.entries.map(({ record }) => record);
    assert.deepEqual(statuses(page.outbox), ['create waiting', 'update waiting', 'delete waiting']);
    assert.deepEqual([mow.dueAt, paint.dueAt, recordIdentifierFor(mow).lid], [dueAt, dueAt, lid]);
    assert.deepEqual(titles(await page.store.findAll('task')).sort(), ['Mine', 'Mow']);
    assert.deepEqual(titles(page.project(1).tasks), ['Mine', 'Mow']);

    await page.reconnect();
    assert.ok(page.task(101) === mow);
    assert.equal(page.store.peekAll('task').length, 2);
    await (await site.reload(page)).reconnect();
    assert.deepEqual(server.written.sort(), ['DELETE /tasks/2', 'POST /tasks', 'PUT /tasks/1']);
    assert.equal(server.row('tasks', 101).dueAt, dueAt.toISOString());
  });

  test("is sent without a later edit, which stays the record's", async (t) => {
    const { server, task, reconnect } = await setupOffline(t);
    Object.assign(await save(task(1), { title: 'Mine' }), { title: 'Typing', priority: 9 });
    await reconnect();

    assert.deepEqual([server.row('tasks', 1).title, server.row('tasks', 1).priority], ['Mine', 1]);
    assert.deepEqual({ ...task(1).changedAttributes() }, { title: ['Mine', 'Typing'], priority: [1, 9] });
  });

  test('has the id that the adapter generates', async (t) => {
    const { server, create, reconnect } = await setupOffline(t, { adapter: { generateIdForRecord: () => 'abc' } });

    assert.equal((await create('task', { title: 'Mow' })).id, 'abc');
    assert.deepEqual([await reconnect(), server.row('tasks', 'abc').title], [[], 'Mow']);
  });

  for (const [name, unload] of Object.entries({
    unloadRecord: (store) => [...store.peekAll('task')].forEach((task) => task.unloadRecord()),
    'unloadAll of its model': (store) => store.unloadAll('task'),
    'unloadAll of a model that it names': (store) => store.unloadAll('project'),
  })) {
    for (const line of [undefined, 'GET /tasks/1', 'POST /projects', 'PUT /tasks/1'])
      test(`outlasts ${name}${line ? ` during ${line}` : ''}`, async (t) => {
        const { server, store, task, project, create, reconnect } = await setupOffline(t);
        await save(task(1), { title: 'Mine' });
        await create('task', { title: 'Mow', project: await create('project', { name: 'Garden' }) });
        await create('task', { title: 'File', project: project(2) });
        if (line) server.once(line, async (_response, perform) => (unload(store), await sleep(20), perform()));
        else unload(store);

        assert.deepEqual(await reconnect(), []);
        assert.deepEqual(
          server.tables.tasks.map(({ title, project }) => `${title} ${server.row('projects', project)?.name}`).sort(),
          ['File Work', 'Mine Home', 'Mow Garden', 'Sweep Home'],
        );
      });
  }
});

describe('what never waits', () => {
  const WRITES = {
    'queue: false': ({ task }) => save(task(1), { priority: 9 }, { queue: false }),
    'options that cannot be stored': ({ task }) => save(task(1), { priority: 9 }, { adapterOptions: { done() {} } }),
    invoke: ({ store, task }) => store.invoke(task(1), 'complete'),
    "a reference's add": ({ task, label }) =>
      task(1)
        .hasMany('labels')
        .add([label(2)]),
    "a reference's remove": ({ task, label }) =>
      task(1)
        .hasMany('labels')
        .remove([label(1)]),
  };
  const adapter = Object.fromEntries(
    ['addToHasMany', 'removeFromHasMany'].map((name) => [
      name,
      function () {
        return this.ajax(this.buildURL('task', '1'), 'POST');
      },
    ]),
  );
  for (const [name, write] of Object.entries(WRITES)) {
    test(`${name} rejects as ever`, async (t) => {
      const { site, page } = await setupOffline(t, { adapter });

      await assert.rejects(write(page), NetworkError);
      assert.deepEqual(await site.rows(), []);
    });

    test(`${name} rejects unsent while its record has an entry`, async (t) => {
      const { server, page, task, reconnect } = await setupOffline(t, { adapter });
      await save(task(1), { title: 'Mine' });
      server.on('PUT /tasks/1', refuse(503));
      await reconnect();

      await assert.rejects(write(page), /outbox/);
      assert.ok(server.writes.every(({ line, body }) => line === 'PUT /tasks/1' && body.priority === 1));
    });
  }

  test('a model that the outbox omits', async (t) => {
    const { site, create } = await setupOffline(t, { outbox: { omit: ['label'] } });

    await assert.rejects(create('label', { name: 'Secret' }), NetworkError);
    assert.deepEqual(await site.rows(), []);
  });

  test('a save that changes a field which storage omits', async (t) => {
    const { site, task, outbox } = await setupOffline(t, { persist: { omit: ['task.priority'] } });
    await assert.rejects(save(task(1), { priority: 9 }), NetworkError);
    await save(task(2), { title: 'Mine' });

    assert.deepEqual(statuses(outbox), ['update waiting']);
    assert.doesNotMatch((await site.rows()).join(), /priority/);
  });

  test('a save that the disk does not take, which still goes to a server that answers', async (t) => {
    let isBroken = false;
    const backend = wrapped(memoryBackend(), () => isBroken && { put: () => assert.fail('The disk is broken') });
    const { site, server, task, outbox } = await setupOffline(t, { backend });
    isBroken = true;
    await assert.rejects(save(task(1), { title: 'Mine' }), NetworkError);
    assert.deepEqual([statuses(outbox), task(1).hasDirtyAttributes], [[], true]);

    site.goOnline();
    await task(1).save();
    assert.equal(server.row('tasks', 1).title, 'Mine');
  });
});

test('bad arguments get an error that names the cause', async (t) => {
  const { store, storage, outbox } = await setupSite(t);

  assert.throws(() => new Outbox(store), /persist/);
  assert.throws(() => new Outbox(storage), /has an outbox already/);
  assert.throws(() => new Outbox(storage, { omit: ['task.title'] }), /whole models/);
  assert.throws(() => outbox.entryFor('1'), /takes a record/);
});
