import { render, settled } from '@ember/test-helpers';
import { tracked } from '@glimmer/tracking';
import { hbs } from 'ember-cli-htmlbars';
import Store from 'ember-larder/store';
import { setupRenderingTest } from 'ember-qunit';
import { service } from 'my-app/utils/service';
import { module, test } from 'qunit';
import { backend, setupBackend } from '../helpers/backend';

module('@service and @tracked', function (hooks) {
  setupRenderingTest(hooks);
  setupBackend(hooks);

  test('on a model', async function (assert) {
    this.user = await this.owner.lookup('service:store').findRecord('user', 1);
    await render(hbs`{{this.user.greeting}} {{this.user.isAway}}`);
    assert.dom().hasText('Hello, Ada false');

    this.owner.lookup('service:locale').language = 'fr';
    this.user.isAway = true;
    await settled();
    assert.dom().hasText('Bonjour, Ada true');
    assert.false(this.user.hasDirtyAttributes);
  });

  test('on an adapter', async function (assert) {
    const store = this.owner.lookup('service:store');
    this.adapter = store.adapterFor('application');
    await render(hbs`{{this.adapter.revision}}`);

    this.owner.lookup('service:locale').language = 'fr';
    this.adapter.revision = '2';
    await store.findRecord('user', 1);
    await settled();

    const [{ headers }] = await backend.requests();
    assert.deepEqual([headers['x-language'], headers['x-revision']], ['fr', '2']);
    assert.dom().hasText('2');
  });

  test('on a subclass of the store', async function (assert) {
    class LocalizedStore extends Store {
      @service locale;
      @tracked lastFound = 'nothing';

      findRecord(type, id, options) {
        this.lastFound = `${type} in ${this.locale.language}`;
        return super.findRecord(type, id, options);
      }
    }
    this.owner.register('service:store', LocalizedStore);
    this.store = this.owner.lookup('service:store');
    await render(hbs`{{this.store.lastFound}}`);
    assert.dom().hasText('nothing');

    const user = await this.store.findRecord('user', 1);
    await settled();
    assert.dom().hasText('user in en');
    assert.true(user.store === this.store);
  });
});
