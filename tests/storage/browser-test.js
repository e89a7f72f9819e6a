// Storage on real IndexedDB, with real reloads and tabs.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { eventually } from '../node/stored/support/site.js';
import { setupBrowser } from './support/browser.js';
import { CONTRACT } from './support/contract.js';

const DUE = '2025-03-09T14:30:00.000Z';
const timeout = 60_000;

const start = (app, options) => app.start(options);
const readAll = async ({ store, titles }) => titles(await store.findAll('task'));
const shown = ({ store, titles }) => titles(store.peekAll('task'));
const flush = ({ storage }) => storage.flush();
const errorOf = ({ storage }) => storage.error?.message ?? null;

describe(`storage in ${process.env.LARDER_BROWSER ?? 'Chromium'}`, () => {
  const setupSite = setupBrowser();

  /** A tab that has read and stored two tasks. */
  async function visited(t) {
    const site = await setupSite(t);
    site.tasks = [
      { id: 1, title: 'Paint', dueAt: DUE },
      { id: 2, title: 'Sweep' },
    ];
    const open = async (options) => {
      const tab = await site.open();
      for (const step of [start, ({ storage }) => storage.ready]) await tab.run(step, options);
      return tab;
    };
    const tab = await open();
    for (const step of [readAll, flush]) await tab.run(step);
    return { site, tab, open };
  }

  async function storedTitles(site, tab) {
    site.isDown = true;
    await tab.reload();
    await tab.run(start);
    return tab.run(readAll);
  }

  test('IndexedDB does all that a backend must', { timeout }, async (t) => {
    const tab = await (await setupSite(t)).open();
    for (const [name, [run, expected]] of Object.entries(CONTRACT)) {
      await tab.run(({ backend }) => backend.remove('contract'));
      assert.deepEqual(await tab.run(`({ backend }) => (${run})(backend)`), expected, name);
    }
  });

  test('after a reload, a list shows before the server answers, with its dates intact', { timeout }, async (t) => {
    const { site, tab } = await visited(t);
    let answer;
    site.gate = new Promise((resolve) => (answer = resolve));
    site.tasks[1].title = 'Mop';
    await tab.reload();
    await tab.run(start);

    assert.deepEqual(await tab.run(readAll), ['Paint', 'Sweep']);
    assert.equal(await tab.run(({ store }) => store.peekRecord('task', 1).dueAt.toISOString()), DUE);
    answer();
    await eventually(() => tab.run(shown), ['Paint', 'Mop']);
  });

  test('a removal does not come back after a quick reload', { timeout }, async (t) => {
    const { site, tab } = await visited(t);
    await tab.reload(({ store }) => store.peekRecord('task', 1).destroyRecord());
    site.isDown = true;
    await tab.run(start);

    assert.deepEqual(await tab.run(readAll), ['Sweep']);
  });

  test('a save and a deletion show in a second tab, which makes no request', { timeout }, async (t) => {
    const { site, tab, open } = await visited(t);
    const other = await open();
    await other.run(({ store }) => store.findAll('task', { reload: true }).then(() => {}));
    site.log.length = 0;
    await tab.run(async ({ store }) => {
      await Object.assign(store.peekRecord('task', 1), { title: 'Paint twice' }).save();
      await store.peekRecord('task', 2).destroyRecord();
    });

    await eventually(() => other.run(shown), ['Paint twice']);
    assert.deepEqual(site.log, ['PUT /api/tasks/1', 'DELETE /api/tasks/2']);
  });

  test("the last user's data does not outlive a logout, though another tab goes on", { timeout }, async (t) => {
    const { tab, open } = await visited(t);
    const other = await open();
    await tab.run(({ store, storage }) => (store.unloadAll(), storage.clear()));
    for (const step of [readAll, flush]) await other.run(step);

    assert.match(await other.run(errorOf), /signed out|cleared/);
    assert.deepEqual(await other.run(() => indexedDB.databases()), []);
  });

  test('a newer version of the app closes the storage of an older tab', { timeout }, async (t) => {
    const { tab, open } = await visited(t);
    const newer = await open({ version: 2 });

    await eventually(async () => /Version 2/.test(await tab.run(errorOf)), true);
    assert.equal(await newer.run(errorOf), null);
  });

  for (const [where, prepare] of [
    ['', () => {}],
    // As on plain HTTP.
    [', with no Web Locks or randomUUID', () => delete Navigator.prototype.locks && delete Crypto.prototype.randomUUID],
  ]) {
    test(`a form and its file survive a reload, and a second tab leaves them alone${where}`, { timeout }, async (t) => {
      const { site, tab, open } = await visited(t);
      const type = async ({ storage }, title) => {
        const draft = await storage.draft('form');
        const before = draft.changedRecords.length;
        draft.createRecord('task', { title, file: new File(['Hi'], 'a.txt') });
        await storage.flush();
        return before;
      };
      const other = await open();
      for (const page of [tab, other]) await page.run(prepare);
      assert.deepEqual([await tab.run(type, 'Half typ'), await other.run(type, 'Other')], [0, 0]);

      site.isDown = true;
      await tab.reload();
      for (const step of [prepare, start]) await tab.run(step);
      const restored = await tab.run(async ({ storage }) => {
        const { changedRecords } = await storage.draft('form');
        return Promise.all(changedRecords.map(async ({ title, file }) => [title, file.name, await file.text()]));
      });
      assert.deepEqual(restored, [['Half typ', 'a.txt', 'Hi']]);
    });
  }

  test('a connection that is cut is opened again', { timeout }, async (t) => {
    const { site, tab } = await visited(t);
    await tab.run(async ({ load, storage }) => {
      // As WebKit does in a background tab, with no event.
      const { transaction } = IDBDatabase.prototype;
      IDBDatabase.prototype.transaction = function (...args) {
        IDBDatabase.prototype.transaction = transaction;
        this.close();
        return this.transaction(...args);
      };
      load('task', { id: 3, title: 'Mow' });
      await storage.flush();
    });

    assert.equal(await tab.run(errorOf), null);
    assert.deepEqual(await storedTitles(site, tab), ['Paint', 'Sweep', 'Mow']);
  });

  test("so is one that the browser closes to clear the site's data", { timeout }, async (t) => {
    const { site, tab } = await visited(t);
    await tab.run(() => fetch('/wipe').then(() => {}));
    await eventually(() => tab.run(() => indexedDB.databases()), []);
    site.tasks.pop();
    await tab.run(({ store, storage }) => store.findAll('task', { reload: true }).then(() => storage.flush()));

    assert.equal(await tab.run(errorOf), null);
    assert.deepEqual(await storedTitles(site, tab), ['Paint']);
  });

  test(
    'behind a blocked upgrade the app works and says why, and then refuses the newer database',
    { timeout },
    async (t) => {
      const { site, tab } = await visited(t);
      const blocker = await site.open();
      await blocker.run(async (app) => {
        const request = indexedDB.open('tracker');
        await new Promise((resolve) => (request.onsuccess = resolve));
        app.held = request.result;
        await new Promise((resolve) => (indexedDB.open('tracker', 2).onblocked = resolve));
      });
      await eventually(async () => /taken over/.test(await tab.run(errorOf)), true);

      await tab.reload();
      await tab.run(start);
      assert.deepEqual(await tab.run(readAll), ['Paint', 'Sweep']);
      await tab.run(({ storage }) => storage.ready);
      assert.match(await tab.run(errorOf), /does not answer/);

      await blocker.run(({ held }) => held.close());
      await eventually(async () => /a newer Larder/.test(await tab.run(errorOf)), true);
    },
  );

  test("another app's database of the same name is left alone", { timeout }, async (t) => {
    const tab = await (await setupSite(t)).open();
    const outcome = await tab.run(async (app) => {
      const request = indexedDB.open('tracker');
      request.onupgradeneeded = () => request.result.createObjectStore('theirs');
      await new Promise((resolve) => (request.onsuccess = resolve));
      app.start();
      await app.storage.ready;
      const cleared = await app.storage.clear().catch(({ message }) => message);
      return [app.storage.error.message, cleared, await indexedDB.databases()];
    });

    const message = "The database 'tracker' belongs to something else.";
    assert.deepEqual(outcome, [message, message, [{ name: 'tracker', version: 1 }]]);
  });

  test('a full quota drops the oldest, and error tells of what cannot fit', { timeout }, async (t) => {
    const { site, tab } = await visited(t);
    const add = async ({ load, storage }, [id, kilobytes]) => {
      // Random, so that the browser cannot compress it.
      const chunk = () => btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(750))));
      load('task', { id, title: Array.from({ length: kilobytes }, chunk).join('') });
      await storage.flush();
      return storage.error?.message ?? null;
    };
    const isStored = ({ store }, id) => store.findRecord('task', id).then(Boolean, () => false);
    for (let id = 10; id < 34; id++) await tab.run(add, [id, 500]);
    await eventually(() => tab.run(add, [40, 100]), null);
    site.isDown = true;
    await tab.reload();
    await tab.run(start);
    assert.deepEqual([await tab.run(isStored, 1), await tab.run(isStored, 40)], [false, true]);

    assert.match(await tab.run(add, [50, 20_000]), /full/);
  });
});
