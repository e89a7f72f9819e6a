import { click, currentURL, fillIn, find, select, visit } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { text, texts } from '../integration/support/dom';
import { respond } from '../integration/support/server';
import {
  api,
  clickAndHold,
  clickNow,
  press,
  projects,
  setupDemo,
  titles,
  toggleNetwork,
  valueOf,
  writesTo,
} from './support/setup-demo';

const [JARS, PERMIT, CHUTNEY, AWNING] = [
  'Order jars and labels',
  'Renew the stall permit',
  'Bottle the plum chutney',
  'Mend the awning',
];
const TAGS = 'Print price tags';

const entries = () => texts('.entry strong');
const note = () => text('.entry > p [role=status]');
const marked = () => texts('.task:has(.mark) :is(.title, .mark)');
const onServer = async () => (await api('GET', '/tasks?projectId=3')).map(({ title }) => title).sort();
const shown = () => titles().sort();

async function add(type, name) {
  await fillIn(`[aria-label="New ${type}"]`, name);
  await press(`Add ${type}`);
}

async function rename(id, title) {
  await visit(`/tasks/${id}`);
  await fillIn('[name=title]', title);
  await click('.form [type=submit]');
}

module('demo: the outbox', (hooks) => {
  setupDemo(hooks);
  hooks.beforeEach(() => visit('/projects/3'));

  test('changes show as saved and marked while they wait, and are sent when the network is back', async function (assert) {
    await toggleNetwork();
    await press(`Done: ${CHUTNEY}`);
    await press(`Delete: ${PERMIT}`);
    await add('task', TAGS);

    assert.deepEqual(entries(), [`Change “${CHUTNEY}”`, `Delete “${PERMIT}”`, `Add “${TAGS}”`]);
    assert.deepEqual(marked().sort(), [CHUTNEY, TAGS, 'Waiting', 'Waiting']);
    assert.deepEqual([text('.lede'), find('.banner'), writesTo(this.server)], ['2 open tasks', null, []]);

    await toggleNetwork();
    const expected = [CHUTNEY, AWNING, JARS, TAGS];
    assert.deepEqual([find('.outbox'), marked(), shown(), await onServer()], [null, [], expected, expected]);
    assert.true((await api('GET', '/tasks/13')).done);
  });

  test('the dialog saves with no network, though its new task will get the id of its deleted one', async function (assert) {
    await toggleNetwork();
    await press('Edit project');
    await fillIn('dialog [name=name]', 'Saturday stall');
    await press(`Remove ${AWNING}`);
    await click('dialog [name=add]');
    await fillIn(document.activeElement, TAGS);
    await click('dialog [type=submit]');
    const expected = [CHUTNEY, JARS, TAGS, PERMIT];
    assert.deepEqual([find('dialog'), text('h1'), shown(), entries().length], [null, 'Saturday stall', expected, 3]);

    await toggleNetwork();
    assert.deepEqual([entries(), shown(), await onServer()], [[], expected, expected]);
  });

  test('a task can move to a project that waits, which gets its page once it is sent', async function (assert) {
    await toggleNetwork();
    await add('project', 'Bakery');
    assert.deepEqual([text('.unsent'), currentURL()], ['Bakery Waiting', '/projects/3']);
    await visit('/tasks/15');
    await select('[name=project]', '');
    assert.strictEqual(find('[name=project]').selectedOptions[0].text, 'Bakery');
    await click('.form [type=submit]');

    await toggleNetwork();
    assert.deepEqual([projects()[0], (await api('GET', '/tasks/15')).projectId], ['Bakery 1', '5']);
  });

  test('a form whose save waits says so', async function (assert) {
    await toggleNetwork();
    await visit('/settings');
    await fillIn('[name=workspace]', 'Back Kitchen');
    await click('.form [type=submit]');
    assert.deepEqual([text('.workspace'), text('.form [role=status]')], ['Back Kitchen', 'Not yet on the server']);

    await toggleNetwork();
    assert.deepEqual(
      [(await api('GET', '/settings')).workspace, text('.form [role=status]')],
      ['Back Kitchen', 'All saved'],
    );
  });

  test('a change that waits can be discarded', async function (assert) {
    await toggleNetwork();
    await press(`Delete: ${PERMIT}`);
    await click('.entry [name=discard]');
    await toggleNetwork();

    assert.deepEqual([titles(), writesTo(this.server)], [[JARS, PERMIT, CHUTNEY, AWNING], []]);
  });

  test('a project cannot be deleted with no network', async function (assert) {
    const { confirm } = window;
    await toggleNetwork();
    window.confirm = () => true;
    await click('button.danger').finally(() => (window.confirm = confirm));

    assert.strictEqual(text('.banner p'), 'Could not delete “Market stall”. The server could not be reached.');
    assert.deepEqual([entries(), titles().length], [[], 4]);
  });

  for (const [button, label, title] of [
    ['retry', 'Keep mine', 'Patch the awning'],
    ['discard', 'Take theirs', 'Buy an awning'],
  ]) {
    test(`a conflict shows both sides, and ${label} settles it`, async function (assert) {
      await toggleNetwork();
      await rename(15, 'Patch the awning');
      await api('PATCH', '/tasks/15', { title: 'Buy an awning' });
      await toggleNetwork();
      assert.deepEqual(texts('.sides :is(dt, dd)'), [
        'Title, mine',
        'Patch the awning',
        'Title, theirs',
        'Buy an awning',
      ]);
      assert.deepEqual([marked(), text(`[name=${button}]`)], [['Patch the awning', 'Conflict'], label]);

      await click(`[name=${button}]`);
      assert.deepEqual([entries(), titles().at(-1), (await api('GET', '/tasks/15')).title], [[], title, title]);
    });
  }

  for (const [operation, makeTwin, count] of [
    ['create', () => add('task', JARS), 5],
    ['update', () => rename(15, JARS), 4],
  ]) {
    test(`a refused ${operation} says why, and is mended in the panel`, async function (assert) {
      await toggleNetwork();
      await makeTwin();
      await toggleNetwork();
      assert.deepEqual(
        [note(), valueOf('title'), marked()],
        ['The title is already in this project.', JARS, [JARS, 'Refused']],
      );

      await fillIn('.entry [name=title]', PERMIT);
      await click('.entry [type=submit]');
      assert.deepEqual([note(), valueOf('title')], ['The title is already in this project.', PERMIT]);

      await fillIn('.entry [name=title]', TAGS);
      await click('.entry [type=submit]');
      assert.deepEqual([entries(), find('.banner'), shown()], [[], null, await onServer()]);
      assert.deepEqual([titles().length, titles().includes(TAGS)], [count, true]);
    });
  }

  test('any other refusal is put in plain words, and can be tried again', async function (assert) {
    await toggleNetwork();
    await press(`Done: ${CHUTNEY}`);
    this.server.hold('PATCH /api/tasks/13').release(respond(403));
    await toggleNetwork();
    assert.deepEqual([note(), find('.entry .form')], ['You do not have permission.', null]);

    await click('[name=retry]');
    assert.deepEqual([entries(), (await api('GET', '/tasks/13')).done], [[], true]);
  });

  test('a change to a task that someone else has deleted stays readable until it is discarded', async function (assert) {
    await toggleNetwork();
    await rename(15, 'Patch the awning');
    await api('DELETE', '/tasks/15');
    await toggleNetwork();
    assert.deepEqual([entries(), note()], [['Change “Patch the awning”'], 'It may have been deleted.']);

    await click('[name=discard]');
    assert.deepEqual([entries(), titles()], [[], [JARS, PERMIT, CHUTNEY]]);
  });

  test('a create that arrived, but whose answer the cut lost, is not sent again, and can be discarded', async function (assert) {
    await fillIn('[aria-label="New task"]', TAGS);
    const request = await clickAndHold(this.server, '[aria-label="Add task"]', 'POST /api/tasks');
    await clickNow('[name=cut]');
    await request.end();
    await toggleNetwork();
    assert.deepEqual([marked(), titles().filter((title) => title === TAGS).length], [[TAGS, 'Unsure'], 2]);

    await click('[name=discard]');
    assert.deepEqual([entries(), shown(), writesTo(this.server)], [[], await onServer(), ['POST /api/tasks']]);
  });

  test('a create that got no answer, and did not arrive, can be sent again', async function (assert) {
    this.server.hold('POST /api/tasks').release(respond(504));
    await add('task', TAGS);
    assert.deepEqual([marked(), text('[name=retry]')], [[TAGS, 'Unsure'], 'Send again']);

    await click('[name=retry]');
    const expected = [CHUTNEY, AWNING, JARS, TAGS, PERMIT];
    assert.deepEqual([entries(), shown(), await onServer()], [[], expected, expected]);
  });
});
