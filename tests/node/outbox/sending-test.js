// When entries are sent, in which order, and which become one.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  dropRequest,
  eventually,
  invalid,
  refuse,
  save,
  setupOffline,
  setupSite,
  statuses,
  titles,
} from './support/pages.js';

describe('sending begins', () => {
  test('at the start of a page', async (t) => {
    const { site, server, store, task } = await setupOffline(t);
    await save(task(1), { title: 'Mine' });
    store.destroy();
    site.goOnline();
    const { outbox } = await site.open();

    await eventually(() => [statuses(outbox), server.log], [[], ['GET /tasks/1', 'PUT /tasks/1']]);
  });

  test('on `online` in a page that began offline, with one sender however often it is asked', async (t) => {
    const { site, server, page, create } = await setupOffline(t);
    await create('task', { title: 'Mow' });
    const { outbox } = await site.reload(page);
    site.goOnline();
    site.announce('online');
    site.announce('online');
    await Promise.all([outbox.send(), outbox.send()]);

    assert.deepEqual([statuses(outbox), server.written], [[], ['POST /tasks']]);
  });

  test('no sooner than Retry-After says', async (t) => {
    const { site, server, task, outbox } = await setupSite(t);
    server.once('PUT /tasks/1', refuse(429, {}, { 'retry-after': '1' }));
    const start = Date.now();
    await save(task(1), { title: 'Mine' });
    site.announce('online');

    await eventually(() => statuses(outbox), []);
    assert.ok(Date.now() - start >= 990);
  });

  test('only after a pause, if reads are answered but the write is not', async (t) => {
    const { server, task, reconnect } = await setupOffline(t);
    await save(task(1), { title: 'Mine' });
    server.on('PUT /tasks/1', refuse(503));

    assert.deepEqual(await reconnect(), ['update waiting']);
    assert.ok(server.written.length < 3);
  });

  test('not with each save, while the server is known to be down', async (t) => {
    const { server, task, create } = await setupSite(t);
    server.on('*', dropRequest);
    await save(task(1), { title: 'Mine' });
    for (let index = 0; index < 20; index++) await create('task');

    assert.ok(server.log.filter((line) => line === 'GET /tasks/1').length < 6);
  });

  test('at once on send(), whatever Retry-After has said', async (t) => {
    const { server, task, reconnect } = await setupSite(t);
    server.once('PUT /tasks/1', refuse(429, {}, { 'retry-after': '3600' }));
    await save(task(1), { title: 'Mine' });

    assert.deepEqual(await reconnect(), []);
  });
});

describe('a request is made when it is sent', () => {
  test("with its options, today's headers and its parent's real id", async (t) => {
    let token = 'old-secret';
    const adapter = {
      ajaxOptions(...given) {
        const options = this._super(...given);
        return { ...options, headers: { ...options.headers, authorization: token } };
      },
      urlForCreateRecord(type, snapshot) {
        const { at } = snapshot.adapterOptions ?? {};
        const query = at ? `?in=${snapshot.belongsTo('project', { id: true })}&at=${at.getTime()}` : '';
        return this._super(type, snapshot) + query;
      },
    };
    const { site, server, page, create } = await setupOffline(t, { adapter });
    await create('task', { project: await create('project') }, { adapterOptions: { at: new Date(5) } });
    assert.doesNotMatch((await site.rows('')).join(), /old-secret/);
    token = 'new';
    await (await site.reload(page)).reconnect();

    assert.deepEqual(server.written, ['POST /projects', 'POST /tasks?in=101&at=5']);
    assert.deepEqual(
      server.writes.map(({ headers }) => headers.authorization),
      ['new', 'new'],
    );
  });

  test('so a 401 pauses all, marks nothing, and send() goes on', async (t) => {
    const { site, server, task, create, outbox, reconnect } = await setupOffline(t);
    await create('task', { title: 'Mow', project: await create('project', { name: 'Garden' }) });
    await save(task(1), { title: 'Mine' });
    const end = server.on('*', refuse(401));
    assert.deepEqual(await reconnect(), ['create waiting', 'create waiting', 'update waiting']);
    assert.deepEqual([outbox.isPaused, outbox.entries.map(({ error }) => error)], [true, [null, null, null]]);

    end();
    server.requests.length = 0;
    site.announce('online');
    await sleep(50);
    assert.deepEqual(server.log, []);
    assert.deepEqual([await reconnect(), outbox.isPaused, server.row('tasks', 102).project], [[], false, '101']);
  });
});

