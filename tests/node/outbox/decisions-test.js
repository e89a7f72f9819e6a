// An update reads first. What it finds, and what the server refuses, is for the user to settle.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { attr, InvalidError, Model, ServerError } from '../../../dist/core/index.js';
import {
  conflictsOf,
  dropAnswer,
  ids,
  invalid,
  refuse,
  save,
  setupOffline,
  setupSite,
  statuses,
  taskFields,
  titles,
} from './support/pages.js';

describe('an update that has waited', () => {
  test('reads first, and sends no stale value', async (t) => {
    const { server, task, reconnect } = await setupOffline(t);
    await save(task(1), { title: 'Mine' });
    Object.assign(server.row('tasks', 1), { priority: 9, project: 2 });

    assert.deepEqual([await reconnect(), server.log], [[], ['GET /tasks/1', 'PUT /tasks/1']]);
    assert.deepEqual(server.row('tasks', 1), {
      id: 1,
      title: 'Mine',
      priority: 9,
      dueAt: null,
      project: '2',
      labels: ['1'],
    });
  });

  test('sends no stale value though a delete follows it, which may be refused', async (t) => {
    const { server, task, reconnect } = await setupOffline(t);
    await (await save(task(1), { title: 'Mine' }, { adapterOptions: { notify: true } })).destroyRecord();
    server.row('tasks', 1).priority = 9;
    server.on('DELETE /tasks/1', refuse(403));

    assert.deepEqual(await reconnect(), ['delete refused']);
    assert.deepEqual([server.row('tasks', 1).title, server.row('tasks', 1).priority], ['Mine', 9]);
  });

  test('is done if the server has its values, unless it has options', async (t) => {
    const { server, task, reconnect } = await setupOffline(t);
    await save(task(1), { title: 'Same' });
    await save(task(2), { title: 'Same' }, { adapterOptions: { notify: true } });
    for (const row of server.tables.tasks) row.title = 'Same';

    assert.deepEqual([await reconnect(), server.written, task(1).title], [[], ['PUT /tasks/2'], 'Same']);
  });

  test('is not sent again after a lost answer, and is no conflict with the next', async (t) => {
    const { server, task, reconnect } = await setupSite(t);
    server.once('PUT /tasks/1', dropAnswer);
    await save(await save(task(1), { title: 'A' }), { title: 'B' });

    assert.deepEqual([await reconnect(), titles(server.writes.map(({ body }) => body))], [[], ['A', 'B']]);
  });

  test('merges the members of a hasMany', async (t) => {
    const { server, task, label, reconnect } = await setupOffline(t);
    await save(task(1), { labels: [label(2)] });
    server.row('tasks', 1).labels = [1, 3];

    assert.deepEqual([await reconnect(), server.row('tasks', 1).labels.toSorted()], [[], ['2', '3']]);
    assert.deepEqual(ids(task(1).labels).sort(), ['2', '3']);
  });

  test('is refused, and keeps its values, if its record has gone', async (t) => {
    const { site, server, page, task, reconnect } = await setupOffline(t);
    await save(task(1), { title: 'Mine' });
    server.tables.tasks.shift();
    assert.deepEqual([await reconnect(), server.written], [['update refused'], []]);

    const [{ record, error }] = (await site.reload(page)).outbox.entries;
    assert.deepEqual([record.title, error.status], ['Mine', 404]);
  });
});

for (const status of [404, 410]) {
  test(`a delete that is answered with ${status} is done`, async (t) => {
    const { server, task, reconnect } = await setupOffline(t);
    await task(1).destroyRecord();
    server.on('DELETE /tasks/1', refuse(status));

    assert.deepEqual([await reconnect(), task(1)], [[], null]);
  });
}

