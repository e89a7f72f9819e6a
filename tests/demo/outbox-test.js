import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { eventually, setupDemo } from './support/setup.js';

const waiting = async (page) => (await page.locator('.task:has(.mark.waiting) .title').allInnerTexts()).sort();
const BOTH = ['Mend the awning', 'Print price tags'];

async function makeChanges(page) {
  await page.getByLabel('Done: Mend the awning').check();
  await page.getByLabel('New task').fill('Print price tags');
  await page.getByLabel('Add task').click();
  await eventually(() => waiting(page), BOTH);
}

describe('the outbox', () => {
  const demo = setupDemo();

  async function assertSentOnce(...pages) {
    for (const page of pages) {
      await page.locator('.outbox').waitFor({ state: 'detached' });
      await eventually(() => page.getByRole('link', { name: 'Print price tags' }).count(), 1);
      assert.equal(await page.locator('.task').count(), 5);
    }
    const tasks = await demo.api('GET', '/tasks?id_gte=15');
    assert.deepEqual(
      tasks.map(({ title, done }) => [title, done]),
      [
        ['Mend the awning', true],
        ['Print price tags', false],
      ],
    );
  }

  test('with no network at all, changes wait through a reload, and are then sent once', async () => {
    const page = await demo.open('/projects/3');
    await page.evaluate('navigator.serviceWorker.ready.then(() => {})');
    await demo.profile.setOffline(true);
    await makeChanges(page);

    await page.reload();
    await eventually(() => waiting(page), BOTH);
    assert.equal(await page.getByLabel('New task').inputValue(), '');

    await demo.profile.setOffline(false);
    await assertSentOnce(page);
  });

  test('the switch and the changes that wait show in every tab, and the changes are sent once', async () => {
    const [first, second] = [await demo.open('/projects/3'), await demo.open('/projects/3')];
    await first.getByRole('switch').check();
    await makeChanges(first);
    await eventually(() => waiting(second), BOTH);

    await second.getByRole('switch').uncheck();
    await assertSentOnce(first, second);
  });
});
