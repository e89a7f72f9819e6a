import { module, test } from 'qunit';
import { idle } from '../support/async';
import { ids } from '../support/documents';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

module('races', (hooks) => {
  setupApp(hooks);

  test('a push that beats the reply to a create leaves one record', async (assert) => {
    const { store, server, load } = startTracker();
    const project = load('project', { id: 1, name: 'Home' });
    const task = store.createRecord('task', { title: 'Paint', project });
    const post = server.hold('POST /tasks');
    const saving = task.save();
    await post.arrived;

    const pushed = load('task', { id: 8, title: 'Paint', project: 1 });
    post.release({ id: 8, title: 'Paint', project: 1 });
    await saving;

    assert.strictEqual(store.peekRecord('task', '8'), task);
    assert.deepEqual(ids(store.peekAll('task')), ['8']);
    assert.deepEqual(ids(project.tasks), ['8']);
    task.title = 'Paint twice';
    assert.strictEqual(pushed.title, 'Paint twice', 'the object from the push stays usable');
  });

  test('a slow read does not undo a save that started after it', async (assert) => {
    const { server, load } = startTracker();
    const task = load('task', { id: 1, title: 'Old' });
    const get = server.hold('GET /tasks/1');
    const reloading = task.reload();
    await get.arrived;

    server.on('PUT /tasks/1', { id: 1, title: 'New' });
    task.title = 'New';
    await task.save();
    get.release({ id: 1, title: 'Old' });
    await reloading;

    assert.strictEqual(task.title, 'New');
  });

  test('a read that starts and ends during a save does not undo it', async (assert) => {
    const { server, store, load } = startTracker();
    const task = load('task', { id: 1, title: 'Old' });
    const put = server.hold('PUT /tasks/1');
    task.title = 'New';
    const saving = task.save();
    await put.arrived;

    server.on('GET /tasks', [{ id: 1, title: 'Old' }]);
    await store.query('task', { poll: true });
    put.release({ id: 1, title: 'New' });
    await saving;

    assert.deepEqual([task.title, task.hasDirtyAttributes], ['New', false]);
  });

  test('of two reads that answer out of order, the later request wins', async (assert) => {
    const { store, server } = startTracker();
    const slow = server.hold('GET /tasks?page=1');
    const first = store.query('task', { page: 1 });
    await slow.arrived;

    server.on('GET /tasks/1', { id: 1, title: 'Newer' });
    const task = await store.findRecord('task', '1');
    slow.release([{ id: 1, title: 'Older', priority: 3 }]);

    assert.deepEqual(ids(await first), ['1']);
    assert.strictEqual(task.title, 'Newer');
    assert.strictEqual(task.priority, 3, 'a field that only the older reply has is still taken');
  });

  test('saves of one record reach the server one at a time, and later edits survive', async (assert) => {
    const { server, load } = startTracker();
    const task = load('task', { id: 1, title: 'Start' });
    server.on('PUT /tasks/1', ({ body }) => ({ id: 1, title: body.title }));
    const slow = server.hold('PUT /tasks/1');

    task.title = 'A';
    const first = task.save();
    await slow.arrived;
    task.title = 'B';
    const second = task.save();
    await idle();
    assert.strictEqual(server.requests.length, 1);

    task.title = 'C';
    slow.release({ id: 1, title: 'A' });
    await Promise.all([first, second]);

    assert.deepEqual(
      server.requests.map(({ body }) => body.title),
      ['A', 'B'],
    );
    assert.strictEqual(task.title, 'C');
    assert.true(task.hasDirtyAttributes);
  });

  test('saving a new record twice creates it once', async (assert) => {
    const { store, server } = startTracker();
    server.on('PUT /tasks/5', respond(204));
    const post = server.hold('POST /tasks');
    const task = store.createRecord('task', { title: 'Once' });

    const first = task.save();
    await post.arrived;
    const second = task.save();
    await idle();
    post.release({ id: 5, title: 'Once' });
    await Promise.all([first, second]);

    assert.strictEqual(server.log.filter((line) => line.startsWith('POST')).length, 1);
    assert.strictEqual(task.id, '5');
  });

  test('destroying a record while it is being created deletes it on the server', async (assert) => {
    const { store, server } = startTracker();
    server.on('DELETE /tasks/5', respond(204));
    const post = server.hold('POST /tasks');
    const task = store.createRecord('task', { title: 'Oops' });

    const saving = task.save();
    await post.arrived;
    const destroying = task.destroyRecord();
    post.release({ id: 5, title: 'Oops' });
    await Promise.all([saving, destroying]);

    assert.deepEqual(server.log, ['POST /tasks', 'DELETE /tasks/5']);
    assert.deepEqual(ids(store.peekAll('task')), []);
  });

  test('a read that started before a delete does not bring the record back', async (assert) => {
    const { store, server, load } = startTracker();
    const task = load('task', { id: 1, title: 'Gone' });
    const list = server.hold('GET /tasks');
    const querying = store.query('task', { open: true });
    await list.arrived;

    server.on('DELETE /tasks/1', respond(204));
    await task.destroyRecord();
    list.release([
      { id: 1, title: 'Gone' },
      { id: 2, title: 'Stays' },
    ]);

    assert.deepEqual(ids(await querying), ['2']);
    assert.deepEqual(ids(store.peekAll('task')), ['2']);
  });

  test('a read that started before unloadAll does not refill the store', async (assert) => {
    const { store, server } = startTracker();
    const list = server.hold('GET /tasks');
    const querying = store.query('task', { mine: true }).catch(() => {});
    await list.arrived;

    store.unloadAll();
    list.release([{ id: 1, title: 'From the previous login' }]);
    await querying;

    assert.deepEqual(ids(store.peekAll('task')), []);
  });

  test('an unsaved relationship edit survives a reload of the parent', async (assert) => {
    const { server, load } = startTracker();
    const [, second] = [1, 2, 3].map((id) => load('task', { id }));
    const project = load('project', { id: 1, tasks: [1] });
    project.tasks.push(second);

    server.on('GET /projects/1', { id: 1, tasks: [1, 3] });
    await project.reload();

    assert.deepEqual(ids(project.tasks).sort(), ['1', '2', '3']);
  });

  test('identical queries in flight share one request', async (assert) => {
    const { store, server } = startTracker();
    server.on('GET /tasks', [{ id: 1 }]);

    const results = await Promise.all([store.query('task', { a: 1, b: 2 }), store.query('task', { b: 2, a: 1 })]);

    assert.deepEqual(server.log, ['GET /tasks?a=1&b=2']);
    assert.deepEqual(results.map(ids), [['1'], ['1']]);
  });
});
