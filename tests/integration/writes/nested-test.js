import { Draft } from 'ember-larder/draft';
import ActiveModelSerializer from 'ember-larder/serializer/active-model';
import { EmbeddedRecordsMixin } from 'ember-larder/serializer/rest';
import { module, test } from 'qunit';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

const nesting = {
  'serializer:application': ActiveModelSerializer,
  'serializer:project': class extends ActiveModelSerializer.extend(EmbeddedRecordsMixin) {
    attrs = { tasks: { serialize: 'nested', deserialize: 'records' } };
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

module('writes: nested', (hooks) => {
  setupApp(hooks);

  module('a draft over a move that the store has not saved', () => {
    test('does not nest a child that the server has under another owner', async (assert) => {
      const { store, server, load } = startTracker(nesting);
      const home = load('project', HOME);
      load('project', { id: 2, name: 'Work', tasks: [{ id: 3, title: 'Call' }] }).tasks[0].project = home;
      for (const route of ['PUT /projects/1', 'PUT /projects/2', 'PUT /tasks/3']) server.on(route, respond(204));
      const draft = new Draft(store);
      draft.edit(home).name = 'House';
      await draft.save();

      assert.deepEqual(
        server.requests.find(({ url }) => url === '/projects/1').body.project.tasks_attributes,
        undefined,
      );
    });
  });

  module('a socket tells of a new nested child before the save is answered', () => {
    test('the record that the app created stays, with its later edit', async (assert) => {
      const { store, server, load } = startTracker(nesting);
      const project = load('project', HOME);
      const put = server.hold('PUT /projects/1');
      const mow = store.createRecord('task', { title: 'Mow', project });
      const saving = project.save();
      await put.arrived;
      mow.priority = 5;
      load('task', { id: 3, title: 'Mow', project_id: 1 });
      put.release({ project: { ...HOME, tasks: [...HOME.tasks, { id: 3, title: 'Mow' }] } });
      await saving;

      assert.deepEqual([mow.id, project.tasks[2] === mow, project.tasks[2].priority], ['3', true, 5]);
    });
  });
});
