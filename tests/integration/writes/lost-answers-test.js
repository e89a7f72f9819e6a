import { Draft } from 'ember-larder/draft';
import { module, test } from 'qunit';
import { rejection } from '../support/async';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

const networkFailure = () => Promise.reject(new TypeError('Failed to fetch'));

module('writes: lost answers', (hooks) => {
  setupApp(hooks);

  module('a delete that the server did, but whose answer was lost', () => {
    test('a second save of the draft finishes the rest', async (assert) => {
      const { store, server, load } = startTracker();
      load('task', { id: 1, title: 'Paint' });
      const draft = new Draft(store);
      const copy = draft.edit(load('project', { id: 1, name: 'Home', tasks: [1] }));
      server.on('DELETE /tasks/1', networkFailure);
      server.on('DELETE /projects/1', respond(204));
      copy.tasks[0].deleteRecord();
      copy.deleteRecord();
      await rejection(draft.save());
      server.on('DELETE /tasks/1', respond(404));
      await draft.save().catch(() => {});

      assert.deepEqual([server.log.at(-1), draft.hasChanges], ['DELETE /projects/1', false]);
    });
  });

  module('a save that the server took, but whose answer was lost', () => {
    test('to put the old value back and save sends it', async (assert) => {
      const { store, server, load } = startTracker();
      const row = { id: 1, name: 'Home' };
      const draft = new Draft(store);
      const copy = draft.edit(load('project', { ...row }));
      server.on('PUT /projects/1', ({ body }) => (Object.assign(row, body), networkFailure()));
      copy.name = 'House';
      await rejection(draft.save());
      server.on('PUT /projects/1', ({ body }) => Object.assign(row, body));
      copy.name = 'Home';
      await draft.save();

      assert.strictEqual(row.name, 'Home');
    });
  });
});
