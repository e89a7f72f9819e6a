import { click, currentURL, fillIn, select, visit, waitUntil } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text } from '../integration/support/dom';
import { respond } from '../integration/support/server';
import { api, projects, setupDemo, titles, valueOf } from './support/setup-demo';

const UNTOUCHED = ['Cookbook 0', 'Kitchen refit 3', 'Market stall 3', 'Spring menu 5'];
const MOVED = ['Cookbook 1', 'Kitchen refit 2', 'Market stall 3', 'Spring menu 5'];
const fields = () => ['title', 'dueOn', 'project'].map(valueOf);

async function editTheOven() {
  await visit('/tasks/9');
  await fillIn('[name=title]', 'Test the oven');
  await select('[name=project]', '4');
}

module('demo: editing a task', (hooks) => {
  setupDemo(hooks);

  test('the route has no file, and loads the task that its URL names', async function (assert) {
    await visit('/tasks/7');

    assert.deepEqual(fields(), ['Measure the cold room', '2027-01-08', '2']);
    assert.strictEqual(this.server.log.at(-1), 'GET /api/tasks/7');
  });

  test('a task that does not exist is not found', async function (assert) {
    await visit('/tasks/99');

    assert.strictEqual(text('h1'), 'Not found');
  });

  test('Save sends what changed, and opens the new project', async function (assert) {
    await editTheOven();
    await fillIn('[name=dueOn]', '2027-03-28');
    const request = this.server.hold('PATCH /api/tasks/9');

    const saving = click('.form [type=submit]');
    await waitUntil(() => text('.form [role=status]') === 'Saving…');
    request.pass();
    await saving;

    const changes = { title: 'Test the oven', dueOn: '2027-03-28', projectId: '4' };
    assert.deepEqual((await request.arrived).body, changes);
    assert.deepEqual(await api('GET', '/tasks/9'), { id: 9, done: false, ...changes });
    assert.deepEqual([currentURL(), titles(), projects()], ['/projects/4', ['Test the oven'], MOVED]);
  });

  test('Cancel rolls back the title and both sides of the relationship', async function (assert) {
    await editTheOven();
    assert.deepEqual([projects(), text('.form [role=status]')], [MOVED, 'Unsaved changes']);

    await click('[name=cancel]');

    assert.deepEqual([currentURL(), projects()], ['/projects/2', UNTOUCHED]);
    assert.true(titles().includes('Order the oven'));
    assert.true(this.server.requests.every(({ method }) => method === 'GET'));
  });

  test('leaving for another task rolls back too', async function (assert) {
    await editTheOven();

    await visit('/tasks/2');
    assert.deepEqual(projects(), UNTOUCHED);

    await visit('/tasks/9');
    assert.deepEqual(fields(), ['Order the oven', '2027-01-19', '2']);
  });

  test('a failed save keeps every edit, and can be tried again', async function (assert) {
    await editTheOven();
    this.server.hold('PATCH /api/tasks/9').release(respond(500));

    await click('.form [type=submit]');
    assert.true(text('.banner').startsWith('Could not save your changes.'));
    assert.deepEqual([fields(), projects()], [['Test the oven', '2027-01-19', '4'], MOVED]);

    await click('.form [type=submit]');
    assert.propContains(await api('GET', '/tasks/9'), { title: 'Test the oven', projectId: '4' });
  });
});
