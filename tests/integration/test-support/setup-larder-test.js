import { currentRouteName, fillIn, settled, triggerEvent, visit, waitUntil } from '@ember/test-helpers';
import { setupLarder } from 'ember-larder/test-support';
import { setupApplicationTest } from 'ember-qunit';
import { module, test } from 'qunit';

// The demo has a REST adapter, a JSON serializer and a singular adapter of its own.
module('test support | setupLarder', function (hooks) {
  setupApplicationTest(hooks);
  setupLarder(hooks);

  hooks.beforeEach(function () {
    this.store = this.owner.lookup('service:store');
    this.backend.seed({
      user: { id: 1, name: 'Ada' },
      settings: { workspace: 'Tests', pageSize: 10, showDone: false },
      project: [{ id: 1, name: 'Home', tasks: [{ title: 'Paint the fence', dueOn: '2030-01-02' }] }],
    });

    this.fetch = globalThis.fetch;
    globalThis.fetch = (url) => Promise.reject(new Error(`${url} went to the network`));
  });

  hooks.afterEach(function () {
    globalThis.fetch = this.fetch;
  });

  async function addTask(title) {
    await fillIn('main form input', title);
    await triggerEvent('main form', 'submit');
  }

  test('the app reads and writes with no server', async function (assert) {
    await visit('/projects/1');
    await addTask('Mow the lawn');

    assert.true(
      /Paint the fence.*Mow the lawn|Mow the lawn.*Paint the fence/s.test(document.querySelector('main').textContent),
    );
    assert.deepEqual(this.backend.records('project')[0].tasks, ['1', '2']);
    // The demo's counts read again after a save.
    const writes = this.backend.requests.filter(({ requestType }) => !/^(find|query)/.test(requestType));
    assert.strictEqual(writes.length, 1);
    assert.propContains(writes[0], {
      requestType: 'createRecord',
      modelName: 'task',
      data: { title: 'Mow the lawn', project: '1' },
    });
  });

  test('each test has a backend of its own', function (assert) {
    assert.deepEqual([this.backend.records('task').length, this.backend.requests], [1, []]);
  });

  test('field errors reach the page', async function (assert) {
    await visit('/projects/1');
    this.backend.fail({ modelName: 'task', errors: { title: 'is too dull' } });

    await addTask('Dust');

    assert.true(document.querySelector('main').textContent.includes('is too dull'));
  });

  test('a paused request shows the loading state', async function (assert) {
    await visit('/');
    this.backend.pause({ requestType: 'query' });

    const visiting = visit('/tasks');
    await waitUntil(() => currentRouteName() === 'loading');
    this.backend.resume();
    await visiting;

    assert.strictEqual(currentRouteName(), 'tasks');
  });

  test('settled() waits for a delayed request', async function (assert) {
    this.backend.delay(30);

    this.store.findAll('task');
    await settled();

    assert.strictEqual(this.store.peekAll('task').length, 1);
  });

  test('a request left paused does not hold up the end of its test', function (assert) {
    this.backend.pause();

    this.store.findAll('task');

    assert.strictEqual(this.store.peekAll('task').length, 0);
  });

  test("a handler sees the parameters of the app's own buildQuery, and of a URL", async function (assert) {
    const Project = this.owner.factoryFor('adapter:application').class;
    this.owner.register(
      'adapter:project',
      class extends Project {
        buildQuery = ({ adapterOptions }) => ({ locale: adapterOptions.locale });
      },
    );
    this.backend.handle({ requestType: 'findRecord' }, ({ query }) => ({ name: query.locale }));
    this.backend.handle({ action: 'GET /search' }, ({ query }) => query);

    const project = await this.store.findRecord('project', 1, { adapterOptions: { locale: 'fr' } });
    assert.strictEqual(project.name, 'fr');
    assert.deepEqual(await this.store.adapterFor('task').ajax('/search?q=a%20b'), { q: 'a b' });
  });

  test("the app's adapters and serializers keep their other jobs", async function (assert) {
    const adapter = this.store.adapterFor('settings');
    this.backend.handle({ action: 'POST /api/settings/reset' }, ({ data }) => ({ echo: data }));
    this.store.pushPayload('project', { id: 7, name: 'Pushed' });

    assert.strictEqual(this.store.peekRecord('project', 7).name, 'Pushed');
    assert.deepEqual(await adapter.ajax(`${adapter.urlForSingular('settings')}/reset`, 'POST', { data: 1 }), {
      echo: 1,
    });
    await assert.rejects(adapter.ajax('/elsewhere'), /backend.handle\({ action: 'GET \/elsewhere' }/);
  });
});

module('test support | setupLarder, misplaced', function () {
  test('says where it belongs', function (assert) {
    const hooks = { beforeEach: (callback) => callback.call({}) };

    assert.throws(() => setupLarder(hooks), /after setupTest/);
  });
});
