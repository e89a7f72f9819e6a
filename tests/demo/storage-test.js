import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { eventually, setupDemo, stored, titles } from './support/setup.js';

const [JARS, PERMIT, CHUTNEY, AWNING] = [
  'Order jars and labels',
  'Renew the stall permit',
  'Bottle the plum chutney',
  'Mend the awning',
];

describe('storage', () => {
  const demo = setupDemo();

  async function visitOnce() {
    const page = await demo.open('/');
    await stored(page, AWNING, 'Market stall', 'Robin Baker', 'Corner Kitchen');
    await page.close();
  }

  test('with its API down it opens any project, and says that it is offline', async () => {
    await visitOnce();
    await demo.profile.route('**/api/**', (route) => route.abort());

    const page = await demo.open('/projects/3');
    assert.deepEqual(await titles(page), [JARS, PERMIT, CHUTNEY, AWNING]);
    await page.getByText('You are offline.').waitFor();

    // The API comes back with the click. Any sooner, a read's own retry could take the button away.
    await page.evaluate(() => globalThis.addEventListener('click', () => (globalThis.isBack = true), true));
    await page.route('**/api/**', async (route) => {
      const isBack = await page.evaluate('globalThis.isBack').catch(() => false);
      await (isBack ? route.continue() : route.abort());
    });
    await page.getByRole('button', { name: 'Try again' }).click();
    await page.getByText('You are offline.').waitFor({ state: 'detached' });
  });

  test('a second visit shows its list before the server answers, and then what has changed', async () => {
    await visitOnce();
    await demo.api('DELETE', '/tasks/12');
    await demo.api('PATCH', '/tasks/15', { title: 'Wash the awning' });
    let release;
    const held = new Promise((resolve) => (release = resolve));
    await demo.profile.route('**/api/**', (route) => held.then(() => route.continue()));

    const page = await demo.open('/projects/3');
    assert.deepEqual(await titles(page), [JARS, PERMIT, CHUTNEY, AWNING]);

    release();
    await eventually(() => titles(page), [JARS, CHUTNEY, 'Wash the awning']);
  });

  test('a tab follows what another saves, with no help from the server', async () => {
    const [first, second] = [await demo.open('/projects/3'), await demo.open('/projects/3')];
    await second.route('**/api/**', (route) => route.abort());

    await first.getByLabel(`Delete: ${PERMIT}`).click();
    await first.getByLabel(`Done: ${CHUTNEY}`).check();
    await first.getByLabel('New task').fill('Print price tags');
    await first.getByLabel('Add task').click();

    await eventually(async () => (await titles(second)).sort(), [CHUTNEY, AWNING, JARS, 'Print price tags']);
    await eventually(() => second.getByLabel(`Done: ${CHUTNEY}`).isChecked(), true);
    assert.equal(await second.locator('.lede').innerText(), '2 open tasks');
  });

  test('a tab says so when another deletes what it shows', async () => {
    const [first, project] = [await demo.open('/projects/3'), await demo.open('/projects/3')];
    const task = await demo.open('/tasks/12');
    await task.getByLabel('Title').waitFor();

    first.on('dialog', (dialog) => dialog.accept());
    await first.getByRole('button', { name: 'Delete project' }).click();

    await project.getByText('This project has been deleted.').waitFor();
    await task.getByText('This has been deleted.').waitFor();
    assert.deepEqual([await project.getByLabel('New task').count(), await task.getByLabel('Title').count()], [0, 0]);
  });

  test('with no IndexedDB it works, and says that it keeps nothing', async () => {
    await demo.profile.addInitScript('delete globalThis.indexedDB');

    const page = await demo.open('/projects/3');

    assert.deepEqual(await titles(page), [JARS, PERMIT, CHUTNEY, AWNING]);
    await page.getByText('This browser is not keeping your work.').waitFor();
  });

  test('a half-filled dialog comes back after a reload, and is gone once it is saved', async () => {
    const page = await demo.open('/projects/3/edit');
    const dialog = page.getByRole('dialog');
    const fields = () => dialog.getByRole('textbox').evaluateAll((inputs) => inputs.map(({ value }) => value).sort());
    await dialog.getByLabel('Name').fill('Saturday stall');
    await dialog.getByLabel(`Remove ${AWNING}`).click();
    await dialog.getByRole('button', { name: 'Add a task' }).click();
    await dialog.getByLabel('Title').last().fill('Print pri');
    await stored(page, 'Print pri');

    await page.reload();
    await eventually(fields, [CHUTNEY, JARS, 'Print pri', PERMIT, 'Saturday stall']);
    assert.equal(await page.locator('h1').innerText(), 'Market stall');

    await dialog.getByRole('button', { name: 'Save' }).click();
    await dialog.waitFor({ state: 'detached' });
    const onServer = (await demo.api('GET', '/tasks?projectId=3')).map(({ title }) => title);
    assert.deepEqual(onServer.sort(), [CHUTNEY, JARS, 'Print pri', PERMIT]);

    await page.goto('/projects/3/edit');
    await eventually(() => dialog.getByRole('status').innerText(), 'All saved');
    assert.deepEqual(await fields(), [CHUTNEY, JARS, 'Print pri', PERMIT, 'Saturday stall']);
  });

  test('the settings and a line of quick add come back after a reload', async () => {
    const page = await demo.open('/settings');
    await page.getByLabel('Workspace name').fill('Back Kit');
    await page.getByLabel('New project').fill('Bake');
    await stored(page, 'Back Kit', 'Bake');

    await page.reload();

    assert.equal(await page.getByLabel('Workspace name').inputValue(), 'Back Kit');
    assert.equal(await page.getByLabel('New project').inputValue(), 'Bake');
  });

  test('a form that comes back shows what someone else has changed meanwhile', async () => {
    const page = await demo.open('/tasks/9');
    await page.getByLabel('Title').fill('Test the oven');
    await stored(page, 'Test the oven');
    await demo.api('PATCH', '/tasks/9', { title: 'Order a stove' });

    await page.reload();

    await eventually(() => page.locator('.conflict dd').allInnerTexts(), ['Test the oven', 'Order a stove']);
  });
});
