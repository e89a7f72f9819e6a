import { after, afterEach, before, beforeEach } from 'node:test';
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { serveDemo } from '../../../scripts/support/demo.mjs';
import { launchBrowser } from '../../../scripts/support/launch-browser.mjs';

/** Gives each test the production build, with fresh seed data, in a browser profile that has never seen it. */
export function setupDemo() {
  let browser, server, uncaught;
  const demo = {
    /** Opens a tab. */
    async open(path) {
      const page = await demo.profile.newPage();
      await page.goto(path);
      await page.locator('h1').waitFor();
      return page;
    },

    /** Asks json-server directly. */
    async api(method, path, body) {
      const headers = { 'content-type': 'application/json' };
      const response = await fetch(`${server.url}api${path}`, { method, headers, body: JSON.stringify(body) });
      return response.status === 200 ? response.json() : response.status;
    },
  };

  before(async () => ([browser, server] = await Promise.all([launchBrowser(), serveDemo('production')])));
  after(() => Promise.all([browser.close(), server.close()]));

  beforeEach(async () => {
    await demo.api('POST', '/reset');
    uncaught = [];
    demo.profile = await browser.newContext({ baseURL: server.url });
    demo.profile.on('weberror', (event) => uncaught.push(event.error().stack));
  });

  afterEach(async () => {
    await demo.profile.close();
    assert.deepEqual(uncaught, []);
  });

  return demo;
}

/** Passes as soon as `read()` gives what is expected. */
export async function eventually(read, expected) {
  for (const end = Date.now() + 15_000; ; await sleep(25)) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

export const titles = (page) => page.locator('.task .title').allInnerTexts();

/** Runs in the page. */
async function readDisk() {
  const { indexedDB } = globalThis;
  const resultOf = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  let text = '';
  for (const { name } of await indexedDB.databases()) {
    const database = await resultOf(indexedDB.open(name));
    for (const store of database.objectStoreNames)
      text += JSON.stringify(await resultOf(database.transaction(store).objectStore(store).getAll()));
    database.close();
  }
  return text;
}

/** Waits until each of `texts` is somewhere in IndexedDB, since a test leaves a page sooner than any user could. */
export function stored(page, ...texts) {
  return eventually(async () => {
    const disk = await page.evaluate(readDisk);
    return texts.filter((text) => !disk.includes(text));
  }, []);
}
