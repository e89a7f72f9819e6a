import { Draft } from 'ember-larder/draft';
import { attr } from 'ember-larder/model';
import JSONSerializer from 'ember-larder/serializer/json';
import { module, test } from 'qunit';
import { rejection } from '../support/async';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { startTracker, Task } from '../support/tracker';

function setupLocked(modules) {
  class Locked extends Task {
    static versionKey = 'version';
    @attr('number') version;
  }
  const app = startTracker({ 'model:task': Locked, ...modules });
  const row = { id: 1, title: 'Paint', priority: 1, version: 3 };
  const update = ({ body }) =>
    body.version === row.version ? Object.assign(row, body, { version: row.version + 1 }) : respond(409);
  for (const method of ['PUT', 'PATCH']) app.server.on(`${method} /tasks/1`, update);
  const elsewhere = (values) => app.load('task', { ...Object.assign(row, values, { version: row.version + 1 }) });
  return { ...app, row, elsewhere, task: app.load('task', { ...row }) };
}

const versioned = {
  'model:task': class extends Task {
    @attr('number') lockVersion;
  },
};

module('writes: locks', (hooks) => {
  setupApp(hooks);

  module('a lock', () => {
    test('is sent by a changed-only update', async (assert) => {
      const { row, task } = setupLocked({ 'serializer:task': JSONSerializer.extend({ changedOnly: true }) });
      task.title = 'Mine';
      await task.save();

      assert.strictEqual(row.title, 'Mine');
    });

    test('moves on with news of other fields', async (assert) => {
      const { store, row, task, elsewhere } = setupLocked();
      const draft = new Draft(store);
      draft.edit(task).title = 'Mine';
      elsewhere({ priority: 9 });
      await draft.save();

      assert.deepEqual([row.title, row.priority], ['Mine', 9]);
    });

    test('is not passed by news of the same field, until the server has refused once', async (assert) => {
      const { store, row, task, elsewhere } = setupLocked();
      const draft = new Draft(store);
      draft.edit(task).title = 'Mine';
      elsewhere({ title: 'Theirs' });
      await rejection(draft.save());
      assert.strictEqual(row.title, 'Theirs');

      await draft.save();
      assert.strictEqual(row.title, 'Mine');
    });

    test('is passed once the user has settled the conflict', async (assert) => {
      const { store, row, task, elsewhere } = setupLocked();
      const draft = new Draft(store);
      draft.edit(task).title = 'Mine';
      elsewhere({ title: 'Theirs' });
      draft.resolve(draft.conflicts[0], 'Mine');
      assert.deepEqual(draft.conflicts, []);

      await draft.save();
      assert.strictEqual(row.title, 'Mine');
    });

    test("holds for a record's own edit too", async (assert) => {
      const { row, task, elsewhere } = setupLocked();
      task.title = 'Mine';
      elsewhere({ title: 'Theirs' });
      await rejection(task.save());

      assert.deepEqual([row.title, task.title], ['Theirs', 'Mine']);
    });
  });

  module('a lock version', () => {
    test('a second click does not write over the change that refused the first', async (assert) => {
      const { server, load } = startTracker(versioned);
      const task = load('task', { id: 1, title: 'Paint', lockVersion: 1 });
      const row = { id: 1, title: 'Paint it red', lockVersion: 2 };
      const first = server.hold('PUT /tasks/1');
      server.on('PUT /tasks/1', ({ body }) =>
        body.lockVersion === row.lockVersion ? Object.assign(row, body, { lockVersion: 3 }) : respond(409),
      );
      task.title = 'Paint it blue';
      const saves = Promise.allSettled([task.save(), task.save()]);
      await first.arrived;
      load('task', { ...row });
      first.release(respond(409));
      await saves;

      assert.strictEqual(row.title, 'Paint it red');
    });
  });
});
