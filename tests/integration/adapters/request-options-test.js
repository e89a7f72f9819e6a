import { TimeoutError } from 'ember-larder/adapter/error';
import RESTAdapter from 'ember-larder/adapter/rest';
import { module, test } from 'qunit';
import { settled } from '@ember/test-helpers';
import { rejection } from '../support/async';
import { ids } from '../support/documents';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

const withAdapter = (settings) => startTracker({ 'adapter:task': RESTAdapter.extend(settings) });

module('requests', (hooks) => {
  setupApp(hooks);

  test('a shared request is cancelled only when every caller has aborted', async (assert) => {
    const { store, server } = startTracker();
    const held = server.hold('GET /tasks');
    const [first, second] = [new AbortController(), new AbortController()];
    const [one, two] = [first, second].map(({ signal }) => store.query('task', { q: 'a' }, { signal }));
    const request = await held.arrived;

    first.abort();
    assert.strictEqual((await rejection(one)).name, 'AbortError');
    assert.false(request.signal.aborted);

    second.abort();
    assert.strictEqual((await rejection(two)).name, 'AbortError');
    assert.true(request.signal.aborted);
  });

  test('timeout ends a request that never answers', async (assert) => {
    const { store, server } = withAdapter({ timeout: 20 });
    server.hold('GET /tasks/1');

    assert.true((await rejection(store.findRecord('task', '1'))) instanceof TimeoutError);
  });

  test('retries repeat a failed read, and never a write', async (assert) => {
    const { store, server } = withAdapter({ retries: 2 });
    const busy = respond(503, {}, { 'retry-after': '0' });
    server.on('GET /tasks/1', () => (server.requests.length < 3 ? busy : { id: 1 }));
    server.on('PUT /tasks/1', busy);

    const task = await store.findRecord('task', '1');
    await rejection(task.save());

    assert.deepEqual(server.log, ['GET /tasks/1', 'GET /tasks/1', 'GET /tasks/1', 'PUT /tasks/1']);
  });

  test('staleAfter answers fresh reads from the cache, until a write or invalidate', async (assert) => {
    const { store, server } = withAdapter({ staleAfter: 60_000 });
    server.on('GET /tasks', [{ id: 1 }]);
    server.on('POST /tasks', { id: 2 });
    const open = () => store.query('task', { open: true });

    await open();
    await open();
    await store.findRecord('task', '1');
    await settled();
    assert.deepEqual(server.log, ['GET /tasks?open=true']);

    await store.createRecord('task').save();
    server.on('GET /tasks', [{ id: 1 }, { id: 2 }]);
    assert.deepEqual(ids(await open()), ['1', '2']);

    store.invalidate('task');
    server.on('GET /tasks', [{ id: 2 }]);
    assert.deepEqual(ids(await open()), ['2']);
  });

  test('findAll with prune drops what the server no longer lists, and keeps unsaved records', async (assert) => {
    const { store, server, load } = startTracker();
    [1, 2].forEach((id) => load('task', { id }));
    store.createRecord('task', { title: 'Unsaved' });
    server.on('GET /tasks', [{ id: 2 }]);

    assert.deepEqual(ids(await store.findAll('task', { reload: true, prune: true })), ['2', null]);
  });

  test('path nests every request under a parent', async (assert) => {
    const { store, server, load } = withAdapter({ path: 'projects/:project/tasks' });
    const project = load('project', { id: 4 });
    server.on('GET /projects/4/tasks', []);
    server.on('POST /projects/4/tasks', { id: 9, project: 4 });
    server.on('GET /projects/4/tasks/10', { id: 10, project: 4 });
    server.on('DELETE /projects/4/tasks/9', respond(204));

    await store.query('task', { project: 4, done: false });
    await store.findRecord('task', '10', { adapterOptions: { project: 4 } });
    await (await store.createRecord('task', { project }).save()).destroyRecord();

    assert.deepEqual(server.log, [
      'GET /projects/4/tasks?done=false',
      'GET /projects/4/tasks/10',
      'POST /projects/4/tasks',
      'DELETE /projects/4/tasks/9',
    ]);
    assert.true((await rejection(store.query('task', {}))).message.includes(':project'));
  });

  test('invoke calls a custom action on a record or on a collection', async (assert) => {
    const { store, server, load } = withAdapter({ headers: { authorization: 'Bearer t' } });
    const task = load('task', { id: 3, done: false });
    server.on('POST /tasks/3/complete', { id: 3, done: true });
    server.on('GET /tasks/stats', { open: 0 });

    assert.strictEqual(await store.invoke(task, 'complete', { data: { note: 'ok' }, returns: 'record' }), task);
    assert.deepEqual(await store.invoke('task', 'stats', { method: 'GET' }), { open: 0 });

    assert.true(task.done);
    assert.deepEqual([server.requests[0].body, server.requests[0].headers.authorization], [{ note: 'ok' }, 'Bearer t']);
  });

  test('loadNextPage follows the Link header and appends without repeats', async (assert) => {
    const { store, server } = startTracker();
    server.on('GET /tasks?page=1', respond(200, [{ id: 1 }, { id: 2 }], { link: '</tasks?page=2>; rel="next"' }));
    server.on('GET /tasks?page=2', [{ id: 2 }, { id: 3 }]);

    const tasks = await store.query('task', { page: 1 });
    assert.true(tasks.hasNextPage);
    await tasks.loadNextPage();

    assert.deepEqual([ids(tasks), tasks.hasNextPage], [['1', '2', '3'], false]);
  });
});
