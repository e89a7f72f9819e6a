import { render } from '@ember/test-helpers';
import pluralize from 'ember-larder/helpers/pluralize';
import singularize from 'ember-larder/helpers/singularize';
import { setupRenderingTest } from 'ember-qunit';
import { module, test } from 'qunit';
import { push } from '../support/documents';
import { shown, text } from '../support/dom';

module('{{pluralize}} and {{singularize}}', (hooks) => {
  setupRenderingTest(hooks);

  test('they inflect a word by our rules', async (assert) => {
    await render(<template>{{pluralize "beta"}} {{singularize "caches"}}</template>);

    assert.strictEqual(text(), 'betas cache');
  });

  test('a count chooses the form, and follows a list', async function (assert) {
    const store = this.owner.lookup('service:store');
    const tasks = store.peekAll('task');
    await render(
      <template>{{pluralize tasks.length "task"}}, {{pluralize tasks.length "person" without-count=true}}</template>,
    );
    assert.strictEqual(text(), '0 tasks, people');

    push(store, 'task', '1');
    assert.strictEqual(await shown(), '1 task, person');
  });

  test('a word that has not loaded renders as nothing', async (assert) => {
    await render(<template>[{{pluralize undefined}}{{singularize null}}]</template>);

    assert.strictEqual(text(), '[]');
  });
});
