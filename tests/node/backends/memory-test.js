import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import {
  attr,
  belongsTo,
  EmbeddedRecordsMixin,
  hasMany,
  MemoryAdapter,
  Model,
  RESTSerializer,
  Store,
} from '../../../dist/core/index.js';

const models = {
  project: Model.extend({ name: attr('string'), tasks: hasMany('task', { inverse: 'project' }) }),
  task: Model.extend({
    title: attr('string'),
    rank: attr('number'),
    isDone: attr('boolean', { defaultValue: false }),
    dueAt: attr('date'),
    extra: attr(),
    project: belongsTo('project', { inverse: 'tasks' }),
    tags: hasMany('tag', { async: false, inverse: 'tasks' }),
  }),
  tag: Model.extend({ name: attr('string'), tasks: hasMany('task', { inverse: 'tags' }) }),
  note: Model.extend({ subject: belongsTo('subject', { polymorphic: true, inverse: null }) }),
  settings: Model.extend({ theme: attr('string') }),
};

const fixtures = {
  project: [{ name: 'Home' }, { name: 'Work' }],
  task: [
    { title: 'Paint', rank: 10, project: 1, dueAt: '2030-01-02T00:00:00Z', tags: [{ name: 'diy' }] },
    { title: 'Mow', rank: 9, project: 1, isDone: true },
    { title: 'File', rank: 9.5, project: 2 },
    { title: 'Rest', rank: 9 },
  ],
  settings: { theme: 'dark' },
};

function setUp({ adapters, serializers } = {}) {
  const application = MemoryAdapter.extend({ fixtures });
  const store = new Store({ models, serializers, adapters: { application, ...adapters } });
  return { store, backend: store.adapterFor('application').backend };
}

const titles = (tasks) => Array.from(tasks, (task) => task.title).join();
const column = (backend, modelName, field) => backend.records(modelName).map((record) => record[field]);

