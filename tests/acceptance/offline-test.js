import { click, find, visit } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text } from '../integration/support/dom';
import { respond } from '../integration/support/server';
import { api, comeBack, setupDemo, titles, toggleNetwork } from './support/setup-demo';

module('demo: offline', (hooks) => {
  setupDemo(hooks);
  hooks.beforeEach(() => visit('/'));

  test('with the network cut it says so and opens a project, and afterwards it catches up', async function (assert) {
    await toggleNetwork();
    const before = this.server.log;
    await api('PATCH', '/tasks/15', { title: 'Wash the awning' });
    await visit('/projects/3');
    await click('.offline button');
    assert.deepEqual([text('.offline strong'), titles().at(-1)], ['You are offline.', 'Mend the awning']);
    assert.deepEqual(this.server.log, before);

    await toggleNetwork();
    assert.deepEqual([find('.offline'), titles().at(-1)], [null, 'Wash the awning']);
  });

  test('a server that is down counts as offline, until Try again reaches it', async function (assert) {
    this.server.on('GET /api/tasks', respond(503, {}, { 'retry-after': '0' }));
    await comeBack();
    assert.deepEqual([text('.offline strong'), titles().length], ['You are offline.', 5]);

    this.server.hold('GET /api/tasks').pass();
    await click('.offline button');
    assert.strictEqual(find('.offline'), null);
  });
});
