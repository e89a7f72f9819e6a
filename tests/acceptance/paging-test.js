import { click, doubleClick, find, visit, waitFor } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text } from '../integration/support/dom';
import { respond } from '../integration/support/server';
import { api, press, setupDemo, titles } from './support/setup-demo';

module('demo: paging', (hooks) => {
  setupDemo(hooks);

  test('the page says that it is loading', async function (assert) {
    await visit('/');
    const request = this.server.hold('GET /api/tasks');
    const clicking = click('a[href="/tasks"]');

    await waitFor('main .loading');
    request.pass();
    await clicking;

    assert.deepEqual([find('.loading'), titles().length], [null, 6]);
  });

  test('Load more goes on to the last page', async function (assert) {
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
    assert.strictEqual(this.server.log.filter((line) => line.includes('title_gte')).length, 1);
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

  test('Load more skips no task after one is deleted, here or by someone else', async function (assert) {
    const all = await api('GET', '/tasks?_sort=title');
    await visit('/tasks');
    await press(`Delete: ${all[5].title}`);
    await api('DELETE', `/tasks/${all[0].id}`);

    await click('.more');

    assert.deepEqual(
      titles().slice(-6),
      all.slice(6, 12).map(({ title }) => title),
    );
  });

  test('tasks of one title are each listed once, over several pages', async function (assert) {
    const tasks = ['Shop', 'Shop', 'Cook', 'Shop', 'Shop', 'Wash', 'Shop'].map((title, index) => ({
      id: index + 1,
      title,
    }));
    await api('POST', '/reset', { tasks, settings: { workspace: 'Home', pageSize: 2 } });
    await visit('/tasks');

    for (let page = 2; page <= 4; page++) await click('.more');

    assert.deepEqual([titles(), find('.more')], [tasks.map(({ title }) => title).sort(), null]);
  });
});