describe('MemoryAdapter', () => {
  test('reads through transforms, with sync relationships and what include names', async () => {
    const { store } = setUp();

    const task = await store.findRecord('task', 1);
    assert.deepEqual([task.dueAt, task.tags[0].name], [new Date('2030-01-02'), 'diy']);
    assert.equal(store.peekRecord('project', 1), null);

    await store.findRecord('task', 1, { include: 'project.tasks', reload: true });
    assert.equal(titles(store.peekAll('task')), 'Paint,Mow');
    assert.equal(titles(await (await store.findRecord('project', 2)).tasks), 'File');
  });

  test('creates, updates and deletes, and keeps both sides of each relationship', async () => {
    const { store, backend } = setUp();
    const [home, work] = await store.findAll('project');
    const tags = [await store.findRecord('tag', 1)];

    const task = await store.createRecord('task', { title: 'New', project: home, tags }).save();
    assert.deepEqual(column(backend, 'project', 'tasks'), [['1', '2', '5'], ['3']]);
    assert.deepEqual(column(backend, 'tag', 'tasks'), [['1', '5']]);

    task.project = work;
    await task.save();
    assert.deepEqual(column(backend, 'project', 'tasks'), [
      ['1', '2'],
      ['3', '5'],
    ]);

    await task.destroyRecord();
    assert.deepEqual(column(backend, 'tag', 'tasks'), [['1']]);
    await assert.rejects(store.findRecord('task', 5), { name: 'NotFoundError', message: /findRecord 'task' 5/ });
    assert.equal((await store.createRecord('task').save()).id, '6');
  });

  test('shares no object with a record or a seed', async () => {
    const { store, backend } = setUp();
    const extra = { list: [1] };
    backend.seed({ task: [{ id: 1, extra }] });

    extra.list.push(2);
    (await store.findRecord('task', 1)).extra.list.push(3);

    assert.deepEqual(backend.records('task')[0].extra, { list: [1] });
  });

  test('filters and sorts', async () => {
    const { store } = setUp();
    const project = await store.findRecord('project', 2);

    for (const [query, expected] of [
      [{ isDone: false }, 'Paint,File,Rest'],
      [{ filter: { 'is-done': 'true' } }, 'Mow'],
      [{ project_id: 1, rank: [9, 9.5] }, 'Mow'],
      [{ project }, 'File'],
      [{ project: null }, 'Rest'],
      [{ tags: 1 }, 'Paint'],
      [{ filter: { id: '2,4' } }, 'Mow,Rest'],
      [{ title: 'None' }, ''],
      [{ sort: 'rank,-title', unknown: 1, title: undefined }, 'Rest,Mow,File,Paint'],
    ]) {
      assert.equal(titles(await store.query('task', query)), expected);
    }
    assert.equal((await store.queryRecord('task', { title: 'File' })).id, '3');
    assert.equal(await store.queryRecord('task', { title: 'None' }), null);
  });

  test('pages', async () => {
    const { store } = setUp();
    const project = await store.findRecord('project', 1);

    const list = await store.query('task', { project, sort: 'title', page: { size: 1 } });
    assert.deepEqual([titles(list), list.meta.total, list.hasNextPage], ['Mow', 2, true]);
    await list.loadNextPage();

    assert.deepEqual([titles(list), list.hasNextPage], ['Mow,Paint', false]);
    assert.equal(titles(await store.query('task', { page: { size: 3, number: 2 } })), 'Rest');
  });

  test('serves singular resources, with an id or without', async () => {
    const { store, backend } = setUp();
    await assert.rejects(store.findSingular('project'), /Seed it as an object/);
    backend.seed({ project: { id: 2 } });
    assert.equal((await store.findSingular('project')).name, 'Work');

    const settings = await store.findSingular('settings');
    settings.theme = 'light';
    await settings.save();
    await settings.reload();

    assert.deepEqual(backend.records('settings'), [{ id: null, theme: 'light' }]);
  });

  test('keeps the type of a polymorphic relationship', async () => {
    const { store, backend } = setUp();
    await store.createRecord('note', { subject: await store.findRecord('task', 2) }).save();
    store.unloadAll();

    assert.deepEqual(column(backend, 'note', 'subject'), [{ type: 'task', id: '2' }]);
    assert.equal((await (await store.findRecord('note', 1)).subject).title, 'Mow');
  });

  test("filters by a nested path's segments, and seeds inherited fixtures once", async () => {
    const { store } = setUp({
      adapters: { task: MemoryAdapter.extend({ fixtures, path: 'projects/:project/tasks' }) },
    });

    assert.equal(titles(await store.findAll('task', { adapterOptions: { project: 2 } })), 'File');
  });

  test("saves the records that the app's serializer embeds", async () => {
    const project = RESTSerializer.extend(EmbeddedRecordsMixin, { attrs: { tasks: { embedded: 'always' } } });
    const { store, backend } = setUp({ serializers: { project } });
    const task = store.createRecord('task', { title: 'Inside' });

    await store.createRecord('project', { tasks: [task] }).save();

    assert.deepEqual([task.id, task.isNew, backend.records('task').at(-1).project], ['5', false, '3']);
  });

  test('a bundle that does not import it holds none of it', async () => {
    const bundle = async (names) => {
      const resolveDir = fileURLToPath(new URL('../../../dist/core', import.meta.url));
      const stdin = { contents: `export { ${names} } from './index.js';`, resolveDir };
      return (await build({ stdin, bundle: true, write: false, format: 'esm' })).outputFiles[0].text;
    };

    assert.match(await bundle('Store, MemoryAdapter'), /MemoryBackend/);
    assert.doesNotMatch(await bundle('Store'), /core\/\w+\/(memory|django|active-model)/);
  });
});

