import { click, fillIn, find, visit, waitUntil } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text, texts } from '../integration/support/dom';
import { respond } from '../integration/support/server';
import { api, press, setupDemo, titles } from './support/setup-demo';

const search = (words) => fillIn('[type=search]', words);
const status = () => text('.search [role=status]');

/** Starts a search that the server leaves unanswered, and returns its request. */
async function startSlowSearch(server) {
  const held = server.hold('GET /api/tasks?q=o');
  search('o');
  await waitUntil(() => status() === 'Searching…');
  return held.arrived;
}

module('demo: search', (hooks) => {
  setupDemo(hooks);
  hooks.beforeEach(() => visit('/search'));

  test('it shows matches, no matches, and nothing for no text', async function (assert) {
    await search('oven');
    assert.deepEqual([status(), titles()], ['2 matches', ['Get three quotes for the oven', 'Order the oven']]);

    await search('oven&done=true');
    assert.deepEqual([status(), text('.empty')], ['0 matches', 'No task matches.']);

    await search(' ');
    assert.deepEqual([status(), find('.card')], ['', null]);
  });

  test('typing on cancels the request before', async function (assert) {
    const slow = await startSlowSearch(this.server);

    await search('order the');

    assert.true(slow.signal.aborted);
    assert.deepEqual([status(), titles(), find('.banner')], ['1 match', ['Order the oven'], null]);
    assert.deepEqual(texts('.requests .cancelled code'), ['/api/tasks?q=o']);
  });

  test('leaving the page cancels it too', async function (assert) {
    const slow = await startSlowSearch(this.server);

    await visit('/');

    assert.true(slow.signal.aborted);
    assert.strictEqual(find('.banner'), null);
  });

  test('a failed search says so, and drops the results of the one before', async function (assert) {
    await search('oven');
    this.server.on('GET /api/tasks?q=jars', respond(500));

    await search('jars');

    assert.true(text('.banner').startsWith('Could not search.'));
    assert.deepEqual([status(), titles()], ['', []]);

    this.server.hold('GET /api/tasks?q=jars').pass();
    await click('.banner button');
    assert.deepEqual([titles(), find('.banner')], [['Order jars and labels'], null]);
  });

  test('it searches again after a save', async function (assert) {
    await search('oven');
    await api('PATCH', '/tasks/10', { title: 'Wire the oven' });

    await press('Done: Order the oven');

    assert.deepEqual([status(), titles().at(-1)], ['3 matches', 'Wire the oven']);
  });
});
