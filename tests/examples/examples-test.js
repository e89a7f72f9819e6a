// The three apps of examples/ show the same page, so one script drives them all.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { after, afterEach, before, beforeEach, describe, test } from 'node:test';
import { launchBrowser } from '../../scripts/support/launch-browser.mjs';
import { eventually } from '../demo/support/setup.js';
import { installExamples } from './support/install.js';
import * as servers from './support/servers.js';

const PAINT = { title: 'Paint', done: false, project: 1, owner: 1 };
const FIRST_PAGE = ['Paint (Home, Ada)', 'Sweep (Home, nobody)'];

describe('the examples', () => {
  let folder, browser;
  before(async () => ([folder, browser] = await Promise.all([installExamples(), launchBrowser()])));
  after(async () => {
    await browser?.close();
    if (folder) rmSync(folder, { recursive: true, force: true });
  });

  for (const name of ['react', 'vue', 'svelte']) {
    for (const mode of ['development', 'production'])
      describe(`${name} in ${mode}`, { timeout: 300_000 }, () => testApp(name, mode));
  }

  function testApp(name, mode) {
    let server, page, requests, complaints;

    const texts = (selector) => () => page.locator(selector).allInnerTexts();
    const [rows, alerts, found] = ['#tasks span', '[role=alert]', 'output'].map(texts);
    const button = (text) => page.getByRole('button', { name: text }).first();
    const put = (path, body) =>
      fetch(`${server.origin}/api/${path}`, {
        method: 'PUT',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      });

    const savedTitle = async () => (await (await fetch(`${server.origin}/api/tasks/1`)).json()).title;

    async function open() {
      await page.goto(server.origin);
      await eventually(found, ['3 found']);
    }

    before(async () => (server = await servers[mode](folder, name)));
    after(() => server?.close());

    beforeEach(async () => {
      await Promise.all([put('tasks/1', PAINT), put('projects/1', { name: 'Home' })]);
      [requests, complaints] = [[], []];
      page = await (await browser.newContext()).newPage();
      page.on('pageerror', (error) => complaints.push(error.stack));
      page.on('console', (message) => {
        // The browser's note of a failed request, and Larder's, are no fault of the page.
        const isExpected = /^Failed to load resource|^ember-larder: Loading/.test(message.text());
        if (/error|warning/.test(message.type()) && !isExpected) complaints.push(message.text());
      });
      page.on('request', (request) => {
        const [, path] = request.url().split('/api');
        if (path) requests.push(`${request.method()} ${path}`);
      });
      await open();
    });

    afterEach(async () => {
      await page.context().close();
      assert.deepEqual(complaints, []);
    });

    test('a list shows related records, and its next page', async () => {
      await eventually(rows, FIRST_PAGE);
      const asked = new Promise((resolve) => page.route('**/api/users/2', resolve));
      await button('More').click();
      await eventually(rows, [...FIRST_PAGE, 'File taxes (Work, …)']);
      await (await asked).continue();
      await eventually(rows, [...FIRST_PAGE, 'File taxes (Work, Grace)']);
      assert.equal(await button('More').count(), 0);
    });

    test('an async relationship shows its failure', async () => {
      await page.route('**/api/users/2', (route) => route.fulfill({ status: 500 }));
      await button('More').click();
      await eventually(rows, [...FIRST_PAGE, 'File taxes (Work, unknown)']);
    });

    test('a form on a draft loses no keystroke, and shows in the list once it is saved', async () => {
      await button('Edit').click();
      await eventually(texts('h2'), ['For Ada']);
      assert.ok(await button('Save').isDisabled());
      await page.getByLabel('Title').press('Home');
      await page.keyboard.type('Quickly ');
      await page.getByLabel('Project').fill('House');
      assert.deepEqual([await page.getByLabel('Title').inputValue(), await rows()], ['Quickly Paint', FIRST_PAGE]);

      await button('Save').click();
      await eventually(rows, ['Quickly Paint (House, Ada)', 'Sweep (House, nobody)']);
      await eventually(texts('form'), []);
      assert.equal(await savedTitle(), 'Quickly Paint');
    });

    test("a refused save shows the server's errors, and Cancel drops the edit", async () => {
      await button('Edit').click();
      await page.getByLabel('Title').fill('');
      await button('Save').click();
      await eventually(alerts, ['must not be blank', 'Not saved']);
      await page.getByLabel('Title').fill('Bake');
      await eventually(alerts, ['Not saved']);
      await button('Cancel').click();
      assert.deepEqual(await rows(), FIRST_PAGE);
    });

    test('a resource follows its input and a save, and keeps its value through a failure', async () => {
      await page.route('**/api/tasks?q=Paint', (route) => route.fulfill({ status: 500 }), { times: 1 });
      await page.getByLabel('Search').fill('Paint');
      await button('Try again').waitFor();
      assert.deepEqual(await found(), ['3 found']);
      await button('Try again').click();
      await eventually(found, ['1 found']);

      await button('Edit').click();
      await page.getByLabel('Title').fill('Bake');
      await button('Save').click();
      await eventually(found, ['0 found']);
    });

    test('a save that cannot reach the server waits in the outbox, which shows its status', async () => {
      const unsent = texts('#unsent li');
      await eventually(rows, FIRST_PAGE);
      await page.route('**/api/**', (route) => route.abort());
      await button('Edit').click();
      await page.getByLabel('Title').fill('Bake');
      await button('Save').click();
      await eventually(unsent, ['update: waiting']);
      await eventually(rows, ['Bake (Home, Ada)', FIRST_PAGE[1]]);

      await page.unroute('**/api/**');
      const sent = new Promise((resolve) =>
        page.route('**/api/tasks/1', (route) =>
          route.request().method() === 'PUT' ? resolve(route) : route.continue(),
        ),
      );
      await page.evaluate("dispatchEvent(new Event('online'))");
      const route = await sent;
      await eventually(unsent, ['update: sending']);
      await route.continue();
      await eventually(unsent, []);
      assert.equal(await savedTitle(), 'Bake');
    });

    if (name !== 'react') return;

    test('the server renders the list, and the browser asks for none of it again', async () => {
      assert.match(await (await fetch(server.origin)).text(), /<span>Paint \(Home, Ada\)<\/span>/);
      assert.deepEqual(requests, ['GET /tasks?q=']);
    });

    test('use() suspends until its relationship has loaded', async () => {
      const asked = new Promise((resolve) => page.route('**/api/users/2', resolve));
      await button('More').click();
      await page.getByRole('button', { name: 'Edit' }).nth(2).click();
      await page.getByText('Loading…').waitFor();
      await (await asked).continue();
      await eventually(texts('h2'), ['For Grace']);
    });

    if (mode !== 'development') return;

    test('React Compiler has compiled every component', async () => {
      for (const [file, count] of Object.entries({ App: 1, Search: 1, TaskRow: 1, TaskForm: 2, Unsent: 1 })) {
        const code = await (await fetch(`${server.origin}/${file}.jsx`)).text();
        assert.equal(code.match(/const \$ = _c\(/g)?.length, count, file);
      }
    });
  }
});
