import { click, fillIn, visit } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text, texts } from '../integration/support/dom';
import { respond } from '../integration/support/server';
import { api, clickAndHold, clickNow, setupDemo, titles, valueOf, writesTo } from './support/setup-demo';

module('demo: settings', (hooks) => {
  setupDemo(hooks);
  hooks.beforeEach(() => visit('/settings'));

  test('they are read once, saved with no id, and take effect', async function (assert) {
    await fillIn('[name=pageSize]', '2');
    await click('[name=showDone]');
    await click('.form [type=submit]');

    assert.strictEqual(text('.form [role=status]'), 'All saved');
    assert.deepEqual(
      this.server.log.filter((line) => line.includes('settings')),
      ['GET /api/settings', 'PATCH /api/settings'],
    );
    assert.deepEqual(await api('GET', '/settings'), { workspace: 'Corner Kitchen', pageSize: 2, showDone: false });

    await visit('/tasks');
    assert.strictEqual(titles().length, 2);
    await visit('/projects/2');
    assert.deepEqual([titles().length, texts('.done')], [3, []]);
  });

  test('the sidebar shows no edit before it is saved, and Cancel takes it back', async function (assert) {
    await fillIn('[name=workspace]', 'Back Kitchen');
    assert.strictEqual(text('.workspace'), 'Corner Kitchen');

    await click('[name=cancel]');
    assert.deepEqual([text('.workspace'), valueOf('workspace')], ['Corner Kitchen', 'Corner Kitchen']);
  });

  test('a save that fails after the user has left does not show as saved', async function (assert) {
    await fillIn('[name=workspace]', 'Back Kitchen');
    const request = await clickAndHold(this.server, '.form [type=submit]', 'PATCH /api/settings');
    await clickNow('a[href="/"]');
    await request.end(respond(500));
    assert.strictEqual(text('.workspace'), 'Corner Kitchen');
    assert.true(text('.banner').startsWith('Could not save the settings.'));

    await click('.banner [name=return]');
    assert.deepEqual([valueOf('workspace'), text('.form [role=status]')], ['Back Kitchen', 'Unsaved changes']);
  });

  test("the user's name is saved where it was read", async function (assert) {
    await fillIn('[name=name]', 'Robin Cook');
    await click('[aria-label=Profile] [type=submit]');

    assert.deepEqual([text('.user strong'), writesTo(this.server)], ['Robin Cook', ['PATCH /api/user']]);
    assert.deepEqual(await api('GET', '/user'), { id: 1, name: 'Robin Cook', email: 'robin@example.com' });
  });
});
