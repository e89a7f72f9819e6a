import RESTAdapter from 'ember-larder/adapter/rest';
import RESTSerializer, { EmbeddedRecordsMixin } from 'ember-larder/serializer/rest';
import { module, test } from 'qunit';
import { rejection } from '../support/async';
import { ids } from '../support/documents';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

module('identity', (hooks) => {
  setupApp(hooks);

  test('a find by alias or slug gives the real record and leaves no ghost', async (assert) => {
    const { store, server, load } = startTracker();
    const known = load('user', { id: 42, name: 'Ada' });
    server.on('GET /users/me', { id: 42, name: 'Ada L.' });

    assert.strictEqual(await store.findRecord('user', 'me'), known);
    assert.strictEqual(known.name, 'Ada L.');
    assert.deepEqual(ids(store.peekAll('user')), ['42']);
  });

  test('the id of a destroyed record can be used again', async (assert) => {
    const { store, server, load } = startTracker();
    server.on('DELETE /users/red', respond(204));
    await load('user', { id: 'red' }).destroyRecord();

    assert.strictEqual(store.createRecord('user', { id: 'red', name: 'Again' }).name, 'Again');
  });

  test('new embedded children take their ids from the reply and are not doubled', async (assert) => {
    const Serializer = RESTSerializer.extend(EmbeddedRecordsMixin, { attrs: { tasks: { embedded: 'always' } } });
    const { store, server } = startTracker({ 'serializer:project': Serializer });
    const project = store.createRecord('project', { name: 'Move' });
    const tasks = ['Pack', 'Drive'].map((title) => store.createRecord('task', { title, project }));
    server.on('POST /projects', {
      project: {
        id: 1,
        tasks: [
          { id: 11, title: 'Pack' },
          { id: 12, title: 'Drive' },
        ],
      },
    });

    await project.save();

    assert.deepEqual(ids(project.tasks), ['11', '12']);
    assert.deepEqual(
      tasks.map((task) => [task.id, task.isNew]),
      [
        ['11', false],
        ['12', false],
      ],
    );
  });

  test('a batch reply that omits one record fails only that find', async (assert) => {
    const Adapter = RESTAdapter.extend({ coalesceFindRequests: true });
    const { store, server } = startTracker({ 'adapter:application': Adapter });
    server.on('GET /tasks', [{ id: 1 }, { id: 3 }]);

    const [one, two, three] = ['1', '2', '3'].map((id) => store.findRecord('task', id));

    assert.true((await rejection(two)) instanceof Error);
    assert.deepEqual(ids([await one, await three]), ['1', '3']);
    assert.strictEqual(store.peekRecord('task', '2'), null);
  });
});
