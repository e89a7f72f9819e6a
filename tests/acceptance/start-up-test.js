import { click, find, visit, waitFor } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text } from '../integration/support/dom';
import { respond } from '../integration/support/server';
import { api, projects, setupDemo, titles } from './support/setup-demo';

module('demo: starting up', (hooks) => {
  setupDemo(hooks);

  test('it shows the signed-in user, the settings and the projects, from four requests', async function (assert) {
    await visit('/');

    assert.strictEqual(text('.user'), 'Robin Baker robin@example.com');
    assert.strictEqual(text('.workspace'), 'Corner Kitchen');
    assert.deepEqual(projects(), ['Cookbook 0', 'Kitchen refit 3', 'Market stall 3', 'Spring menu 5']);
    assert.deepEqual(this.server.log.toSorted(), [
      'GET /api/projects',
      'GET /api/settings',
      'GET /api/tasks',
      'GET /api/user',
    ]);
  });

  test('it says that it is loading until the server answers', async function (assert) {
    const request = this.server.hold('GET /api/user');
    const visiting = visit('/');

    await waitFor('.loading');
    assert.strictEqual(text(), 'Loading…');

    request.pass();
    await visiting;
    assert.deepEqual([find('.loading'), text('h1')], [null, 'Up next']);
  });

  test('a failure is put in plain words, and Try again recovers', async function (assert) {
    this.server.hold('GET /api/user').release(respond(500, 'Out of order'));

    await visit('/');
    assert.strictEqual(text('h1'), 'That did not load');
    assert.strictEqual(text('[role=alert] p'), 'The server had a problem. Try again in a moment.');

    await click('.load-failure button');
    assert.strictEqual(titles().length, 5);
  });

  test('a server that is busy once is asked again, unseen', async function (assert) {
    this.server.hold('GET /api/user').release(respond(503, {}, { 'retry-after': '0' }));

    await visit('/');

    assert.strictEqual(text('.user strong'), 'Robin Baker');
    assert.strictEqual(this.server.log.filter((line) => line === 'GET /api/user').length, 2);
  });

  test('an empty workspace says so on each page', async function (assert) {
    await api('POST', '/reset', { projects: [], tasks: [] });

    await visit('/');
    assert.deepEqual([text('.projects p'), text('.empty')], ['No projects yet.', 'Nothing is due.']);

    await visit('/tasks');
    assert.deepEqual([text('.empty'), find('.more')], ['No tasks yet. Open a project to add one.', null]);
  });

  test('following a link moves the focus to the content', async function (assert) {
    await visit('/');

    await click('a[href="/settings"]');

    assert.strictEqual(document.activeElement, find('main'));
  });

  test('an unknown address has a page', async function (assert) {
    await visit('/no/such/page');

    assert.strictEqual(text('h1'), 'Not found');
  });
});
