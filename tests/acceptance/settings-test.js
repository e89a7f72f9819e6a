import { click, fillIn, visit } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text, texts } from '../integration/support/dom';
import { api, setupDemo, titles, valueOf } from './support/setup-demo';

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

  test('an edit shows in the sidebar at once, and Cancel takes it back', async function (assert) {
    await fillIn('[name=workspace]', 'Back Kitchen');
    assert.strictEqual(text('.workspace'), 'Back Kitchen');

    await click('[name=cancel]');
    assert.deepEqual([text('.workspace'), valueOf('workspace')], ['Corner Kitchen', 'Corner Kitchen']);
  });
});
