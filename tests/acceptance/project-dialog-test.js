import { click, currentURL, fillIn, find, findAll, settled, visit, waitUntil } from '@ember/test-helpers';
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
  typeNow,
  valueOf,
  writesTo,
} from './support/setup-demo';

const [JARS, PERMIT, CHUTNEY, AWNING] = [
  'Order jars and labels',
  'Renew the stall permit',
  'Bottle the plum chutney',
  'Mend the awning',
];

const fields = () => findAll('dialog [name="title"]');
const fieldFor = (title) => fields().find(({ value }) => value === title);
const onServer = async () => (await api('GET', '/tasks?projectId=3')).map(({ title }) => title).sort();
const SAVE = 'dialog [type="submit"]';
const save = () => click(SAVE);

async function add(title) {
  await click('dialog [name="add"]');
  await fillIn(document.activeElement, title);
}

async function editEverything() {
  await fillIn('dialog [name="name"]', 'Saturday stall');
  await fillIn(fieldFor(PERMIT), 'Pay for the permit');
  await press(`Remove ${AWNING}`);
  await add('Print price tags');
}

module('demo: the project dialog', (hooks) => {
  setupDemo(hooks);

  hooks.beforeEach(async function () {
    await visit('/projects/3');
    await press('Edit project');
  });

  test('the page shows nothing of its edits, and Cancel forgets them', async function (assert) {
    assert.true(find('dialog').matches(':modal'));
    assert.strictEqual(text('dialog [role="status"]'), 'All saved');
    await editEverything();
    assert.strictEqual(text('dialog [role="status"]'), 'Unsaved changes');
    assert.deepEqual([text('h1'), titles()], ['Market stall', [JARS, PERMIT, CHUTNEY, AWNING]]);

    await click('dialog [name="cancel"]');
    assert.strictEqual(find('dialog'), null);
    await press('Edit project');
    assert.deepEqual([valueOf('name'), fields().length, !!fieldFor(PERMIT)], ['Market stall', 4, true]);
    assert.deepEqual(writesTo(this.server), []);
  });

  test('Save sends each change, and the page shows them', async function (assert) {
    await editEverything();
    await save();

    const expected = [CHUTNEY, JARS, 'Pay for the permit', 'Print price tags'];
    assert.strictEqual(find('dialog'), null);
    assert.deepEqual([text('h1'), titles().sort(), await onServer()], ['Saturday stall', expected, expected]);
    assert.true(projects().some((label) => label.startsWith('Saturday stall')));
    assert.strictEqual(writesTo(this.server).length, 4);
  });

  test('a new task stays, though the server gives it the id of one that the same Save has deleted', async function (assert) {
    await press(`Remove ${AWNING}`);
    await add('Print price tags');
    await save();

    assert.strictEqual((await api('GET', '/tasks/15')).title, 'Print price tags');
    assert.deepEqual(titles().sort(), [CHUTNEY, JARS, 'Print price tags', PERMIT]);
  });

  test('an edited task that someone else has deleted is named, and the rest is saved', async function (assert) {
    await fillIn('dialog [name="name"]', 'Saturday stall');
    await fillIn(fieldFor(PERMIT), 'Pay for the permit');
    await api('DELETE', '/tasks/12');
    await save();
    assert.deepEqual(texts('dialog [role="alert"] p, .summary'), [
      'Someone else has deleted “Pay for the permit”.',
      'Only 1 of 2 changes went through.',
    ]);

    await click('[name="give-up"]');
    await save();
    assert.deepEqual([find('dialog'), text('h1'), titles()], [null, 'Saturday stall', [JARS, CHUTNEY, AWNING]]);
  });

  test("the server's objection stands by its task, and a second try sends only that", async function (assert) {
    await add('Print price tags');
    const field = fieldFor(CHUTNEY);
    await fillIn(field, JARS);
    await save();

    assert.deepEqual(texts('dialog .problem'), [
      `“${JARS}” is already in this project.`,
      'The server did not accept it. Only 1 of 2 changes went through.',
    ]);
    assert.deepEqual(findAll('dialog [aria-invalid]'), [field]);
    assert.true(field.closest('li').contains(find('dialog .problem')));
    assert.true(titles().includes(CHUTNEY) && titles().includes('Print price tags'));

    const before = writesTo(this.server).length;
    await fillIn(field, 'Label the chutney');
    assert.strictEqual(find('dialog li .problem'), null);
    await save();
    assert.strictEqual(writesTo(this.server).length, before + 1);
    assert.deepEqual(await onServer(), ['Label the chutney', AWNING, JARS, 'Print price tags', PERMIT]);
  });

  test('a failure keeps the dialog open, with its edits', async function (assert) {
    this.server.on('PATCH /api/projects/3', respond(500));
    await fillIn('dialog [name="name"]', 'Saturday stall');
    await save();

    assert.true(text('dialog .problem').endsWith('Your changes are not saved.'));
    assert.deepEqual([valueOf('name'), text('h1')], ['Saturday stall', 'Market stall']);
  });

  test('text that is typed while a save is out keeps the dialog open', async function (assert) {
    await add('Print');
    const field = fieldFor('Print');
    const request = await clickAndHold(this.server, SAVE, 'POST /api/tasks');
    await typeNow(field, ' tags');
    await request.end();
    assert.deepEqual([document.activeElement, field.value], [field, 'Print tags']);
    assert.strictEqual(text('dialog [role="status"]'), 'Unsaved changes');

    await save();
    assert.deepEqual([find('dialog'), await onServer()], [null, [CHUTNEY, AWNING, JARS, 'Print tags', PERMIT]]);
  });

  test('a double click on Save creates a task once', async function (assert) {
    await add('Print tags');
    const request = await clickAndHold(this.server, SAVE, 'POST /api/tasks');
    await clickNow(SAVE);
    await request.end();

    assert.deepEqual([find('dialog'), writesTo(this.server)], [null, ['POST /api/tasks']]);
  });

  test('closed during a save that then fails, it says so and has the edits', async function (assert) {
    await fillIn('dialog [name="name"]', 'Saturday stall');
    const request = await clickAndHold(this.server, SAVE, 'PATCH /api/projects/3');
    await clickNow('dialog [name="cancel"]');
    assert.strictEqual(find('dialog'), null);
    await request.end(respond(500));
    assert.true(text('.banner').startsWith('Could not save “Market stall”.'));

    await click('.banner [name="return"]');
    assert.deepEqual([valueOf('name'), text('h1')], ['Saturday stall', 'Market stall']);
  });

  test('Escape keeps the edits, and the page says so', async function (assert) {
    await editEverything();
    find('dialog').close();
    await waitUntil(() => currentURL() === '/projects/3');
    await settled();
    assert.strictEqual(text('.notice'), 'You have unsaved changes to this project. Go on editing');

    await click('.notice a');
    assert.deepEqual([valueOf('name'), !!fieldFor('Print price tags')], ['Saturday stall', true]);
  });

  test('a name of only spaces is not sent', async function (assert) {
    await fillIn('dialog [name="name"]', '  ');
    await save();

    assert.deepEqual([writesTo(this.server), valueOf('name')], [[], '  ']);
  });
});
