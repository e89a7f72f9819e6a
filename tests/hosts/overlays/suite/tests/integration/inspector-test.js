import { settled } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { setupRecords } from '../helpers/setup-records';

// These make the calls that the Ember Inspector's Data tab makes.
module("the Inspector's data adapter", function (hooks) {
  setupRecords(hooks);

  hooks.beforeEach(function () {
    this.inspector = this.owner.resolveRegistration('data-adapter:main') && this.owner.lookup('data-adapter:main');
  });

  test('it lists the models, with their columns and counts', async function (assert) {
    this.push('task', { id: 1 });
    const types = new Map();
    const keep = (list) => list.forEach((type) => types.set(type.name, type));
    const release = this.inspector.watchModelTypes(keep, keep);
    await settled();

    assert.deepEqual(
      types.get('task').columns.map(({ name }) => name),
      ['id', 'title', 'done'],
    );
    assert.strictEqual(types.get('task').count, 1);

    this.push('task', { id: 2 });
    this.push('invoice', { id: 1 });
    await settled();
    assert.strictEqual(types.get('task').count, 2);
    assert.strictEqual(types.get('invoice')?.count, 1, 'a model that is first used later is listed');
    release();
  });

  test('it reports records as they come, change and go', async function (assert) {
    const report = (event) => (records) =>
      records.forEach(({ columnValues, color }) => assert.step(`${event} ${columnValues.title} ${color}`));
    const task = this.push('task', { id: 1, title: 'Boil' });
    const release = this.inspector.watchRecords('task', report('added'), report('changed'), report('removed'));
    await settled();
    assert.verifySteps(['added Boil black']);

    task.title = 'Simmer';
    await settled();
    assert.verifySteps(['changed Simmer blue']);

    const created = this.store.createRecord('task', { title: 'Pour' });
    await settled();
    assert.verifySteps(['added Pour green']);
    release();

    const removed = [];
    const stop = this.inspector.watchRecords('task', Boolean, Boolean, (records) => removed.push(...records));
    created.unloadRecord();
    await settled();
    assert.true(removed.length === 1 && removed[0].object === created);
    stop();
  });
});
