import { module, test } from 'qunit';
import { render } from '@ember/test-helpers';
import { ids } from '../support/documents';
import { shown } from '../support/dom';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

module('live queries', (hooks) => {
  setupApp(hooks);

  test('a rendered live query follows pushes, edits, rollbacks and deletes', async (assert) => {
    const { store, load } = startTracker();
    const [a, b] = [
      ['A', 1],
      ['B', 2],
      ['C', 3],
    ].map(([title, priority]) => load('task', { id: title, title, priority, done: false }));
    const open = store.live('task', { where: { done: false }, sortBy: ['-priority', 'title'], limit: 2 });
    await render(<template>{{#each open as |task|}}{{task.title}}{{/each}}</template>);
    assert.strictEqual(await shown(), 'CB');

    a.priority = 9;
    assert.strictEqual(await shown(), 'AC');
    load('task', { id: 'C', done: true });
    assert.strictEqual(await shown(), 'AB');
    a.rollbackAttributes();
    assert.strictEqual(await shown(), 'BA');
    b.deleteRecord();
    assert.strictEqual(await shown(), 'A');
  });

  test('where takes a related record, or a test of the value', (assert) => {
    const { store, load } = startTracker();
    const project = load('project', { id: 1 });
    const urgent = store.live('task', { where: { project, priority: (priority) => priority > 5 } });

    const task = load('task', { id: 1, priority: 9 });
    load('task', { id: 2, priority: 1, project: 1 });
    assert.deepEqual(ids(urgent), []);

    project.tasks.push(task);
    assert.deepEqual(ids(urgent), ['1']);
  });

  test('saved: true leaves out records that were never saved', async (assert) => {
    const { store, server } = startTracker();
    const saved = store.live('task', { saved: true });
    const task = store.createRecord('task');
    assert.deepEqual(ids(saved), []);

    server.on('POST /tasks', { id: 1 });
    await task.save();
    assert.deepEqual(ids(saved), ['1']);
  });
});
