import { click, currentURL, fillIn, find, findAll, visit } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text } from '../integration/support/dom';
import { respond } from '../integration/support/server';
import {
  api,
  clickAndHold,
  clickNow,
  press,
  projects,
  setupDemo,
  titles,
  typeNow,
  writesTo,
} from './support/setup-demo';

const NEW_TASK = '[aria-label="New task"]';
const ADD_TASK = '[aria-label="Add task"]';
const lines = () => findAll(NEW_TASK).map(({ value }) => value);

async function add(type, name) {
  await fillIn(`[aria-label="New ${type}"]`, name);
  await press(`Add ${type}`);
}

async function startAdding(server, title) {
  await visit('/projects/4');
  await fillIn(NEW_TASK, title);
  return clickAndHold(server, ADD_TASK, 'POST /api/tasks');
}

module('demo: quick add', (hooks) => {
  setupDemo(hooks);

  test('a new project opens empty, and takes a task', async function (assert) {
    await visit('/');

    await add('project', 'Bread & <butter>');
    assert.deepEqual([currentURL(), text('h1')], ['/projects/5', 'Bread & <butter>']);
    assert.strictEqual(text('.empty'), 'No tasks here yet. Add the first below.');

    await add('task', ' Feed the starter ');
    assert.deepEqual([titles(), text('.lede'), lines()], [['Feed the starter'], '1 open task', ['']]);
    assert.strictEqual(projects()[0], 'Bread & <butter> 1');
    assert.propContains(await api('GET', '/tasks/16'), { title: 'Feed the starter', projectId: '5', done: false });
  });

  test("the server's objection to a name shows beside it, until it is changed", async function (assert) {
    await visit('/');

    await add('project', 'Cookbook');
    assert.deepEqual([text('.problem'), find('.banner')], ['“Cookbook” is already taken.', null]);
    assert.strictEqual(this.owner.lookup('service:store').peekAll('project').length, 4);

    await fillIn('[aria-invalid]', 'Cookbook II');
    assert.strictEqual(find('.problem'), null);
    await click(findAll('[aria-label="Add project"]')[1]);
    assert.strictEqual(projects().length, 5);
  });

  test('a task that cannot be added keeps its text, and is added once on the next try', async function (assert) {
    await (await startAdding(this.server, 'Pick a title')).end(respond(500));
    assert.deepEqual([titles(), lines()], [[], ['', 'Pick a title']]);
    assert.true(text('.problem').startsWith('Could not add “Pick a title”.'));

    await click(findAll(ADD_TASK)[1]);
    assert.deepEqual([titles(), find('.problem')], [['Pick a title'], null]);
    assert.strictEqual((await api('GET', '/tasks?projectId=4')).length, 1);
  });

  test('the next task can be typed, and added, while the last is out', async function (assert) {
    const request = await startAdding(this.server, 'One');
    await typeNow(NEW_TASK, 'Two');
    await clickNow(ADD_TASK);
    await typeNow(NEW_TASK, 'Thr');
    await request.end();
    await typeNow(NEW_TASK, 'ee');

    assert.deepEqual([titles(), lines()], [['One', 'Two'], ['Three']]);
  });

  test('a task that fails while the next is typed comes back on a line of its own', async function (assert) {
    const request = await startAdding(this.server, 'One');
    await typeNow(NEW_TASK, 'Two');
    await request.end(respond(500));
    assert.deepEqual([lines(), document.activeElement.value], [['Two', 'One'], 'Two']);

    await click(findAll(ADD_TASK)[1]);
    assert.deepEqual([titles(), lines()], [['One'], ['Two']]);
  });

  test('a task that fails after the user has left waits in its project', async function (assert) {
    const request = await startAdding(this.server, 'One');
    await clickNow('a[href="/"]');
    await request.end(respond(500));
    assert.true(text('.banner').startsWith('Could not add “One”.'));

    await visit('/projects/3');
    assert.deepEqual(lines(), ['']);
    await visit('/projects/4');
    assert.deepEqual(lines(), ['', 'One']);
  });

  test('a new project does not open under a user who is typing elsewhere', async function (assert) {
    await visit('/projects/4');
    await fillIn('[aria-label="New project"]', 'Bakery');
    const request = await clickAndHold(this.server, '[aria-label="Add project"]', 'POST /api/projects');
    await typeNow(NEW_TASK, 'Pick');
    await request.end();

    assert.deepEqual([currentURL(), document.activeElement.value, projects()[0]], ['/projects/4', 'Pick', 'Bakery 0']);
  });

  test('only spaces are not sent', async function (assert) {
    await visit('/projects/4');
    await add('task', '   ');

    assert.deepEqual([writesTo(this.server), find(NEW_TASK).validity.valid], [[], false]);
  });
});
