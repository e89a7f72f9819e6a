import { find, visit } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text, texts } from '../integration/support/dom';
import { respond } from '../integration/support/server';
import { api, comeBack, press, projects, setupDemo, titles } from './support/setup-demo';

const FIRST_FIVE = [
  'Cost the lamb shoulder',
  'Order the oven',
  'Renew the stall permit',
  'Find a rhubarb grower',
  'Book the electrician',
];

module('demo: up next', (hooks) => {
  setupDemo(hooks);

  test('it lists the five open tasks that are due first', async function (assert) {
    await visit('/');

    assert.deepEqual(titles(), FIRST_FIVE);
    assert.deepEqual([text('.task .tag'), text('.task time')], ['Spring menu', '18 Jan 2027']);
  });

  test('ticking one saves just that change, and the next moves in', async function (assert) {
    await visit('/');

    await press('Done: Order the oven');

    assert.deepEqual(titles(), [...FIRST_FIVE.toSpliced(1, 1), 'Bottle the plum chutney']);
    assert.strictEqual(projects()[1], 'Kitchen refit 2');
    assert.deepEqual(this.server.log.slice(4), ['PATCH /api/tasks/9', 'GET /api/tasks']);
    assert.strictEqual(texts('.requests li')[1], 'PATCH /api/tasks/9 {"done":true} ok');
    assert.true((await api('GET', '/tasks/9')).done);
  });

  test('a tick that the server refuses is undone and explained', async function (assert) {
    await visit('/');
    this.server.on('PATCH /api/tasks/9', respond(403));

    await press('Done: Order the oven');

    assert.deepEqual(titles(), FIRST_FIVE);
    assert.strictEqual(find('.task input:checked'), null);
    assert.strictEqual(text('.banner p'), 'Could not save “Order the oven”. You do not have permission.');

    await press('Dismiss');
    assert.strictEqual(find('.banner'), null);
  });

  test('each failure has its own message, and none follows the user to another page', async function (assert) {
    await visit('/');
    for (const id of [2, 9]) this.server.on(`PATCH /api/tasks/${id}`, respond(500));

    await press('Done: Order the oven');
    await press('Done: Cost the lamb shoulder');
    assert.strictEqual(texts('.banner').length, 2);

    await visit('/tasks');
    assert.strictEqual(find('.banner'), null);
  });

  test('a task that someone else has deleted can be removed', async function (assert) {
    await visit('/');
    await api('DELETE', '/tasks/9');

    await press('Delete: Order the oven');

    assert.deepEqual([titles().includes('Order the oven'), find('.banner')], [false, null]);
    assert.strictEqual(projects()[1], 'Kitchen refit 2');
  });

  test('to tick such a task removes it, and says why', async function (assert) {
    await visit('/');
    await api('DELETE', '/tasks/9');

    await press('Done: Order the oven');

    assert.false(titles().includes('Order the oven'));
    assert.strictEqual(text('.banner p'), 'Could not save “Order the oven”. It may have been deleted.');
  });

  test("the list and the open counts catch up with other people's work when the user comes back", async function (assert) {
    await visit('/');
    await api('DELETE', '/tasks/9');
    await api('PATCH', '/tasks/2', { done: true });
    await api('POST', '/tasks', { title: 'Pick a title', projectId: 4, done: false });

    await comeBack();

    assert.deepEqual(projects(), ['Cookbook 1', 'Kitchen refit 2', 'Market stall 3', 'Spring menu 4']);
    assert.deepEqual(titles().slice(0, 3), FIRST_FIVE.slice(2));
  });
});
