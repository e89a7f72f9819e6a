import { click, doubleClick, find, visit } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text } from '../integration/support/dom';
import { respond } from '../integration/support/server';
import { api, press, setupDemo, titles } from './support/setup-demo';

module('demo: paging', (hooks) => {
  setupDemo(hooks);

  test('Load more follows the Link header to the last page', async function (assert) {
    const all = (await api('GET', '/tasks?_sort=title')).map(({ title }) => title);

    await visit('/tasks');
    assert.deepEqual(titles(), all.slice(0, 6));
    await click('.more');
    assert.deepEqual(titles(), all.slice(0, 12));
    await click('.more');
    assert.deepEqual([titles(), find('.more')], [all, null]);
  });

  test('a double click loads one page', async function (assert) {
    await visit('/tasks');

    await doubleClick('.more');

    assert.strictEqual(titles().length, 12);
    assert.strictEqual(this.server.log.filter((line) => line.includes('_page=2')).length, 1);
  });

  test('a page that fails keeps the list, and can be asked for again', async function (assert) {
    await visit('/tasks');
    this.server.hold('GET /api/tasks').release(respond(500));

    await click('.more');
    assert.strictEqual(titles().length, 6);
    assert.true(text('.banner').startsWith('Could not load more tasks.'));

    await click('.more');
    assert.strictEqual(titles().length, 12);
  });

  test('a deleted task leaves the list', async function (assert) {
    await visit('/tasks');
    const [first, ...rest] = titles();

    await press(`Delete: ${first}`);

    assert.deepEqual(titles(), rest);
  });
});
