import Model, { attr } from 'ember-larder/model';
import JSONSerializer from 'ember-larder/serializer/json';
import { module, test } from 'qunit';
import { render, settled } from '@ember/test-helpers';
import { ids } from '../support/documents';
import { text } from '../support/dom';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

module('changes', (hooks) => {
  setupApp(hooks);

  test('hasChanges, changedRelationships and rollback cover both sides of a relationship', (assert) => {
    const { load } = startTracker();
    const [, task] = [1, 2, 3].map((id) => load('task', { id, title: 'Kept' }));
    const home = load('project', { id: 1, tasks: [1, 2, 3] });
    const work = load('project', { id: 2, tasks: [] });

    task.project = work;
    assert.deepEqual([task.hasChanges, task.hasDirtyAttributes, home.hasChanges], [true, false, true]);
    const [before, after] = task.changedRelationships().project;
    assert.true(before === home && after === work);

    task.title = 'Dropped';
    task.rollback();

    assert.deepEqual([task.title, ids(home.tasks), ids(work.tasks)], ['Kept', ['1', '2', '3'], []]);
    assert.deepEqual([task.hasChanges, home.hasChanges, work.hasChanges], [false, false, false]);
  });

  test('a save with an empty reply commits the relationships that it sent', async (assert) => {
    const { server, load } = startTracker();
    const project = load('project', { id: 1, tasks: [] });
    const task = load('task', { id: 1 });
    server.on('PUT /tasks/1', respond(204));

    task.project = project;
    await task.save();

    assert.deepEqual([task.hasChanges, project.hasChanges], [false, false]);
  });

  test('an edit inside a deep attribute renders, dirties and rolls back', async (assert) => {
    class User extends Model {
      @attr({ deep: true }) address;
    }
    const { load } = startTracker({ 'model:user': User });
    const user = load('user', { id: 1, address: { city: 'Oslo', lines: ['1 Main St'] } });
    await render(<template>{{user.address.city}} {{user.address.lines.length}} {{user.hasDirtyAttributes}}</template>);

    user.address.city = 'Lima';
    user.address.lines.push('Flat 2');
    await settled();
    assert.strictEqual(text(), 'Lima 2 true');

    user.rollbackAttributes();
    await settled();
    assert.strictEqual(text(), 'Oslo 1 false');
  });

  test('changedOnly sends just what changed in an update', async (assert) => {
    const { server, load } = startTracker({ 'serializer:task': JSONSerializer.extend({ changedOnly: true }) });
    const task = load('task', { id: 1, title: 'Same', priority: 1, project: null });
    server.on('PATCH /tasks/1', respond(204));

    task.priority = 2;
    await task.save();

    assert.deepEqual(server.log, ['PATCH /tasks/1'], 'a partial body is never a PUT');
    assert.deepEqual(server.requests[0].body, { priority: 2 });
  });

  test('versionKey keeps an older push from overwriting a newer one', (assert) => {
    class User extends Model {
      static versionKey = 'revision';
      @attr('string') name;
      @attr('number') revision;
    }
    const { load } = startTracker({ 'model:user': User });

    const user = load('user', { id: 1, name: 'Second', revision: 2 });
    load('user', { id: 1, name: 'First', revision: 1 });

    assert.strictEqual(user.name, 'Second');
  });

  test('a date-only attribute is that day in local time, and goes back unchanged', (assert) => {
    class User extends Model {
      @attr('date-only') bornOn;
    }
    const { load } = startTracker({ 'model:user': User });

    const user = load('user', { id: 1, bornOn: '2024-03-10' });

    assert.deepEqual([user.bornOn.getMonth(), user.bornOn.getDate(), user.bornOn.getHours()], [2, 10, 0]);
    assert.strictEqual(user.serialize().bornOn, '2024-03-10');
  });
});