describe('MemoryBackend', () => {
  test('fail refuses the next matching request, and changes nothing', async () => {
    const { store, backend } = setUp();
    backend.fail({ requestType: 'updateRecord', errors: { title: 'is taken', base: ['No.'] } });
    const task = await store.findRecord('task', 1);
    task.title = 'Taken';

    await assert.rejects(task.save(), { name: 'InvalidError', status: 422 });
    assert.deepEqual(Array.from(task.errors.messages), ['is taken', 'No.']);
    assert.equal(backend.records('task')[0].title, 'Paint');

    await task.save();
    assert.equal(backend.records('task')[0].title, 'Taken');
  });

  test('fail takes a status and a count', async () => {
    const { store, backend } = setUp();
    backend.fail({ modelName: 'task', id: 2, times: 2 });
    backend.fail({ modelName: 'tag', status: 403 });

    await store.findRecord('task', 3);
    await assert.rejects(store.findRecord('task', 2), { name: 'ServerError', status: 500 });
    await assert.rejects(store.findRecord('task', 2), { name: 'ServerError' });
    await assert.rejects(store.findAll('tag'), { name: 'ForbiddenError' });
    await store.findRecord('task', 2);
  });

  test('fail with a status of 0 gives no answer', async () => {
    const { store, backend } = setUp();
    const task = await store.findRecord('task', 1);
    backend.fail({ status: 0 });

    await assert.rejects(Object.assign(task, { title: 'Sand' }).save(), { name: 'NetworkError', status: 0 });
    assert.deepEqual([task.hasDirtyAttributes, backend.records('task')[0].title], [true, 'Paint']);
  });

  test('a next page is asked for in the terms of the first', async () => {
    const { store, backend } = setUp();
    await (await store.query('task', { search: 'a', page: { size: 3 } })).loadNextPage();
    assert.deepEqual(backend.requests[1].query, { search: 'a', page: { size: 3, number: 2 } });
  });

  test("a handler pages by the app's own parameters, with meta", async () => {
    const queryForNextPage = (query, { meta }) => (query.skip + 3 < meta.total ? { skip: query.skip + 3 } : null);
    const { store, backend } = setUp({ adapters: { task: MemoryAdapter.extend({ fixtures, queryForNextPage }) } });
    backend.handle({ requestType: 'query' }, ({ query: { skip } }) => ({
      records: backend.records('task').slice(skip, skip + 3),
      meta: { total: 4 },
    }));
    const tasks = await (await store.query('task', { skip: 0 })).loadNextPage();
    assert.deepEqual([titles(tasks), tasks.hasNextPage], ['Paint,Mow,File,Rest', false]);
  });

  test('delay and pause hold only the requests that they match', async (t) => {
    const { store, backend } = setUp();
    const answered = [];
    const find = (modelName) => store.findAll(modelName).then(() => answered.push(modelName));
    t.mock.timers.enable({ apis: ['setTimeout'] });
    backend.delay(500, { modelName: 'tag' });
    backend.pause({ modelName: 'task' });

    const [paused, delayed] = [find('task'), find('tag')];
    await find('project');
    await new Promise(setImmediate);
    assert.deepEqual(answered, ['project']);
    t.mock.timers.tick(500);
    await delayed;
    backend.resume();
    await paused;

    assert.deepEqual(answered, ['project', 'tag', 'task']);
  });

  test('handle answers a query or an action', async () => {
    const { store, backend } = setUp();
    backend.handle({ requestType: 'query' }, ({ query }) =>
      backend.records('task').filter(({ title }) => title.includes(query.search)),
    );
    backend.handle({ action: 'finish' }, ({ data }) => ({ isDone: data.really }));

    const [task] = await store.query('task', { search: 'il' });
    await store.invoke(task, 'finish', { data: { really: true }, returns: 'record' });

    assert.deepEqual([task.title, task.isDone], ['File', true]);
    assert.deepEqual(await store.invoke('task', 'finish', { data: { really: 1 } }), { isDone: 1 });
    await assert.rejects(store.invoke(task, 'other'), /backend.handle\({ action: 'other' }/);
  });

  test('requests lists what was asked', async () => {
    const { store, backend } = setUp();

    await store.query('tag', { name: 'diy' });
    await (await store.createRecord('project', { name: 'New' }).save()).destroyRecord();

    assert.deepEqual(backend.requests, [
      { requestType: 'query', modelName: 'tag', query: { name: 'diy' } },
      { requestType: 'createRecord', modelName: 'project', data: { name: 'New' } },
      { requestType: 'deleteRecord', modelName: 'project', id: '3' },
    ]);
  });

  test('a mistake is named', async () => {
    const { store, backend } = setUp();

    assert.throws(() => backend.seed('task'), /by model name, not a string/);
    assert.throws(() => backend.seed({ tsak: [{}] }), /No model was found for 'tsak'/);
    assert.throws(() => backend.seed({ task: [{ titel: '' }] }), /no field named 'titel'/);
    assert.throws(() => backend.seed({ task: [{ tags: 1 }] }), /task.tags takes a list/);
    assert.throws(() => backend.fail({ type: 'task' }), /not by 'type'/);
    assert.throws(() => backend.fail({ requestType: 'POST' }), /'POST' is not a request type/);
    assert.throws(() => backend.fail({ status: 200 }), /400 or more/);
    await assert.rejects(store.createRecord('tag', { id: '1' }).save(), { name: 'ConflictError' });
  });
});