describe('order', () => {
  const options = (step) => ({ adapterOptions: { step } });

  test("one record's changes go one after another, the later with the real id", async (t) => {
    const { server, create, outbox, reconnect } = await setupOffline(t);
    const task = await create('task', { title: 'A' }, options(1));
    await save(task, { title: 'B' }, options(2));
    await save(task, { title: 'C' }, options(3));
    assert.ok(outbox.entryFor(task) === outbox.entries[0]);

    assert.deepEqual(await reconnect(), []);
    assert.deepEqual(
      server.writes.map(({ line, body }) => `${line} ${body.title}`),
      ['POST /tasks A', 'PUT /tasks/101 B', 'PUT /tasks/101 C'],
    );
  });

  test('a delete goes after what takes records out of it', async (t) => {
    const { server, task, project, reconnect } = await setupOffline(t);
    await save(task(1), { project: project(2) });
    await task(2).destroyRecord();
    await project(1).destroyRecord();
    const end = server.on('DELETE /tasks/2', refuse(503));
    assert.deepEqual(await reconnect(), ['delete waiting', 'delete waiting']);

    end();
    assert.deepEqual(
      [await reconnect(), server.written.indexOf('DELETE /projects/1')],
      [[], server.written.length - 1],
    );
  });

  test('a refusal holds back only what depends on it', async (t) => {
    const { server, task, create, reconnect } = await setupOffline(t);
    await create('task', { title: 'Mow', project: await create('project') });
    await create('task', { title: 'Free' });
    await save(task(1), { title: 'Mine' });
    server.on('POST /projects', invalid('name', 'is blank'));

    assert.deepEqual(await reconnect(), ['create refused', 'create waiting']);
    assert.deepEqual(titles(server.tables.tasks), ['Mine', 'Sweep', 'Free']);
  });

  test('six requests are out at a time', async (t) => {
    const { server, create, outbox, reconnect } = await setupOffline(t);
    for (let index = 0; index < 9; index++) await create('task');
    const { promise, open } = gate();
    server.on('POST /tasks', (_response, perform) => promise.then(perform));
    const sending = reconnect();
    await eventually(() => server.written.length, 6);
    assert.deepEqual(statuses(outbox), [...Array(6).fill('create sending'), ...Array(3).fill('create waiting')]);

    open();
    assert.deepEqual(await sending, []);
  });

  test('a save made while its record is being sent goes after that', async (t) => {
    const { server, create, outbox, reconnect } = await setupOffline(t);
    const task = await create('task', { title: 'A' });
    const [holding, sending] = [server.hold('POST /tasks'), reconnect()];
    const { answer } = await holding;
    const saving = save(task, { title: 'B' });
    await assert.rejects(outbox.entries[0].discard(), /being sent/);
    answer();
    await Promise.all([saving, sending]);

    assert.deepEqual([await reconnect(), task.title, titles(server.tables.tasks)], [[], 'B', ['Paint', 'Sweep', 'B']]);
  });
});

function gate() {
  let open;
  const promise = new Promise((resolve) => (open = resolve));
  return { promise, open };
}

describe('changes that were never tried', () => {
  test('become one, across a reload too', async (t) => {
    const { site, server, page: first, task, label, create } = await setupOffline(t);
    await save(await create('task', { title: 'Mow' }), { priority: 5 });
    await save(task(1), { title: 'A', labels: [label(1), label(2)] });
    const page = await site.reload(first);
    await save(page.task(1), { title: 'B', labels: [page.label(2)] });
    assert.deepEqual(statuses(page.outbox), ['create waiting', 'update waiting']);

    await page.reconnect();
    assert.deepEqual(server.written.sort(), ['POST /tasks', 'PUT /tasks/1']);
    assert.deepEqual(
      [server.row('tasks', 1).title, server.row('tasks', 1).labels, server.row('tasks', 101).priority],
      ['B', ['2'], 5],
    );
  });

  test('stay apart if the later names a create that came between', async (t) => {
    const { server, task, create, outbox, reconnect } = await setupOffline(t);
    await save(task(1), { title: 'Mine' });
    await save(task(1), { project: await create('project') });
    assert.deepEqual(statuses(outbox), ['update waiting', 'create waiting', 'update waiting']);

    assert.deepEqual([await reconnect(), server.row('tasks', 1).project], [[], '101']);
  });

  test('need no request if they undo each other', async (t) => {
    const { site, server, task, create, reconnect } = await setupOffline(t);
    await save(await save(task(1), { title: 'Mine' }), { title: 'Paint' });
    await (await save(await create('task'), { title: 'Mow' })).destroyRecord();

    assert.deepEqual([await reconnect(), server.written, await site.rows()], [[], [], []]);
  });

  test('need no request for a create and its delete, whatever their options', async (t) => {
    const { server, create, outbox, reconnect } = await setupOffline(t);
    const task = await create('task', {}, { adapterOptions: { notify: true } });
    await save(task, { title: 'Mow' });
    await task.destroyRecord();

    assert.deepEqual([statuses(outbox), await reconnect(), server.written], [[], [], []]);
  });

  test('are one delete after an update', async (t) => {
    const { server, task, reconnect } = await setupOffline(t);
    await (await save(task(1), { title: 'Mine' })).destroyRecord();

    assert.deepEqual([await reconnect(), server.log], [[], ['DELETE /tasks/1']]);
  });

  test('refuse what names a create that is deleted again', async (t) => {
    const { create, outbox } = await setupOffline(t);
    const project = await create('project');
    await create('task', { title: 'Mow', project });
    await project.destroyRecord();

    assert.deepEqual(statuses(outbox), ['create refused']);
  });
});
