import { render, waitFor } from '@ember/test-helpers';
import { hbs } from 'ember-cli-htmlbars';
import { findRecord } from 'ember-larder/legacy-compat/builders';
import { Await } from 'ember-larder/request/state';
import { module, test } from 'qunit';
import { backend } from '../helpers/backend';
import { setupRecords } from '../helpers/setup-records';

module('the request API', function (hooks) {
  setupRecords(hooks);

  test("<Await> shows a builder's request", async function (assert) {
    await backend.hold();
    this.Await = Await;
    this.request = this.store.request(findRecord('user', 1));
    const rendered = render(hbs`
      <this.Await @promise={{this.request}}>
        <:pending><p>Loading</p></:pending>
        <:success as |result|>{{result.content.name}}</:success>
      </this.Await>
    `);
    await waitFor('p', { timeout: 30_000 });

    await backend.release();
    await rendered;
    assert.dom().hasText('Ada');
  });
});
