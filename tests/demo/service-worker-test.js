import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setupDemo } from './support/setup.js';

const installed = (page) => page.evaluate('navigator.serviceWorker.ready.then(() => {})');

describe('the service worker', () => {
  const demo = setupDemo();

  test('starts the app at any address with no network', async () => {
    await installed(await demo.open('/'));
    await demo.profile.setOffline(true);

    const page = await demo.open('/tasks/7');

    assert.equal(await page.locator('.load-failure p').innerText(), 'The server could not be reached.');
  });

  test('leaves the API to the server', async () => {
    const page = await demo.open('/');
    await installed(page);

    const response = await page.goto('/api/user');

    assert.equal((await response.json()).name, 'Robin Baker');
  });
});
