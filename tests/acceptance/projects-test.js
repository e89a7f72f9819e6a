import { click, currentURL, find, visit } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text, texts } from '../integration/support/dom';
import { respond } from '../integration/support/server';
import { api, press, projects, setupDemo, titles } from './support/setup-demo';

const MARKET_STALL = ['Order jars and labels', 'Renew the stall permit', 'Bottle the plum chutney', 'Mend the awning'];

module('demo: projects', (hooks) => {
  setupDemo(hooks);

  const realConfirm = window.confirm;
  hooks.beforeEach(() => (window.confirm = () => true));
  hooks.afterEach(() => (window.confirm = realConfirm));

  test('a project shows its tasks by due date', async function (assert) {
    await visit('/');
    await click('a[href="/projects/3"]');

    assert.deepEqual([text('h1'), text('.lede')], ['Market stall', '3 open tasks']);
    assert.deepEqual(titles(), MARKET_STALL);
    assert.deepEqual(texts('.done .title'), ['Order jars and labels']);
  });

  test('a project that does not exist is not found', async function (assert) {
    await visit('/projects/99');

    assert.strictEqual(text('h1'), 'Not found');
    assert.strictEqual(projects().length, 4);
  });

  test('a task is deleted, or comes back in its place if the server refuses', async function (assert) {
    await visit('/projects/3');
    this.server.hold('DELETE /api/tasks/12').release(respond(500));

    await press('Delete: Renew the stall permit');
    assert.deepEqual(titles(), MARKET_STALL);

    await press('Delete: Renew the stall permit');
    assert.deepEqual([titles(), text('.lede')], [MARKET_STALL.toSpliced(1, 1), '2 open tasks']);
    assert.strictEqual(await api('GET', '/tasks/12'), 404);
  });

  test('deleting a project takes its tasks with it', async function (assert) {
    await visit('/projects/1');

    await click('button.danger');

    assert.strictEqual(currentURL(), '/');
    assert.deepEqual(projects(), ['Cookbook 0', 'Kitchen refit 3', 'Market stall 3']);
    assert.deepEqual([...new Set(texts('.task .tag'))], ['Kitchen refit', 'Market stall']);
    assert.deepEqual([await api('GET', '/projects/1'), await api('GET', '/tasks/2')], [404, 404]);
  });

  test('a project stays, with its tasks, if the user or the server says no', async function (assert) {
    await visit('/projects/3');

    window.confirm = () => false;
    await click('button.danger');
    assert.false(this.server.log.includes('DELETE /api/projects/3'));

    window.confirm = () => true;
    this.server.on('DELETE /api/projects/3', respond(403));
    await click('button.danger');
    assert.deepEqual([titles(), projects()[2]], [MARKET_STALL, 'Market stall 3']);
    assert.true(text('.banner').startsWith('Could not delete “Market stall”.'));
  });

  test('a project that someone else has deleted can be removed', async function (assert) {
    await visit('/projects/4');
    await api('DELETE', '/projects/4');

    await click('button.danger');

    assert.deepEqual([currentURL(), projects().length, find('.banner')], ['/', 3, null]);
  });
});
