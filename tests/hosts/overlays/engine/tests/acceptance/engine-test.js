import { visit } from '@ember/test-helpers';
import { setupApplicationTest } from 'ember-qunit';
import { module, test } from 'qunit';
import { setupBackend } from '../helpers/backend';
import { texts } from '../helpers/texts';

module('an engine that is given the store', function (hooks) {
  setupApplicationTest(hooks);
  setupBackend(hooks);

  test("its routes have the app's store, with the app's models and adapters", async function (assert) {
    await visit('/back-office/staff');

    assert.deepEqual(texts('p'), ['Hello, Ada', 'Hello, Grace']);
    assert.strictEqual(this.owner.lookup('service:store').peekAll('user').length, 2);
  });

  test('a route with no file loads its record', async function (assert) {
    await visit('/back-office/tasks/2');

    assert.dom('h1').hasText('Boil for Jam');
  });
});
