import { render, settled } from '@ember/test-helpers';
import { persist } from 'ember-larder/persist';
import { setupLarder } from 'ember-larder/test-support';
import { module, test } from 'qunit';
import { shown } from '../support/dom';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

const name = 'storage-test';

module('test support | storage', (hooks) => {
  setupApp(hooks);
  setupLarder(hooks);

  for (const turn of ['one test', 'the next']) {
    test(`${turn} starts with nothing stored, and leaves IndexedDB alone`, async (assert) => {
      const { store } = startTracker();
      const first = persist(store, { name });
      const draft = await first.draft('form');
      assert.false(draft.hasChanges);
      draft.createRecord('task', { title: 'Half typ' });
      first.close();
      await first.flush();

      let restored;
      persist(store, { name })
        .draft('form')
        .then((found) => (restored = found));
      await settled();
      assert.strictEqual(restored.changedRecords[0].title, 'Half typ');
      assert.false((await indexedDB.databases()).some((database) => database.name === name));
    });
  }

  test('error is tracked', async (assert) => {
    const { store } = startTracker();
    const storage = persist(store, { name });
    await render(<template>{{storage.error.message}}</template>);
    assert.strictEqual(await shown(), '');

    store.unloadAll();
    assert.true((await shown()).includes('signed'));
  });
});
