import Route from '@ember/routing/route';
import { find, settled, visit } from '@ember/test-helpers';
import 'ember-larder/late-finders';
import { setupApplicationTest } from 'ember-qunit';
import { module, test } from 'qunit';
import { setupBackend } from '../helpers/backend';

module('late finders', function (hooks) {
  setupApplicationTest(hooks);
  setupBackend(hooks);

  test('a route that refreshes from the cache is rendered anew', async function (assert) {
    this.owner.register(
      'route:project',
      class extends Route {
        model() {
          return this.store.findRecord('project', 1, { backgroundReload: false });
        }
      },
    );
    await visit('/projects/1');
    const heading = find('h1');

    this.owner.lookup('route:project').refresh();
    await settled();

    assert.dom('h1').hasText('Jam');
    assert.false(find('h1') === heading);
  });
});
