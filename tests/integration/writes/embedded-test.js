import { Draft } from 'ember-larder/draft';
import JSONSerializer from 'ember-larder/serializer/json';
import { EmbeddedRecordsMixin } from 'ember-larder/serializer/rest';
import { module, test } from 'qunit';
import { rejection } from '../support/async';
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

module('writes: embedded', (hooks) => {
  setupApp(hooks);

  module('a draft deletes an embedded child that is new in the store', () => {
    test('the save succeeds, and the child is gone', async (assert) => {
      const { store, server, load } = startTracker(embedding);
      const project = load('project', HOME);
      store.createRecord('task', { title: 'Mow', project });
      server.on('PUT /projects/1', ({ body }) => ({ ...body, id: 1 }));
      const draft = new Draft(store);
      draft.edit(project).tasks[2].deleteRecord();

      assert.strictEqual(
        await draft.save().then(
          () => 'saved',
          ({ message }) => message,
        ),
        'saved',
      );
      assert.deepEqual([titles(project.tasks), draft.hasChanges], [['Paint', 'Sweep'], false]);
    });
  });

  module('a new embedded child whose save is answered with no body', () => {
    test('after a reload it is there once, and is not created again', async (assert) => {
      const { store, server, load } = startTracker(embedding);
      const project = load('project', HOME);
      server.on('PUT /projects/1', respond(204));
      server.on('GET /projects/1', { ...HOME, tasks: [...HOME.tasks, { id: 3, title: 'Mow' }] });
      store.createRecord('task', { title: 'Mow', project });
      await project.save();
      await project.reload();
      assert.deepEqual(titles(project.tasks), ['Paint', 'Sweep', 'Mow']);

      await project.save();
      assert.deepEqual(titles(server.requests.at(-1).body.tasks), ['Paint', 'Sweep', 'Mow']);
    });
  });

  module('a deleted embedded child that a save of its owner has left out', () => {
    test('is not left for the draft to delete again', async (assert) => {
      const { store, server, load } = startTracker(embedding);
      server.on('PUT /projects/1', ({ body }) => ({ ...body, id: 1 }));
      const draft = new Draft(store);
      const copy = draft.edit(load('project', HOME));
      copy.tasks[1].deleteRecord();
      await copy.save();
      await draft.save().catch(() => {});

      assert.deepEqual([server.log, draft.hasChanges], [['PUT /projects/1'], false]);
    });
  });

  module('an embedded child that moves to another owner', () => {
    test('stays with the first if the second is refused', async (assert) => {
      const { store, server, load } = startTracker(embedding);
      const home = load('project', HOME);
      const work = load('project', { id: 2, name: 'Work', tasks: [] });
      server.on('PUT /projects/1', ({ body }) => ({ ...body, id: 1 }));
      server.on('PUT /projects/2', respond(422, { errors: { name: ['is taken'] } }));
      const draft = new Draft(store);
      draft.edit(home).tasks[1].project = draft.edit(work);
      await rejection(draft.save());
      draft.rollback();

      assert.deepEqual(server.log, ['PUT /projects/2']);
      assert.deepEqual(titles(home.tasks), ['Paint', 'Sweep']);
    });
  });

  module('an embedded record that a draft takes out of its owner', () => {
    test('one that was added and removed again is not created', async (assert) => {
      const { store, server, load } = startTracker(embedding);
      const draft = new Draft(store);
      const copy = draft.edit(load('project', HOME));
      server.on('PUT /projects/1', ({ body }) => ({ ...body, id: 1 }));
      server.on('POST /tasks', ({ body }) => ({ ...body, id: 3 }));
      copy.name = 'House';
      draft.createRecord('task', { title: 'Mow', project: copy });
      copy.tasks.pop();
      await draft.save();

      assert.deepEqual(server.log, ['PUT /projects/1']);
    });

    test('one that was edited and then removed leaves nothing to save', async (assert) => {
      const { store, server, load } = startTracker(embedding);
      const draft = new Draft(store);
      const copy = draft.edit(load('project', HOME));
      server.on('PUT /projects/1', ({ body }) => ({ ...body, id: 1 }));
      copy.tasks[1].title = 'Sweep the yard';
      copy.tasks.pop();
      await draft.save();
      assert.false(draft.hasChanges);

      await draft.save().catch(() => {});
      assert.deepEqual(server.log, ['PUT /projects/1']);
    });
  });
});
