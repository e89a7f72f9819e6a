import Inflector from 'ember-inflector';
import { irregular, pluralize, singularize, useInflections } from 'ember-larder/inflector';
import Model from 'ember-larder/model';
import { module, test } from 'qunit';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

module('inflection', (hooks) => {
  setupApp(hooks);

  hooks.afterEach(() => useInflections('english'));

  test('ordinary nouns go both ways', (assert) => {
    const pairs = {
      beta: 'betas',
      cache: 'caches',
      campus: 'campuses',
      'hard-drive': 'hard-drives',
      SalesPerson: 'SalesPeople',
    };

    assert.deepEqual(
      Object.keys(pairs).map((word) => pluralize(word)),
      Object.values(pairs),
    );
    assert.deepEqual(
      Object.values(pairs).map((word) => singularize(word)),
      Object.keys(pairs),
    );
  });

  test('the rails ruleset keeps the mistakes that a Rails backend makes', (assert) => {
    useInflections('rails');

    assert.deepEqual([pluralize('beta'), singularize('caches')], ['beta', 'cach']);
  });

  test("an app's rules reach its URLs, whenever and wherever they are registered", (assert) => {
    const { store } = startTracker({ 'model:gateau': Model.extend(), 'model:kibbutz': Model.extend() });
    const urls = () => ['gateau', 'kibbutz'].map((type) => store.adapterFor(type).buildURL(type));
    urls();

    Inflector.inflector.irregular('gateau', 'cakes');
    irregular('kibbutz', 'communes');

    assert.deepEqual(urls(), ['/cakes', '/communes']);
  });
});
