// Answers to writes that the real servers of tests/backends do not give.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import * as larder from '../../../dist/core/index.js';
import { saveAll } from '../../../dist/save-all/index.js';
import { reply } from '../wire/serve.js';
import { ids, rejection, tracker } from '../wire/tracker.js';

const { ActiveModelSerializer, attr, belongsTo, EmbeddedRecordsMixin, JSONSerializer, Model } = larder;
const JSON_API = { Adapter: larder.JSONAPIAdapter, Serializer: larder.JSONAPISerializer };
const RAILS = {
  Adapter: larder.ActiveModelAdapter,
  Serializer: ActiveModelSerializer,
  serializers: { project: ActiveModelSerializer.extend({ attrs: { tasks: { serialize: 'nested' } } }) },
};
const refusal = (pointer) => reply(422, { errors: [{ detail: 'bad', source: { pointer } }] });
const invalid = (records) => records.map(({ errors }) => errors.has('title'));

describe("a child's error", () => {
  for (const [order, index] of [
    ['the children that were sent', 0],
    ['the whole list, as Rails 7.2 may', 2],
  ]) {
    test(`has an index that counts ${order}`, async (t) => {
      const { server, load } = await tracker(t, RAILS);
      const tasks = [1, 2, 3].map((id) => load('task', { id, title: 'Paint' }));
      server.on('PUT /projects/1', reply(422, { errors: { [`tasks[${index}].title`]: ['is blank'] } }));
      const project = load('project', { id: 1, task_ids: [1, 2, 3] });
      tasks[2].title = '';
      await rejection(project.save());
      assert.deepEqual(invalid(tasks), [false, false, true]);
    });
  }

  const EMBEDDED = {
    'a pointer through the relationship': refusal('/data/relationships/tasks/data/1/attributes/title'),
    'a pointer through an attribute': refusal('/data/attributes/tasks/1/title'),
    'drf-standardized-errors': reply(422, { errors: [{ attr: 'tasks.1.title', detail: 'bad' }] }),
    "Django's object of indexes": reply(422, { tasks: { 1: { title: ['bad'] } } }),
  };
  for (const [shape, answer] of Object.entries(EMBEDDED)) {
    test(`reaches an embedded child by ${shape}`, async (t) => {
      const project = JSONSerializer.extend(EmbeddedRecordsMixin, { attrs: { tasks: { embedded: 'always' } } });
      const { server, load } = await tracker(t, { serializers: { project } });
      server.on('PUT /projects/1', answer);
      const owner = load('project', { id: 1, tasks: [{ id: 1 }, { id: 2 }] });
      await rejection(owner.save());
      assert.deepEqual(invalid(owner.tasks), [false, true]);
    });
  }

  for (const operation of ['/atomic:operations/1', '/atomic:operations[1]']) {
    test(`reaches the record of ${operation}`, async (t) => {
      const { store, server } = await tracker(t, JSON_API);
      server.on('POST /operations', refusal(`${operation}/data/attributes/title`));
      const project = store.createRecord('project');
      const task = store.createRecord('task', { project });
      await rejection(saveAll([project], { include: 'tasks', atomic: true }));
      assert.deepEqual([project.isValid, task.errors.has('title')], [true, true]);
    });
  }
});

describe('new nested children of a subclass', () => {
  const task = Model.extend({
    title: attr('string'),
    project: belongsTo('project', { async: false, inverse: 'tasks' }),
  });
  const rows = [
    { id: 1, type: 'Chore', title: 'Old' },
    { id: 2, type: null, title: 'Mow' },
    { id: 3, type: 'Chore', title: 'Sweep' },
  ];
  const ANSWERS = {
    'bare ids': { project: { id: 1, task_ids: [1, 2, 3] } },
    'sideloaded records': { project: { id: 1, task_ids: [3, 2, 1] }, tasks: rows },
    'nested records': { project: { id: 1, tasks: rows.toReversed() } },
  };
  for (const [form, answer] of Object.entries(ANSWERS)) {
    test(`find their ids among ${form}`, async (t) => {
      const { store, server, load } = await tracker(t, { ...RAILS, models: { task, chore: task.extend() } });
      server.on('PUT /projects/1', answer);
      const old = load('chore', rows[0]);
      const project = load('project', { id: 1, task_ids: [1] });
      const mow = store.createRecord('task', { title: 'Mow', project });
      const sweep = store.createRecord('chore', { title: 'Sweep', project });
      await project.save();

      assert.deepEqual(ids([old, mow, sweep]), ['1', '2', '3']);
      assert.deepEqual(
        [old, mow, sweep].map((record) => project.tasks.includes(record)),
        [true, true, true],
      );
      assert.deepEqual([project.tasks.length, project.hasChanges, sweep.hasChanges], [3, false, false]);
    });
  }
});

for (const [change, method] of Object.entries({ add: 'POST', remove: 'DELETE' })) {
  describe(`the answer to a reference's ${change}`, () => {
    async function answering(t, answer) {
      const { store, server } = await tracker(t, JSON_API);
      server.on(`${method} /tasks/1/relationships/watchers`, answer);
      const data = ['1', '2', '3'].map((id) => ({ type: 'user', id }));
      const users = store.push({ data });
      const task = store.push({ data: { type: 'task', id: '1', relationships: { watchers: { data: [data[0]] } } } });
      return { task, changing: task.hasMany('watchers')[change]([users[change === 'add' ? 1 : 0]]) };
    }

    test('is applied if it is linkage', async (t) => {
      const { task, changing } = await answering(t, { data: [{ type: 'users', id: '3' }] });
      await changing;
      assert.deepEqual([ids(task.watchers), task.hasChanges], [['3'], false]);
    });

    test('is a failure if it has errors, even with a 200', async (t) => {
      const { task, changing } = await answering(t, { errors: [{ detail: 'No' }] });
      assert.equal((await rejection(changing)).errors[0].detail, 'No');
      assert.deepEqual(ids(task.watchers), ['1']);
    });
  });
}
