import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { belongsTo, hasMany, RESTAdapter } from '../../../dist/core/index.js';
import { reply } from '../wire/serve.js';
import { ids, rejection, tracker } from '../wire/tracker.js';

describe('path', () => {
  const task = { path: 'projects/:project/tasks' };

  test('segments come from the query, adapterOptions or the record', async (t) => {
    const { store, server, load } = await tracker(t, { adapters: { task } });
    const project = load('project', { id: 0 });
    const record = load('task', { id: 9, project: 0 });
    const adapterOptions = { project: 4 };
    const requests = {
      'GET /projects/0/tasks?done=true': () => store.query('task', { project, done: true }),
      'GET /projects/4/tasks?q=a': () => store.queryRecord('task', { q: 'a' }, { adapterOptions }),
      'GET /projects/4/tasks': () => store.findAll('task', { adapterOptions, reload: true }),
      'GET /projects/4/tasks/1': () => store.findRecord('task', 1, { adapterOptions }),
      'GET /projects/5/tasks/1': () => store.findRecord('task', 1, { preload: { project: 5 } }),
      'POST /projects/4/tasks/sweep': () => store.invoke('task', 'sweep', { adapterOptions }),
      'POST /projects/0/tasks': () => store.createRecord('task', { project }).save(),
      'GET /projects/0/tasks/9': () => record.reload(),
      'PUT /projects/0/tasks/9': () => record.save(),
      'PUT /projects/4/tasks/9': () => record.save({ adapterOptions }),
      'POST /projects/0/tasks/9/close': () => store.invoke(record, 'close'),
      'DELETE /projects/0/tasks/9': () => record.destroyRecord(),
    };
    for (const send of Object.values(requests)) await rejection(send());
    assert.deepEqual(server.log, Object.keys(requests));
  });

  test('a segment with no value is named, and nothing is sent', async (t) => {
    const { store, server } = await tracker(t, { adapters: { task } });
    const orphan = store.createRecord('task', { project: store.createRecord('project') });
    for (const send of [
      () => store.query('task', { project: '' }),
      () => store.findRecord('task', 1),
      () => orphan.save(),
    ]) {
      await assert.rejects(send, /'task' has no value for :project/);
    }
    assert.deepEqual(server.log, []);
  });

  test('related records load under their owner, coalesced for each owner', async (t) => {
    const { server, load } = await tracker(t, {
      adapters: { task: { ...task, coalesceFindRequests: true } },
      models: { project: { tasks: hasMany('task') }, task: { project: belongsTo('project') } },
    });
    server.on('GET /projects/1/tasks', [{ id: 1 }, { id: 2 }]);
    server.on('GET /projects/2/tasks/3', { id: 3 });
    const projects = [load('project', { id: 1, tasks: [1, 2] }), load('project', { id: 2, tasks: [3] })];
    assert.deepEqual((await Promise.all(projects.map(({ tasks }) => tasks))).map(ids), [['1', '2'], ['3']]);
  });

  test('hooks that call super get the nested URL', async (t) => {
    const hooks = {
      namespace: 'api',
      urlForQuery(query, modelName) {
        return `${this._super(query, modelName)}/search`;
      },
      async query(...args) {
        const query = this._super.bind(this);
        await Promise.resolve();
        return query(...args);
      },
    };
    const { store, server } = await tracker(t, { adapters: { task: { ...task, ...hooks } } });
    await rejection(store.query('task', { q: 'a' }, { adapterOptions: { project: 1 } }));
    assert.deepEqual(server.log, ['GET /api/projects/1/tasks/search?q=a']);
  });

  test('a hook that waits, then passes on a query of its own, keeps the segments and the signal', async (t) => {
    class Adapter extends RESTAdapter {
      async query(store, type, query, ...rest) {
        return super.query(store, type, { ...query, locale: await 'en' }, ...rest);
      }
    }
    const { store, server } = await tracker(t, { Adapter, adapters: { task } });
    const holding = server.hold('GET /projects/1/tasks?locale=en');
    const controller = new AbortController();
    const reading = store.query('task', {}, { adapterOptions: { project: 1 }, signal: controller.signal });
    const { closed } = await Promise.race([holding, reading]);
    controller.abort();
    await assert.rejects(reading, { name: 'AbortError' });
    await closed;
  });

  test('prune keeps the records of other parents', async (t) => {
    const { store, server, load } = await tracker(t, { adapters: { task } });
    for (const id of [1, 2]) load('task', { id, project: id });
    server.on('GET /projects/1/tasks', []);
    const all = await store.findAll('task', { reload: true, prune: true, adapterOptions: { project: 1 } });
    assert.deepEqual(ids(all), ['2']);
  });
});

describe('invoke', () => {
  test('gives the raw JSON, a record or records', async (t) => {
    const { store, server, load } = await tracker(t);
    const task = load('task', { id: 1, done: false });
    server.on('POST /tasks/1/close', { id: 1, done: true });
    server.on('GET /tasks/due/soon?days=2', [{ id: 1 }, { id: 2 }]);

    assert.deepEqual(await store.invoke(task, 'close', { data: { why: 'a' } }), { id: 1, done: true });
    assert.deepEqual([server.last.body, task.done], [{ why: 'a' }, false]);
    assert.deepEqual([await store.invoke(task, 'close', { returns: 'record' }), task.done], [task, true]);
    const due = await store.invoke('task', 'due/soon', { method: 'get', data: { days: 2 }, returns: 'records' });
    assert.deepEqual(due, [task, store.peekRecord('task', 2)]);
  });

  test('follows the saves before it, and keeps later edits', async (t) => {
    const { store, server } = await tracker(t);
    server.on('POST /tasks', { id: 1 });
    server.on('POST /tasks/1/close', { id: 1, title: 'Theirs', done: true });
    const task = store.createRecord('task');
    const both = Promise.all([task.save(), store.invoke(task, 'close', { returns: 'record' })]);
    task.title = 'Mine';
    await both;
    assert.deepEqual([task.title, task.done], ['Mine', true]);
  });

  test('sends a form as a form', async (t) => {
    const { store, server } = await tracker(t);
    server.on('POST /tasks/import', reply(204));
    const data = new FormData();
    data.set('file', new Blob(['a,b']));
    await store.invoke('task', 'import', { data });
    assert.match(server.last.headers['content-type'], /^multipart\/form-data; boundary=/);
    assert.match(server.last.body, /a,b/);
  });

  test('leaves an id whole, and acts on a singular resource at its path', async (t) => {
    const { store, server, load } = await tracker(t, { adapters: { user: { singular: true } } });
    await rejection(store.invoke(load('task', { id: 'package.json' }), 'lock'));
    await rejection(store.invoke('user', 'confirm'));
    assert.deepEqual(server.log, ['POST /tasks/package.json/lock', 'POST /user/confirm']);
  });

  test('a wrong target or option is an error, and nothing is sent', async (t) => {
    const { store, server } = await tracker(t);
    await assert.rejects(store.invoke(store.createRecord('task'), 'close'), /'close'.*not saved/);
    await assert.rejects(store.invoke('task', 'close', { returns: 'list' }), /cannot return 'list'/);
    await assert.rejects(store.invoke('planet', 'close'), /No model was found for 'planet'/);
    assert.deepEqual(server.log, []);
  });
});
