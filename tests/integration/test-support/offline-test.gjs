import { getSettledState, render, settled, waitUntil } from '@ember/test-helpers';
import Model, { attr } from 'ember-larder/model';
import { Outbox } from 'ember-larder/outbox';
import { persist } from 'ember-larder/persist';
import { setupLarder } from 'ember-larder/test-support';
import { module, test } from 'qunit';
import { setupApp, startApp } from '../support/setup-app';

class Task extends Model {
  @attr('string') title;
}

module('test support | offline', function (hooks) {
  setupApp(hooks);
  setupLarder(hooks);

  hooks.beforeEach(async function () {
    const { store } = startApp({ 'model:task': Task });
    const outbox = new Outbox(persist(store, { name: 'tracker' }));
    this.backend.seed({ task: { id: 1, title: 'Paint' } });
    this.task = await store.findRecord('task', 1);
    this.store = store;
    this.outbox = outbox;
    this.titles = () => this.backend.records('task').map(({ title }) => title);
    await render(
      <template>
        {{#each outbox.entries as |entry|}}<p>{{entry.record.title}} {{entry.status}}</p>{{/each}}
      </template>,
    );
  });

  const shown = () => [...document.querySelectorAll('#ember-testing p')].map(({ textContent }) => textContent);

  test('settled() waits for a send, but never for a change that waits', async function (assert) {
    this.goOffline();
    void Object.assign(this.task, { title: 'Mine' }).save();
    void this.store.createRecord('task', { title: 'Mow' }).save();
    await settled();
    assert.deepEqual([shown(), this.titles(), navigator.onLine], [['Mine waiting', 'Mow waiting'], ['Paint'], false]);

    this.goOnline();
    await settled();
    assert.deepEqual([shown(), this.titles()], [[], ['Mine', 'Mow']]);
  });

  test('an entry shows that it is being sent, and that it is refused', async function (assert) {
    this.goOffline();
    await this.store.createRecord('task', { title: 'Mow' }).save();
    this.backend.pause();
    this.backend.fail({ modelName: 'task', errors: { title: 'is taken' } });
    this.goOnline();
    await waitUntil(() => shown()[0] === 'Mow sending');
    assert.true(getSettledState().hasPendingWaiters);

    this.backend.resume();
    await settled();
    assert.deepEqual([shown(), this.outbox.entries[0].record.errors.messages], [['Mow refused'], ['is taken']]);

    void this.outbox.entries[0].discard();
    await settled();
    assert.deepEqual(shown(), []);
  });

  test('a test may end offline, with a change waiting', async function (assert) {
    this.goOffline();
    await this.task.destroyRecord();
    await settled();

    assert.deepEqual(shown(), ['Paint waiting']);
  });

  test('and the next begins online, with none', function (assert) {
    assert.deepEqual([shown(), this.backend.isOffline, Object.hasOwn(navigator, 'onLine')], [[], false, false]);
  });
});
