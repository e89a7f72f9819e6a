import Route from '@ember/routing/route';
import Service from '@ember/service';
import { settled } from '@ember/test-helpers';
import { pluralize } from 'ember-larder/inflector';
import Store from 'ember-larder/store';
import { module, test } from 'qunit';
import { createApplication } from '../support/create-application';
import { currentModel, magazine } from '../support/magazine';
import { setupServer } from '../support/server';

module('the instance-initializer', (hooks) => {
  setupServer(hooks);

  const realWarn = console.warn;
  let applications;
  let warnings;

  hooks.beforeEach(function () {
    this.server.on('GET /blogPosts/7', { id: 7, title: 'Seventh' });
    applications = [];
    warnings = [];
    console.warn = (message) => warnings.push(message);
  });

  hooks.afterEach(async () => {
    console.warn = realWarn;
    await stopAll();
  });

  /** Boots an app of its own at `url`, and returns its owner. Several can run at once. */
  function boot({ url = '/posts/7', modules, ...options } = {}) {
    const application = createApplication({ ...magazine, ...options, modules: { ...magazine.modules, ...modules } });
    applications.push(application);
    return application.visit(url, { shouldRender: false });
  }

  function stopAll() {
    for (const application of applications.splice(0)) application.destroy();
    return settled();
  }

  const abilities = (owner) => ({
    store: owner.lookup('route:post').store instanceof Store,
    model: currentModel(owner)?.title === 'Seventh',
  });

  test('both features are on in an app with no configuration', async (assert) => {
    assert.deepEqual(abilities(await boot()), { store: true, model: true });
  });

  test('injectStore: false leaves routes without a store, and still loads their models', async (assert) => {
    assert.deepEqual(abilities(await boot({ config: { injectStore: false } })), { store: false, model: true });
  });

  test('implicitModels: false loads nothing, and still gives routes the store', async function (assert) {
    assert.deepEqual(abilities(await boot({ config: { implicitModels: false } })), { store: true, model: false });
    assert.deepEqual(this.server.log, []);
  });

  test('the store is made only when a route asks for it', async (assert) => {
    let made = 0;
    class CountedStore extends Store {
      number = ++made;
    }

    const owner = await boot({ url: '/search', modules: { 'service:store': CountedStore, 'route:search': Route } });
    assert.strictEqual(made, 0);

    assert.strictEqual(owner.lookup('route:search').store.number, 1);
  });

  test('apps that run at once keep their own switches, and one that did not ask is untouched', async (assert) => {
    const on = await boot();
    const off = await boot({ config: { injectStore: false, implicitModels: false } });
    const without = await boot({ initialize: false });

    assert.deepEqual([on, off, without].map(abilities), [
      { store: true, model: true },
      { store: false, model: false },
      { store: false, model: false },
    ]);
  });

  test('an app sees neither the store nor the records of the one before', async (assert) => {
    const first = (await boot()).lookup('route:post').store;
    await stopAll();

    const second = (await boot({ url: '/search' })).lookup('route:search').store;

    assert.true(first.isDestroyed);
    assert.false(second === first);
    assert.strictEqual(second.peekAll('blog-post').length, 0);
  });

  test('inflections chooses the ruleset, for as long as the app runs', async (assert) => {
    await boot({ config: { inflections: 'rails' } });
    assert.strictEqual(pluralize('beta'), 'beta');

    await stopAll();
    assert.strictEqual(pluralize('beta'), 'betas');
  });

  test("it says so, and what to do, when the app's store is WarpDrive's", async (assert) => {
    class WarpDriveStore extends Service {
      request() {}
      peekAll() {}
    }

    await boot({ url: '/search', modules: { 'service:store': WarpDriveStore } });

    assert.strictEqual(warnings.length, 1);
    assert.true(/services\/store is WarpDrive's.*'ember-larder\/store'/.test(warnings[0]), warnings[0]);
  });

  test('it says nothing of a subclass of ours, or of a store that the app wrote', async (assert) => {
    class Subclass extends Store {
      request() {}
    }

    await boot({ modules: { 'service:store': Subclass } });
    await boot({ modules: { 'service:store': Service.extend({ find() {} }) } });

    assert.deepEqual(warnings, []);
  });
});