describe('a field that both sides changed', () => {
  async function inConflict(t) {
    const { site, server, page, task, reconnect } = await setupOffline(t);
    await save(task(1), { title: 'Mine', priority: 5 });
    server.row('tasks', 1).title = 'Theirs';
    assert.deepEqual([await reconnect(), server.written], [['update conflict'], []]);
    const next = await site.reload(page);
    return { server, ...next, entry: next.outbox.entries[0] };
  }

  test('is a conflict, in which retry() keeps mine', async (t) => {
    const { server, entry, task, outbox } = await inConflict(t);
    assert.deepEqual([conflictsOf(entry), task(1).title], [[['title', 'Mine', 'Theirs']], 'Mine']);

    await entry.retry();
    assert.deepEqual([statuses(outbox), server.row('tasks', 1).title], [[], 'Mine']);
  });

  test('and discard() takes theirs', async (t) => {
    const { server, entry, task, outbox } = await inConflict(t);
    await entry.discard();

    assert.deepEqual([statuses(outbox), server.written, task(1).title, task(1).priority], [[], [], 'Theirs', 1]);
  });

  test('is one again if they change it again before the retry', async (t) => {
    const { server, entry } = await inConflict(t);
    server.row('tasks', 1).title = 'Third';
    await entry.retry();

    assert.deepEqual(conflictsOf(entry), [['title', 'Mine', 'Third']]);
  });

  test('holds back a later save of its record', async (t) => {
    const { server, entry, task, reconnect } = await inConflict(t);
    await save(task(1), { priority: 7 });
    assert.deepEqual(await reconnect(), ['update conflict', 'update waiting']);

    await entry.discard();
    assert.deepEqual(
      [await reconnect(), server.row('tasks', 1).title, server.row('tasks', 1).priority],
      [[], 'Theirs', 7],
    );
  });

  test('may be a belongsTo', async (t) => {
    const { server, task, project, outbox, reconnect } = await setupOffline(t);
    await save(task(1), { project: project(2) });
    server.row('tasks', 1).project = null;
    await reconnect();
    const [{ field, mine, theirs }] = outbox.entries[0].conflicts;
    assert.deepEqual([field, mine.name, theirs], ['project', 'Work', null]);

    await outbox.entries[0].retry();
    assert.equal(server.row('tasks', 1).project, '2');
  });
});

describe('with a lock', () => {
  async function locked(t) {
    const Task = Model.extend({ ...taskFields(), version: attr('number') });
    Task.versionKey = 'version';
    const tasks = [{ id: 1, title: 'Paint', priority: 1, version: 1 }];
    const all = await setupOffline(t, { models: { task: Task }, tables: { tasks } });
    await save(all.task(1), { title: 'Mine' });
    const overtake = (values) =>
      all.server.once(
        'PUT /tasks/1',
        (_response, perform) => (Object.assign(all.server.row('tasks', 1), values), perform()),
      );
    return { ...all, overtake };
  }

  test('it sends the newest version, and reads again after a 409', async (t) => {
    const { server, reconnect, overtake } = await locked(t);
    server.row('tasks', 1).version = 4;
    overtake({ priority: 9, version: 5 });

    assert.deepEqual([await reconnect(), server.writes.map(({ body }) => body.version)], [[], [4, 5]]);
    assert.deepEqual([server.row('tasks', 1).title, server.row('tasks', 1).priority], ['Mine', 9]);
  });

  test('a 409 over the same field is a conflict', async (t) => {
    const { outbox, reconnect, overtake } = await locked(t);
    overtake({ title: 'Theirs', version: 2 });

    assert.deepEqual(
      [await reconnect(), conflictsOf(outbox.entries[0])],
      [['update conflict'], [['title', 'Mine', 'Theirs']]],
    );
  });

  for (const status of [409, 412]) {
    test(`a second ${status} is a refusal`, async (t) => {
      const { server, reconnect } = await locked(t);
      server.on('PUT /tasks/1', refuse(status));

      assert.deepEqual([await reconnect(), server.written.length], [['update refused'], 2]);
    });
  }
});

