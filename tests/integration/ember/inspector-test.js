import DataAdapter from '@ember/debug/data-adapter';
import { run } from '@ember/runloop';
import { settled } from '@ember/test-helpers';
import { setupTest } from 'ember-qunit';
import { module, test } from 'qunit';
import { push } from '../support/documents';

// These call what the Inspector's Data tab calls, in the demo app.
module("the Inspector's data adapter", (hooks) => {
  setupTest(hooks);

  hooks.beforeEach(function () {
    this.store = this.owner.lookup('service:store');
    this.adapter = this.owner.lookup('data-adapter:main');
  });

  /** Ember's data adapter looks for changes at the end of a run loop. */
  const change = (edit) => (run(edit), settled());

  test('it lists the models with their columns, and follows their counts', async function (assert) {
    const types = {};
    const note = (list) => list.forEach((type) => (types[type.name] = type));
    push(this.store, 'task', '1');

    const release = this.adapter.watchModelTypes(note, note);

    assert.true(this.adapter instanceof DataAdapter);
    assert.deepEqual(
      types.task.columns.map(({ desc }) => desc),
      ['Id', 'Title', 'Due on', 'Done'],
    );
    assert.strictEqual(types.task.count, 1);

    await change(() => push(this.store, 'task', '2'));
    assert.strictEqual(types.task.count, 2);

    await change(() => push(this.store, 'user', '1'));
    assert.strictEqual(types.user?.count, 1, 'a model that is first used while the tab is open');
    release();
  });

  test('it reports records as they are added, edited and removed', async function (assert) {
    const events = [];
    const note = (event) => (rows) =>
      events.push(...rows.map(({ columnValues, color }) => `${event} ${columnValues.name} ${color}`));
    const home = push(this.store, 'project', '1', { name: 'Home' });
    const release = this.adapter.watchRecords('project', note('added'), note('updated'), note('removed'));

    await change(() => (home.name = 'House'));
    await change(() => this.store.createRecord('project', { name: 'Work' }));
    await change(() => home.rollback());
    await change(() => home.unloadRecord());
    release();
    await change(() => push(this.store, 'project', '2', { name: 'Unwatched' }));

    assert.deepEqual(events, [
      'added Home black',
      'updated House blue',
      'added Work green',
      'updated Home black',
      'removed Home black',
    ]);
  });

  test('each record matches one of its filters, and can be searched for', function (assert) {
    const [clean, edited] = ['1', '2'].map((id) => push(this.store, 'project', id, { name: 'Home' }));
    edited.name = 'House';
    const filtersOf = (record) =>
      this.adapter
        .getFilters()
        .filter(({ name }) => this.adapter.getRecordFilterValues(record)[name])
        .map(({ desc }) => desc);

    assert.deepEqual([this.store.createRecord('project'), edited, clean].map(filtersOf), [
      ['New'],
      ['Modified'],
      ['Clean'],
    ]);
    assert.deepEqual([...this.adapter.getRecordKeywords(edited)], ['2', 'House']);
  });
});
