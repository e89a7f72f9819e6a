import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  ActiveModelAdapter,
  ActiveModelSerializer,
  attr,
  belongsTo,
  hasMany,
  Model,
  RESTSerializer,
} from '../../../dist/core/index.js';
import { tracker } from '../wire/tracker.js';

function models(async = false) {
  const task = Model.extend({ title: attr('string'), project: belongsTo('project', { async, inverse: 'tasks' }) });
  const project = {
    tasks: hasMany('task', { async, inverse: 'project' }),
    next: belongsTo('task', { async, inverse: null }),
  };
  return { project, task, chore: task.extend() };
}
const rails = (t, async) =>
  tracker(t, { Adapter: ActiveModelAdapter, Serializer: ActiveModelSerializer, models: models(async) });

const PROJECT = { id: 1, task_ids: [4, 5], next_id: 5 };
const TASKS = [
  { id: 4, type: null, title: 'Mow' },
  { id: 5, type: 'Chore', title: 'Sweep' },
];
const names = (records) => records.map((record) => `${record.constructor.modelName} ${record.id}`);

const ORDERS = {
  'in the same payload': [{ projects: [PROJECT], tasks: TASKS }],
  before: [{ tasks: TASKS }, { projects: [PROJECT] }],
  after: [{ projects: [PROJECT] }, { tasks: TASKS }],
  'under its own key': [{ projects: [PROJECT], tasks: [TASKS[0]], chores: [TASKS[1]] }],
  'and the ids come again': [{ projects: [PROJECT], tasks: TASKS }, { projects: [PROJECT] }],
};
for (const [order, payloads] of Object.entries(ORDERS)) {
  test(`a bare id finds a subclass's record that arrives ${order}`, async (t) => {
    const { store } = await rails(t);
    for (const payload of payloads) store.pushPayload(payload);
    const project = store.peekRecord('project', 1);

    assert.deepEqual(names([...project.tasks, project.next]), ['task 4', 'chore 5', 'chore 5']);
    assert.deepEqual([project.next.project, project.hasChanges], [project, false]);
  });
}

test('an async relationship fetches such a record once', async (t) => {
  const { store, server } = await rails(t, true);
  server.on('GET /tasks/5', { task: TASKS[1] });
  for (let round = 0; round < 2; round++) {
    store.pushPayload({ projects: [{ id: 1, task_ids: [5] }] });
    assert.deepEqual(names(await store.peekRecord('project', 1).tasks), ['chore 5']);
  }
  assert.equal(server.requests.length, 1);
});

test('a subclass with ids of its own is not taken for its base', async (t) => {
  const { store, server } = await tracker(t, { Serializer: RESTSerializer, models: models(true) });
  server.on('GET /tasks/5', { task: { id: 5 } });
  store.pushPayload({ projects: [{ id: 1, tasks: [5] }], chores: [{ id: 5 }] });
  assert.deepEqual(names(await store.peekRecord('project', 1).tasks), ['task 5']);
});

test("invalidate reaches a model's subclasses", async (t) => {
  const { store, server } = await tracker(t, { models: models(), adapter: { staleAfter: 60_000 } });
  server.on('GET /chores', []);
  await store.query('chore', {});
  store.invalidate('task');
  await store.query('chore', {});
  assert.equal(server.requests.length, 2);
});
