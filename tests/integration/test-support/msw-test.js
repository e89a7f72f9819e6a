import { settled } from '@ember/test-helpers';
import { setupTest } from 'ember-qunit';
import { http, HttpResponse } from 'msw';
import { setupWorker } from 'msw/browser';
import { module, test } from 'qunit';

module('test support | msw', function (hooks) {
  setupTest(hooks);
  let worker;

  hooks.before(async function () {
    worker = setupWorker();
    await worker.start({ quiet: true, onUnhandledRequest: 'bypass' });
  });

  hooks.beforeEach(function () {
    this.store = this.owner.lookup('service:store');
  });

  hooks.afterEach(() => worker.resetHandlers());

  hooks.after(async function () {
    worker.stop();
    await (await navigator.serviceWorker.getRegistration()).unregister();
  });

  test('settled() waits for a read that the service worker answers', async function (assert) {
    worker.use(http.get('/api/tasks/:id', ({ params }) => HttpResponse.json({ id: params.id, title: 'Mocked' })));

    this.store.findRecord('task', 'x');
    await settled();

    assert.strictEqual(this.store.peekRecord('task', 'x').title, 'Mocked');
  });

  test('a write is refused, and then accepted', async function (assert) {
    worker.use(
      http.post('/api/projects', async ({ request }) => {
        const { name } = await request.json();
        return name
          ? HttpResponse.json({ id: 'mocked', name }, { status: 201 })
          : HttpResponse.json({ errors: { name: ['is blank'] } }, { status: 422 });
      }),
    );
    const project = this.store.createRecord('project');

    await assert.rejects(project.save());
    assert.strictEqual(project.errors.errorsFor('name')[0].message, 'is blank');

    project.name = 'Named';
    assert.strictEqual((await project.save()).id, 'mocked');
  });

  test('a network failure is an AdapterError', async function (assert) {
    worker.use(http.post('/api/projects', () => HttpResponse.error()));

    await assert.rejects(this.store.createRecord('project').save(), /POST \/api\/projects failed: the network failed/);
  });
});
