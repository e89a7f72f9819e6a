import { Draft } from 'ember-larder/draft';
import JSONSerializer from 'ember-larder/serializer/json';
import { EmbeddedRecordsMixin } from 'ember-larder/serializer/rest';
import { module, test } from 'qunit';
import { idle, rejection } from '../support/async';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

const embedding = {
  'serializer:project': class extends JSONSerializer.extend(EmbeddedRecordsMixin) {
    attrs = { tasks: { embedded: 'always' } };
  },
};

const HOME = {
  id: 1,
  name: 'Home',
  tasks: [
    { id: 1, title: 'Paint' },
    { id: 2, title: 'Sweep' },
  ],
};

const titles = (tasks) => tasks.map(({ title }) => title);

module('writes: reused ids', (hooks) => {
  setupApp(hooks);

  module('a record that someone else has deleted', () => {
    test('a draft of it says so, keeps the input, and saves no orphan', async (assert) => {
      const { store, server, load } = startTracker();
      server.on('POST /tasks', ({ body }) => ({ ...body, id: 9 }));
      const draft = new Draft(store);
      const copy = draft.edit(load('project', { id: 1, name: 'Home', tasks: [] }));
      copy.name = 'House';
      draft.createRecord('task', { title: 'Mow', project: copy });
      store.pushDeletion('project', '1');

      assert.deepEqual(
        draft.conflicts.map(({ record, field }) => [record === copy, field]),
        [[true, null]],
      );
      await rejection(draft.save());
      assert.deepEqual([server.log, copy.name], [[], 'House']);
    });

    test('to delete it again does not delete the record that has taken its id', async (assert) => {
      const { store, server, load } = startTracker();
      const rows = new Map();
      server.on('POST /tasks', ({ body }) => rows.set(2, { ...body, id: 2 }).get(2));
      server.on('DELETE /tasks/2', () => idle().then(() => respond(rows.delete(2) ? 204 : 404)));
      const draft = new Draft(store);
      draft.createRecord('task', { title: 'Mow' });
      draft.edit(load('task', { id: 2, title: 'Sweep' })).deleteRecord();
      await draft.save().catch(() => {});

      assert.deepEqual(
        [rows.get(2)?.title, store.peekRecord('task', '2')?.title, draft.hasChanges],
        ['Mow', 'Mow', false],
      );
    });
  });

  module('a server that gives a deleted id out again, as SQLite does', () => {
    test("the create's answer comes before the delete's", async (assert) => {
      const { store, server, load } = startTracker();
      const deletion = server.hold('DELETE /tasks/2');
      server.on('POST /tasks', ({ body }) => ({ ...body, id: 2 }));
      const destroying = load('task', { id: 2, title: 'Sweep' }).destroyRecord();
      await deletion.arrived;
      const mow = await store.createRecord('task', { title: 'Mow' }).save();
      deletion.release(respond(204));
      await destroying;

      assert.deepEqual([store.peekRecord('task', '2') === mow, mow.isDeleted, mow.title], [true, false, 'Mow']);
    });
  });

  module('one save deletes a child and creates one that gets its id', () => {
    test('the next save of the owner still has the new embedded child', async (assert) => {
      const { store, server, load } = startTracker(embedding);
      const project = load('project', HOME);
      server.on('PUT /projects/1', ({ body }) => ({
        ...body,
        id: 1,
        tasks: body.tasks.map((task) => ({ ...task, id: task.id ?? 2 })),
      }));
      project.tasks[1].deleteRecord();
      store.createRecord('task', { title: 'Mow', project });
      await project.save();
      project.name = 'House';
      await project.save();

      assert.deepEqual(titles(server.requests[1].body.tasks), ['Paint', 'Mow']);
    });
  });

  module('a create gets the id of a record that another user has deleted', () => {
    test('the new record takes nothing from the old one', async (assert) => {
      const { store, server, load } = startTracker();
      load('task', { id: 2, title: 'Sweep', priority: 9 }).title = 'Sweep the yard';
      server.on('POST /tasks', ({ body }) => ({ ...body, id: 2 }));
      const mow = store.createRecord('task', { title: 'Mow' });
      await mow.save();

      assert.deepEqual([mow.title, mow.hasDirtyAttributes], ['Mow', false]);
    });
  });
});
