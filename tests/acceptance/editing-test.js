import { click, currentURL, fillIn, find, findAll, select, visit } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text, texts } from '../integration/support/dom';
import { respond } from '../integration/support/server';
import {
  api,
  clickAndHold,
  clickNow,
  comeBack,
  projects,
  setupDemo,
  titles,
  typeNow,
  valueOf,
  writesTo,
} from './support/setup-demo';

const UNTOUCHED = ['Cookbook 0', 'Kitchen refit 3', 'Market stall 3', 'Spring menu 5'];
const MOVED = ['Cookbook 1', 'Kitchen refit 2', 'Market stall 3', 'Spring menu 5'];
const SAVE = '.form [type=submit]';
const status = () => text('.form [role=status]');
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

    const request = await clickAndHold(this.server, SAVE, 'PATCH /api/tasks/9');
    assert.strictEqual(status(), 'Saving…');
    await request.end();

    const changes = { title: 'Test the oven', dueOn: '2027-03-28', projectId: '4' };
    assert.deepEqual(request.body, changes);
    assert.deepEqual(await api('GET', '/tasks/9'), { id: 9, done: false, ...changes });
    assert.deepEqual([currentURL(), titles(), projects()], ['/projects/4', ['Test the oven'], MOVED]);
  });

  test('the rest of the page shows no edit, and Cancel forgets them', async function (assert) {
    await editTheOven();
    assert.deepEqual([projects(), status()], [UNTOUCHED, 'Unsaved changes']);

    await click('[name=cancel]');

    assert.deepEqual([currentURL(), projects()], ['/projects/2', UNTOUCHED]);
    assert.true(titles().includes('Order the oven'));
    assert.true(this.server.requests.every(({ method }) => method === 'GET'));
    await visit('/tasks/9');
    assert.deepEqual(fields(), ['Order the oven', '2027-01-19', '2']);
  });

  test('the edits wait while the user is at another task', async function (assert) {
    await editTheOven();

    await visit('/tasks/2');
    assert.deepEqual([fields(), projects()], [['Cost the lamb shoulder', '2027-01-18', '1'], UNTOUCHED]);

    await visit('/tasks/9');
    assert.deepEqual([fields(), status()], [['Test the oven', '2027-01-19', '4'], 'Unsaved changes']);
  });

  test('a failed save keeps every edit, and can be tried again', async function (assert) {
    await editTheOven();
    this.server.hold('PATCH /api/tasks/9').release(respond(500));

    await click(SAVE);
    assert.strictEqual(
      text('.summary'),
      'The server had a problem. Try again in a moment. Your changes are not saved.',
    );
    assert.deepEqual([fields(), projects()], [['Test the oven', '2027-01-19', '4'], UNTOUCHED]);

    await click(SAVE);
    assert.propContains(await api('GET', '/tasks/9'), { title: 'Test the oven', projectId: '4' });
  });

  test('text that is typed while a save is out stays, and goes with the next', async function (assert) {
    await editTheOven();
    const request = await clickAndHold(this.server, SAVE, 'PATCH /api/tasks/9');
    await typeNow('[name=title]', ' door');
    await request.end();
    assert.deepEqual([valueOf('title'), status(), projects()], ['Test the oven door', 'Unsaved changes', MOVED]);

    await click(SAVE);
    assert.deepEqual([titles(), (await api('GET', '/tasks/9')).title], [['Test the oven door'], 'Test the oven door']);
  });

  test('Save, pressed while a save is out, follows it', async function (assert) {
    await editTheOven();
    const request = await clickAndHold(this.server, SAVE, 'PATCH /api/tasks/9');
    await typeNow('[name=title]', ' door');
    await clickNow(SAVE);
    await request.end();

    assert.deepEqual([titles(), (await api('GET', '/tasks/9')).title], [['Test the oven door'], 'Test the oven door']);
  });

  test('a save that fails after the user has left says so, and leads back to the edits', async function (assert) {
    await editTheOven();
    const request = await clickAndHold(this.server, SAVE, 'PATCH /api/tasks/9');
    await clickNow('a[href="/"]');
    await request.end(respond(500));

    assert.true(text('.banner').startsWith('Could not save “Order the oven”.'));
    assert.deepEqual([titles()[1], projects()], ['Order the oven', UNTOUCHED]);

    await click('.banner [name=return]');
    assert.deepEqual([fields(), find('.banner')], [['Test the oven', '2027-01-19', '4'], null]);
  });

  test('a save that succeeds after the user has gone to another task leaves them there', async function (assert) {
    await visit('/tasks/2');
    await editTheOven();
    const request = await clickAndHold(this.server, SAVE, 'PATCH /api/tasks/9');
    await this.owner.lookup('service:router').transitionTo('/tasks/2');
    await request.end();

    assert.deepEqual([currentURL(), projects()], ['/tasks/2', MOVED]);
  });

  test("the server's objection stands by its field", async function (assert) {
    await visit('/tasks/9');
    await fillIn('[name=title]', 'Book the electrician');
    await click(SAVE);

    const objection = document.getElementById(find('[name=title][aria-invalid]').getAttribute('aria-describedby'));
    assert.strictEqual(objection.textContent, '“Book the electrician” is already in this project.');
    assert.strictEqual(text('.summary'), 'The server did not accept it. Your changes are not saved.');
  });

  test('a year of five digits is neither erased nor saved', async function (assert) {
    await visit('/tasks/9');
    await fillIn('[name=dueOn]', '20271-01-19');
    await click(SAVE);

    assert.deepEqual([valueOf('dueOn'), currentURL()], ['20271-01-19', '/tasks/9']);
    assert.strictEqual((await api('GET', '/tasks/9')).dueOn, '2027-01-19');
  });

  test('a date can be taken away', async function (assert) {
    await visit('/tasks/9');
    await fillIn('[name=dueOn]', '');
    await click(SAVE);

    assert.strictEqual((await api('GET', '/tasks/9')).dueOn, null);
  });

  test('a title of only spaces is not sent', async function (assert) {
    await visit('/tasks/9');
    await fillIn('[name=title]', '   ');
    await click(SAVE);

    assert.deepEqual([writesTo(this.server), find('[name=title]').validity.valid], [[], false]);
  });

  test("someone else's change to an edited field shows both, and the user chooses", async function (assert) {
    await editTheOven();
    await api('PATCH', '/tasks/9', { title: 'Order a stove', projectId: 1, dueOn: '2027-04-01' });
    await comeBack();
    assert.deepEqual(texts('.conflict dd').sort(), ['Cookbook', 'Order a stove', 'Spring menu', 'Test the oven']);

    const conflictOver = (value) =>
      findAll('.conflict dd')
        .find((side) => side.textContent === value)
        .closest('.conflict');
    await click(conflictOver('Cookbook').querySelector('[name=theirs]'));
    await click(conflictOver('Test the oven').querySelector('[name=mine]'));
    assert.deepEqual([fields(), find('.conflict')], [['Test the oven', '2027-04-01', '1'], null]);

    await click(SAVE);
    assert.propContains(await api('GET', '/tasks/9'), { title: 'Test the oven', projectId: 1 });
  });

  for (const [when, findOut] of [
    ['at Save', () => click(SAVE)],
    ['from a read', comeBack],
  ]) {
    test(`the text stays when it turns out, ${when}, that someone else has deleted the task`, async function (assert) {
      await visit('/tasks/9');
      await fillIn('[name=title]', 'Test the oven');
      await api('DELETE', '/tasks/9');

      await findOut();
      assert.deepEqual(
        [text('.conflict p'), valueOf('title')],
        ['Someone else has deleted “Test the oven”.', 'Test the oven'],
      );

      await click(SAVE);
      assert.deepEqual([text('.summary'), currentURL()], ['Your changes are not saved.', '/tasks/9']);
    });
  }
});
