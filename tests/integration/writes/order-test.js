import JSONSerializer from 'ember-larder/serializer/json';
import { module, test } from 'qunit';
import { idle, rejection } from '../support/async';
import { ids } from '../support/documents';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

const sendingIds = {
  'serializer:project': class extends JSONSerializer {
    attrs = { tasks: { serialize: true } };
  },
};

async function setupAction() {
  const app = startTracker();
  const task = app.load('task', { id: 1, title: 'Paint' });
  const action = app.server.hold('POST /tasks/1/archive');
  const invoking = app.store.invoke(task, 'archive', { returns: 'record' }).catch(() => {});
  await action.arrived;
  return { ...app, task, answer: () => (action.release({ id: 1, title: 'Paint' }), invoking) };
}

module('writes: order', (hooks) => {
  setupApp(hooks);

  module('a list is saved while a member is being created', () => {
    test('the member is in it on the server, or is still an edit', async (assert) => {
      const { store, server, load } = startTracker(sendingIds);
      const project = load('project', { id: 1, name: 'Home', tasks: [] });
      let members = [];
      server.on('POST /tasks', ({ body }) => (members.push('3'), { ...body, id: 3 }));
      server.on('PUT /projects/1', ({ body }) => ({ ...body, id: 1, tasks: (members = body.tasks ?? members) }));
      const mow = store.createRecord('task', { title: 'Mow', project });
      await Promise.all([mow.save(), project.save()]);

      assert.deepEqual(ids(project.tasks), ['3']);
      assert.true(members.includes('3') || !!project.hasChanges, `The server has [${members}]`);
    });
  });

  module('a delete that the server has refused', () => {
    test("a child's save does not take it from its parent", async (assert) => {
      const { server, load } = startTracker();
      const task = load('task', { id: 1, title: 'Paint' });
      const project = load('project', { id: 1, name: 'Home', tasks: [1] });
      server.on('DELETE /projects/1', respond(403));
      server.on('PUT /tasks/1', ({ body }) => ({ ...body, id: 1 }));
      await rejection(project.destroyRecord());
      task.title = 'Paint twice';
      await task.save();
      project.rollbackAttributes();

      assert.notStrictEqual(server.requests[1].body.project, null);
      assert.deepEqual(ids(project.tasks), ['1']);
    });
  });

  module('signing out', () => {
    test("a save that was waiting does not go with the next user's token", async (assert) => {
      const { store, server, load } = startTracker();
      const task = load('task', { id: 1, done: false });
      const first = server.hold('PUT /tasks/1');
      server.on('PUT /tasks/1', respond(204));
      const saves = Promise.allSettled([true, false].map((done) => Object.assign(task, { done }).save()));
      await first.arrived;
      store.unloadAll();
      first.release(respond(204));

      assert.deepEqual([(await saves)[1].status, server.log], ['rejected', ['PUT /tasks/1']]);
    });
  });

  module("a slow action's answer", () => {
    test('does not bring back a record that was deleted meanwhile', async (assert) => {
      const { store, answer } = await setupAction();
      store.pushDeletion('task', '1');
      await answer();

      assert.strictEqual(store.peekRecord('task', '1'), null);
    });

    test('does not undo a later save', async (assert) => {
      const { server, task, answer } = await setupAction();
      server.on('PUT /tasks/1', respond(204));
      task.title = 'Paint twice';
      const saving = task.save();
      await idle();
      await Promise.all([answer(), saving]);

      assert.strictEqual(task.title, 'Paint twice');
    });
  });
});
