import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setupDemo, stored } from './support/setup.js';

const installed = (page) => page.evaluate('navigator.serviceWorker.ready.then(() => {})');

describe('the service worker', () => {
  const demo = setupDemo();

  test('starts the app at any address with no network', async () => {
    const first = await demo.open('/');
    await installed(first);
    await stored(first, 'Measure the cold room', 'Market stall', 'Robin Baker', 'Corner Kitchen');
    await demo.profile.setOffline(true);

    const page = await demo.open('/tasks/7');

    assert.equal(await page.getByLabel('Title').inputValue(), 'Measure the cold room');
    await page.getByText('You are offline.').waitFor();
  });

  test('leaves the API to the server', async () => {
    const page = await demo.open('/');
    await installed(page);

    const response = await page.goto('/api/user');

    assert.equal((await response.json()).name, 'Robin Baker');
  });
});
