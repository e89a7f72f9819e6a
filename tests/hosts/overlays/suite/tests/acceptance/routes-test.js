import { click, settled, visit, waitFor } from '@ember/test-helpers';
import Store from 'ember-larder/store';
import { setupApplicationTest } from 'ember-qunit';
import { module, test } from 'qunit';
import { backend, setupBackend } from '../helpers/backend';
import { texts } from '../helpers/texts';

module('routes', function (hooks) {
  setupApplicationTest(hooks);
  setupBackend(hooks);

  test("a route's store is Larder's service", function (assert) {
    const store = this.owner.lookup('service:store');

    assert.true(store instanceof Store);
    assert.true(this.owner.lookup('route:account').store === store);
  });

  test('a route with no file loads its record, and visit() waits for its relationships', async function (assert) {
    await visit('/projects/1');

    assert.dom('h1').hasText('Jam');
    assert.dom('[data-owner]').hasText('Ada');
    assert.dom('[data-count]').hasText('2 tasks');
    assert.deepEqual(texts('[data-task] span'), ['Pick plums', 'Boil']);
  });

  test('the loading substate shows until the answer comes', async function (assert) {
    await visit('/');
    await backend.hold();
    const visited = visit('/projects/1');
    await waitFor('[data-loading]', { timeout: 30_000 });
    assert.dom('h1').doesNotExist();

    await backend.release();
    await visited;
    assert.dom('[data-loading]').doesNotExist();
    assert.dom('h1').hasText('Jam');
  });

  test('the error substate gets the adapter error', async function (assert) {
    await visit('/');
    // Whether visit() rejects as well depends on the version of Ember.
    await Promise.allSettled([visit('/projects/99')]);
    await settled();

    assert.dom('[data-error]').hasText('404');
  });

  test('singular resources load with and without an id, and save', async function (assert) {
    await visit('/account');
    assert.dom('h1').hasText('Ada likes it dark');
    assert.deepEqual(await backend.lines(), ['GET /api/user', 'GET /api/profile']);

    const profile = this.owner.lookup('service:store').peekSingular('profile');
    profile.theme = 'light';
    await profile.save();
    await settled();
    assert.dom('h1').hasText('Ada likes it light');
    assert.deepEqual((await backend.data()).profile, { theme: 'light' });
  });

  test("a model's own adapter is used", async function (assert) {
    await visit('/notes/1');

    assert.dom('h1').hasText('Less sugar');
    assert.deepEqual(await backend.lines(), ['GET /api/archived-notes/1']);
  });

  test('Route.extend() has the store, and a rule given to ember-inflector holds everywhere', async function (assert) {
    await visit('/people');

    assert.dom('h1').hasText('2 persons, one campus');
    assert.deepEqual(await backend.lines(), ['GET /api/persons']);
  });

  test('click() waits for a save and for a delete', async function (assert) {
    await visit('/projects/1');
    await click('[data-add]');
    assert.dom('[data-task="3"] span').hasText('Label the jars');

    await click('[data-task="1"] button');
    assert.deepEqual(texts('[data-task] span'), ['Boil', 'Label the jars']);
    assert.deepEqual(
      (await backend.data()).tasks.map(({ title, project }) => `${project}: ${title}`),
      ['1: Boil', '1: Label the jars'],
    );
  });
});
