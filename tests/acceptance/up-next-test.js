import { find, visit } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text } from '../integration/support/dom';
import { api, press, projects, setupDemo, titles } from './support/setup-demo';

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

  test('ticking one saves just that change, and the next moves in without a read', async function (assert) {
    await visit('/');

    await press('Done: Order the oven');

    assert.deepEqual(titles(), [...FIRST_FIVE.toSpliced(1, 1), 'Bottle the plum chutney']);
    assert.strictEqual(projects()[1], 'Kitchen refit 2');
    assert.deepEqual(this.server.log.slice(4), ['PATCH /api/tasks/9']);
    assert.strictEqual(text('.requests li'), 'PATCH /api/tasks/9 {"done":true} ok');
    assert.true((await api('GET', '/tasks/9')).done);
  });

  test('a tick that the server refuses is undone and explained', async function (assert) {
    await visit('/');
    await api('DELETE', '/tasks/9');

    await press('Done: Order the oven');

    assert.deepEqual(titles(), FIRST_FIVE);
    assert.strictEqual(find('.task input:checked'), null);
    assert.true(/^Could not save “Order the oven”.*404/.test(text('.banner')), text('.banner'));

    await press('Dismiss');
    assert.strictEqual(find('.banner'), null);
  });
});
