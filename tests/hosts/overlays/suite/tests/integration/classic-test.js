import EmberObject, { computed, get, observer, set } from '@ember/object';
import { filterBy, mapBy, sort } from '@ember/object/computed';
import { addObserver, removeObserver } from '@ember/object/observers';
import { render, settled } from '@ember/test-helpers';
import { hbs } from 'ember-cli-htmlbars';
import { module, test } from 'qunit';
import { setupRecords } from '../helpers/setup-records';

module('the classic object model', function (hooks) {
  setupRecords(hooks);

  test('array prototype extensions are on where the host asks for them', function (assert) {
    assert.strictEqual('pushObject' in [], new URLSearchParams(location.search).has('extendsArrays'));
  });

  test('@computed follows [] and @each of a sync hasMany', async function (assert) {
    const note = this.push('note', { id: 1, text: 'a' });
    this.project = this.push('project', { id: 1, notes: [1] });
    await render(hbs`{{this.project.noteCount}} {{this.project.digest}}`);
    assert.dom().hasText('1 a');

    note.text = 'b';
    await settled();
    assert.dom().hasText('1 b');

    this.project.notes.push(this.push('note', { id: 2, text: 'c' }));
    await settled();
    assert.dom().hasText('2 b; c');

    this.push('note', { id: 2, text: 'd' });
    await settled();
    assert.dom().hasText('2 b; d');
  });

  test('@computed follows async relationships as they load and change', async function (assert) {
    this.project = this.push('project', { id: 1, owner: 1, tasks: [1, 2] });
    await render(hbs`{{this.project.doneCount}} {{this.project.byline}}`);
    assert.dom().hasText('1 by Ada');

    this.store.peekRecord('task', 2).done = true;
    this.store.peekRecord('user', 1).name = 'Ada L.';
    await settled();
    assert.dom().hasText('2 by Ada L.');

    this.project.owner = null;
    await settled();
    assert.dom().hasText('2 by nobody');
  });

  test('array macros and state flags work as dependent keys', function (assert) {
    const board = EmberObject.extend({
      order: Object.freeze(['title']),
      sorted: sort('tasks', 'order'),
      titles: mapBy('sorted', 'title'),
      finished: filterBy('tasks', 'done'),
      edited: computed('tasks.@each.hasDirtyAttributes', function () {
        return this.tasks.filter((task) => task.hasDirtyAttributes).length;
      }),
    }).create({ tasks: this.store.peekAll('task') });
    const state = () => [[...board.titles].join(), board.finished.length, board.edited];
    assert.deepEqual(state(), ['', 0, 0]);

    this.push('task', { id: 1, title: 'b' });
    const task = this.push('task', { id: 2, title: 'a' });
    assert.deepEqual(state(), ['a,b', 0, 0]);

    task.setProperties({ title: 'c', done: true });
    assert.deepEqual(state(), ['b,c', 1, 1]);
  });

  test('observers see edits, pushes and changes of members', async function (assert) {
    const project = this.push('project', { id: 1, name: 'a', tasks: [] });
    const onName = () => assert.step(`name ${project.name}`);
    addObserver(project, 'name', onName);
    const watcher = EmberObject.extend({
      onTasks: observer('tasks.[]', () => assert.step('tasks')),
    }).create({ tasks: this.store.peekAll('task') });

    this.push('project', { id: 1, name: 'b' });
    await settled();
    project.name = 'c';
    await settled();
    this.push('task', { id: 1 });
    await settled();
    assert.verifySteps(['name b', 'name c', 'tasks']);

    removeObserver(project, 'name', onName);
    watcher.destroy();
  });

  test("Ember's get and set reach through an async belongsTo", async function (assert) {
    const project = this.push('project', { id: 1, owner: 1 });
    const owner = await project.owner;

    assert.strictEqual(get(project, 'owner.name'), 'Ada');
    set(project, 'owner.name', 'Ada L.');
    assert.deepEqual([...owner.changedAttributes().name], ['Ada', 'Ada L.']);
  });

  test('Model.extend takes a mixin, computed properties, an observer, a service and _super', async function (assert) {
    this.invoice = this.push('invoice', { id: 1, number: 'A1', net: 10 });
    await render(hbs`{{this.invoice.heading}} {{this.invoice.isLarge}}`);
    assert.dom().hasText('A1: 15 false');

    this.invoice.set('net', 100);
    await settled();
    assert.dom().hasText('A1: 150 true');
    assert.strictEqual(this.invoice.describe(), 'A1 costs 150 (en)');
    assert.deepEqual(this.invoice.history, [100]);
    assert.deepEqual({ ...this.invoice.serialize() }, { net: 100, number: 'A1' });
  });
});