describe('a refused entry', () => {
  test("has a 422's messages on its record, after a reload too, and takes in a new save", async (t) => {
    const { site, server, page, create, reconnect } = await setupOffline(t, { adapter: { idempotencyKeys: true } });
    await create('task', { title: '', priority: 5 });
    server.once('POST /tasks', invalid('title', 'is blank'));
    assert.deepEqual(await reconnect(), ['create refused']);
    const next = await site.reload(page);
    const [{ record, error }] = next.outbox.entries;
    assert.deepEqual([record.errors.messages, error instanceof InvalidError], [['is blank'], true]);

    await save(record, { title: 'Mow' });
    assert.deepEqual([await next.reconnect(), record.isValid, server.row('tasks', record.id).priority], [[], true, 5]);
    assert.deepEqual(server.written, ['POST /tasks', 'POST /tasks']);
    assert.equal(new Set(server.writes.map(({ headers }) => headers['idempotency-key'])).size, 2);
  });

  test('is kept after a 500, and goes only on retry()', async (t) => {
    const { server, task, outbox, reconnect } = await setupOffline(t);
    await save(task(1), { title: 'Mine' });
    server.once('PUT /tasks/1', refuse(500));
    assert.deepEqual([await reconnect(), await reconnect()], [['update refused'], ['update refused']]);
    assert.deepEqual([outbox.entries[0].error instanceof ServerError, task(1).title], [true, 'Mine']);

    await outbox.entries[0].retry();
    assert.deepEqual([statuses(outbox), server.row('tasks', 1).title], [[], 'Mine']);
  });

  test('may be mended with a record that was created since', async (t) => {
    const { site, server, create, reconnect } = await setupOffline(t);
    const task = await create('task', { title: 'Mow' });
    server.once('POST /tasks', invalid('project', 'is missing'));
    await reconnect();
    site.goOffline();
    await save(task, { project: await create('project') });

    assert.deepEqual([await reconnect(), server.row('tasks', task.id).project], [[], '101']);
  });

  test('ends with no request if it is a create whose record is deleted', async (t) => {
    const { server, create, reconnect } = await setupOffline(t);
    const task = await create('task');
    server.on('POST /tasks', invalid('title', 'is blank'));
    await reconnect();
    await task.destroyRecord();

    assert.deepEqual([await reconnect(), server.written], [[], ['POST /tasks']]);
  });
});

describe('discard()', () => {
  test("puts back the server's values, members and records, for good", async (t) => {
    const { site, server, page, task, project, label, create, outbox } = await setupOffline(t);
    await save(task(1), { title: 'Mine', project: project(2), labels: [label(2)] });
    await task(2).destroyRecord();
    await create('task', { title: 'Mow', project: project(1) });
    for (const entry of outbox.entries) await entry.discard();

    const shown = async ({ store, task }) => [
      titles(await store.findAll('task')),
      titles(task(1).project.tasks),
      ids(task(1).labels),
    ];
    const expected = [['Paint', 'Sweep'], ['Paint', 'Sweep'], ['1']];
    assert.deepEqual(await shown(page), expected);
    const next = await site.reload(page);
    assert.deepEqual([await shown(next), await next.reconnect(), server.written], [expected, [], []]);
  });

  test('of a create takes its later saves along, and refuses what names it', async (t) => {
    const { site, server, page, task, create, outbox } = await setupOffline(t);
    const project = await create('project', { name: 'Garden' });
    await save(project, { name: 'Yard' }, { adapterOptions: { notify: true } });
    await create('task', { title: 'Mow', project });
    await save(task(1), { project });
    await outbox.entryFor(project).discard();
    assert.match(outbox.entries[0].error.message, /discarded/);

    const next = await site.reload(page);
    assert.deepEqual([await next.reconnect(), server.written], [['create refused', 'update refused'], []]);
    const [{ record: mow }] = next.outbox.entries;
    await save(mow, { project: await next.store.findRecord('project', 2) });
    assert.deepEqual([await next.reconnect(), server.row('tasks', mow.id)?.project], [['update refused'], '2']);
  });
});
