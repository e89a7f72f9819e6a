// The outbox on real IndexedDB, with pages that really close. `LARDER_PAGES=200` closes more of them.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { cutAnswer, dropAnswer, dropRequest, RestServer } from '../node/outbox/support/rest-server.js';
import { eventually } from '../node/stored/support/site.js';
import { setupBrowser } from './support/browser.js';

const PAGES = Number(process.env.LARDER_PAGES ?? 10);
const timeout = 60_000 + PAGES * 5000;

const start = (app, kind) => app.startOutbox(kind);
const send = async ({ outbox }) => (await outbox.send(), outbox.entries.map(({ status }) => status));

/** Sends, and gives the entries and stored rows that are neither uncertain nor held back by one that is. */
async function unsettled({ outbox, backend }) {
  await outbox.send();
  const open = outbox.entries.filter(({ record }) => outbox.entryFor(record).status !== 'uncertain');
  const connection = await backend.open('tracker', () => {});
  const rows = await connection.transact(({ list }) => list('change:outbox:', 'change:outbox;'), {});
  connection.close();
  const hidden = rows.length === outbox.entries.length ? [] : ['a closed page has left a claim'];
  return [...open.map(({ operation, status, error }) => `${operation} ${status} ${error}`), ...hidden];
}

function seeded(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** Saves until the page closes, and notes each save that has resolved. It returns at the first. */
function keepSaving({ store }, page) {
  return new Promise((begun) => {
    const work = async (lane) => {
      for (let count = 0; ; count++) {
        const title = `${page}-${lane}-${count}`;
        const task = await store.createRecord('task', { title }).save();
        localStorage.setItem(title, 'created');
        begun();
        await Object.assign(task, { dueAt: new Date(0) }).save();
        localStorage.setItem(title, 'updated');
        if (count % 3 !== 2) continue;
        localStorage.setItem(title, 'deleting');
        // The browser's own repeat of a delete finds it gone.
        await task.destroyRecord().catch((error) => error.status === 404 || Promise.reject(error));
        localStorage.setItem(title, 'deleted');
      }
    };
    for (const lane of [0, 1, 2]) void work(lane);
  });
}

// A browser repeats a request whose connection is cut before any answer, so a plain server loses them later than that.
const KINDS = {
  'a plain server': [{}, [cutAnswer, () => [504], (_response, perform) => (perform(), [502])]],
  'client ids': [{ hasIds: true }, [dropRequest, dropAnswer, cutAnswer]],
  'idempotency keys': [{ idempotencyKeys: true }, [dropRequest, dropAnswer, cutAnswer]],
};

describe(`the outbox in ${process.env.LARDER_BROWSER ?? 'Chromium'}`, () => {
  const setupPages = setupBrowser();

  async function setupSite(t, kind) {
    const site = await setupPages(t);
    site.api = new RestServer({ tasks: [], projects: [] });
    const open = async () => {
      const tab = await site.open();
      await tab.run(start, kind);
      return tab;
    };
    return { server: site.api, site, open };
  }

  for (const [name, [kind, faults]] of Object.entries(KINDS)) {
    test(`with ${name}, pages that close while they save lose and double no row`, { timeout }, async (t) => {
      const { server, open } = await setupSite(t, kind);
      const random = seeded(Number(process.env.LARDER_SEED ?? 12345));
      const mend = server.on('*', async (response, perform, { line, body }) => {
        await sleep(random() * 10);
        if (random() < 0.15) return faults[Math.floor(random() * faults.length)](response, perform);
        // A server that takes ids must answer the browser's own repeat with the row.
        const known = line === 'POST /tasks' && body.id && server.row('tasks', body.id);
        return known ? [200, known] : perform();
      });

      // Two are open at a time.
      const visit = async (first) => {
        for (let page = first; page < PAGES; page += 2) {
          const tab = await open();
          await tab.run(keepSaving, page);
          await sleep(random() * 200);
          tab.close();
        }
      };
      await Promise.all([visit(0), visit(1)]);
      mend();
      const last = await open();
      await eventually(() => last.run(unsettled), [], timeout / 3);

      const { resolved, uncertain } = await last.run(({ outbox }) => ({
        resolved: Object.entries(localStorage),
        uncertain: outbox.entries.flatMap(({ status, record }) => (status === 'uncertain' ? record.title : [])),
      }));
      const rows = new Map(server.tables.tasks.map((row) => [row.title, row]));
      const isKept = {
        created: (row) => row,
        updated: (row) => row?.dueAt,
        deleting: (row) => !row || row.dueAt,
        deleted: (row) => !row,
      };
      const lost = resolved.filter(([title, step]) => !uncertain.includes(title) && !isKept[step](rows.get(title)));
      t.diagnostic(`${resolved.length} records, ${server.requests.length} requests, ${uncertain.length} uncertain`);
      assert.deepEqual({ lost, doubled: server.tables.tasks.length - rows.size }, { lost: [], doubled: 0 });
      assert.ok(resolved.length >= PAGES);
      if (name !== 'a plain server') assert.deepEqual(uncertain, []);
    });
  }

  test("a closed tab's claim is taken over at once", { timeout }, async (t) => {
    const { server, open } = await setupSite(t, { idempotencyKeys: true });
    const [first, second, holding] = [await open(), await open(), server.hold('POST /tasks')];
    await first.run(({ store }) => void store.createRecord('task', { title: 'Mow' }).save());
    (await holding).perform();
    first.close();

    const shown = async ({ outbox, store }) => (await outbox.send(), store.peekAll('task').map(({ id }) => id));
    await eventually(() => second.run(shown), ['101']);
    assert.equal(server.tables.tasks.length, 1);
  });

  test('a date and a file outlast a reload, with no Web Locks or randomUUID', { timeout }, async (t) => {
    const { server, site } = await setupSite(t);
    const startOnPlainHTTP = (app, isOnline) => {
      for (const [owner, name] of [
        [Navigator, 'locks'],
        [Crypto, 'randomUUID'],
      ])
        delete owner.prototype[name];
      Object.defineProperty(navigator, 'onLine', { value: isOnline });
      return app.startOutbox({ idempotencyKeys: true });
    };
    const tab = await site.open();
    server.isDown = true;
    await tab.run(startOnPlainHTTP, false);
    await tab.reload(({ store }) =>
      store.createRecord('task', { dueAt: new Date(1e12), file: new File(['pixels'], 'wall.png') }).save(),
    );
    server.isDown = false;
    await tab.run(startOnPlainHTTP, true);

    assert.deepEqual([await tab.run(send), server.written], [[], ['POST /tasks']]);
    assert.match(server.writes[0].text, /2001-09-09T01:46:40.000Z.*filename="wall.png".*pixels/s);
  });
});
