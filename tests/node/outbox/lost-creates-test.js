// A create is never sent twice on a guess.
import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  cutAnswer,
  dropAnswer,
  dropRequest,
  eventually,
  refuse,
  save,
  setupOffline,
  setupSite,
  statuses,
  titles,
  wrapped,
} from './support/pages.js';

const made = (server) => titles(server.tables.tasks).slice(2);

describe('a create does not leave', () => {
  test('while the last request did not reach the server, until a ping is answered', async (t) => {
    const { server, store, create, reconnect } = await setupSite(t);
    const end = server.on('*', refuse(503));
    await store.findAll('task', { reload: true }).catch(() => {});
    await create('task', { title: 'Mow' });
    assert.deepEqual([await reconnect(), server.written], [['create waiting'], []]);

    end();
    server.on('HEAD /tasks', refuse(405));
    assert.deepEqual([await reconnect(), server.log.slice(-2)], [[], ['HEAD /tasks', 'POST /tasks']]);
  });

  test('until any other request is answered', async (t) => {
    const { site, server, store, create, outbox } = await setupOffline(t);
    server.on('HEAD /tasks', dropRequest);
    await create('task', { title: 'Mow' });
    await outbox.send();
    site.goOnline();
    await store.findAll('label', { reload: true });

    await eventually(() => made(server), ['Mow']);
  });

  test("until the adapter's own ping is answered", async (t) => {
    const adapter = {
      ping() {
        return this.ajax(`${this.host}/labels/1`, 'GET');
      },
    };
    const { server, create, reconnect } = await setupOffline(t, { adapter });
    await create('task');

    assert.deepEqual([await reconnect(), server.log.slice(-2)], [[], ['GET /labels/1', 'POST /tasks']]);
  });
});

describe('on a plain server', () => {
  const LOSSES = {
    'no answer': dropAnswer,
    'half an answer': cutAnswer,
    'a 502': (_response, perform) => (perform(), [502]),
    'a 504': (_response, perform) => (perform(), [504]),
  };
  for (const [name, loss] of Object.entries(LOSSES)) {
    test(`a create that got ${name} is uncertain, after a reload too`, async (t) => {
      const { site, server, page, create, reconnect } = await setupSite(t);
      server.once('POST /tasks', loss);
      await create('task', { title: 'Mow' });

      assert.deepEqual(await reconnect(), ['create uncertain']);
      assert.deepEqual([await (await site.reload(page)).reconnect(), made(server)], [['create uncertain'], ['Mow']]);
    });
  }

  test('one that got a 503 is sent again', async (t) => {
    const { server, create, reconnect } = await setupSite(t);
    server.once('POST /tasks', refuse(503));
    await create('task', { title: 'Mow' });

    assert.deepEqual([await reconnect(), made(server)], [[], ['Mow']]);
  });

  test('a later save waits behind an uncertain create, which retry() sends again', async (t) => {
    const { server, create, outbox, reconnect } = await setupSite(t);
    server.once('POST /tasks', dropRequest);
    const task = await save(await create('task', { title: 'Mow' }), { title: 'Mown' });
    assert.deepEqual(await reconnect(), ['create uncertain', 'update waiting']);

    await outbox.entryFor(task).retry();
    assert.deepEqual([statuses(outbox), made(server)], [[], ['Mown']]);
  });

  test('discard() leaves the row that the server has', async (t) => {
    const { server, store, create, outbox, reconnect } = await setupSite(t);
    server.once('POST /tasks', dropAnswer);
    await create('task', { title: 'Mow' });
    await reconnect();
    await outbox.entries[0].discard();

    assert.deepEqual(titles(await store.findAll('task', { reload: true })), ['Paint', 'Sweep', 'Mow']);
  });
});

const WAYS = {
  'its own id': { generateIdForRecord: () => 'abc' },
  'an idempotency key': { idempotencyKeys: true },
  findCreated: {
    async findCreated(_store, _type, snapshot) {
      const rows = await this.ajax(`${this.host}/tasks`, 'GET');
      return rows.find(({ title }) => title === snapshot.attr('title')) ?? null;
    },
  },
};

for (const [way, adapter] of Object.entries(WAYS)) {
  describe(`a lost create is settled by ${way}`, () => {
    /** The network goes as the create is lost. */
    async function lost(t, loss) {
      const all = await setupSite(t, { adapter });
      all.server.once('POST /tasks', (...given) => (all.site.goOffline(), loss(...given)));
      return { ...all, mow: await all.create('task', { title: 'Mow', project: all.project(2) }) };
    }

    for (const [name, loss] of Object.entries({ request: dropRequest, answer: dropAnswer })) {
      test(`if its ${name} was lost`, async (t) => {
        const { server, store, mow, project, reconnect } = await lost(t, loss);

        assert.deepEqual([await reconnect(), made(server)], [[], ['Mow']]);
        assert.deepEqual([mow.id, titles(project(2).tasks)], [String(server.tables.tasks[2].id), ['Mow']]);
        assert.equal((await store.findAll('task', { reload: true })).length, 3);
      });

      test(`if its ${name} was lost, and it is changed before a reload`, async (t) => {
        const { site, server, page, mow } = await lost(t, loss);
        await save(mow, { title: 'Mown' });

        assert.deepEqual([await (await site.reload(page)).reconnect(), made(server)], [[], ['Mown']]);
      });

      test(`if its ${name} was lost, and it is deleted`, async (t) => {
        const { server, store, mow, reconnect } = await lost(t, loss);
        await mow.destroyRecord();

        assert.deepEqual([await reconnect(), made(server), store.peekAll('task').length], [[], [], 2]);
      });
    }

    test('with one record, if a read has brought its row meanwhile', async (t) => {
      const { server, store, load, mow, reconnect } = await lost(t, dropAnswer);
      load('task', server.tables.tasks[2]);

      assert.deepEqual([await reconnect(), titles(store.peekAll('task'))], [[], ['Paint', 'Sweep', 'Mow']]);
      assert.equal(mow.id, String(server.tables.tasks[2].id));
    });

    test('and is uncertain if that fails, so that a new save does not double it', async (t) => {
      const { server, mow, reconnect } = await lost(t, dropAnswer);
      // A 409 is the answer to a key whose first request is still running.
      const end = server.on('*', refuse(adapter.idempotencyKeys ? 409 : 500));
      assert.deepEqual(await reconnect(), ['create uncertain']);

      end();
      await save(mow, { priority: 5 });
      assert.deepEqual([await reconnect(), made(server)], [['create uncertain', 'update waiting'], ['Mow']]);
    });
  });
}

test('a record that is deleted while it is looked up by its own id is not created again', async (t) => {
  const { server, create, reconnect } = await setupSite(t, { adapter: WAYS['its own id'] });
  server.once('POST /tasks', dropAnswer);
  const holding = server.hold('GET /tasks/abc');
  const mow = await create('task', { title: 'Mow' });
  const { answer } = await holding;
  await mow.destroyRecord();
  answer();

  assert.deepEqual([await reconnect(), server.written], [[], ['POST /tasks', 'DELETE /tasks/abc']]);
});

test('a lookup counts for nothing if another tab has lost the create again meanwhile', async (t) => {
  const lookup = new EventEmitter();
  const slow = {
    async findCreated(...given) {
      const found = await WAYS.findCreated.findCreated.apply(this, given);
      if (lookup.emit('asked')) await once(lookup, 'told');
      return found;
    },
  };
  const { site, server, page, create } = await setupSite(t, { adapter: slow });
  const loseNext = (loss) => server.once('POST /tasks', (...given) => (site.goOffline(), loss(...given)));
  loseNext(dropRequest);
  await create('task', { title: 'Mow' });
  const { reconnect } = await site.reload(page);
  const sending = reconnect();
  await once(lookup, 'asked');

  loseNext(dropAnswer);
  const other = await site.open({ adapter: WAYS.findCreated });
  await other.reconnect();
  other.store.destroy();
  await sleep(50);
  site.goOnline();
  lookup.emit('told');
  await sending;

  await eventually(() => reconnect(), []);
  assert.deepEqual(made(server), ['Mow']);
});

test('a request is repeated with the same key and the same body', async (t) => {
  let count = 0;
  const adapter = {
    idempotencyKeys: true,
    findCreated: () => assert.fail('A key comes first'),
    ajax(url, method, options) {
      return this._super(url, method, method === 'POST' ? { data: { ...options.data, count: count++ } } : options);
    },
  };
  const { site, server, page, create } = await setupSite(t, { adapter });
  server.once('POST /tasks', (...given) => (site.goOffline(), dropAnswer(...given)));
  await create('task', { title: 'Mow' });
  await (await site.reload(page)).reconnect();

  const [first, second] = server.writes.map(({ headers, text }) => [headers['idempotency-key'], text]);
  assert.ok(first[0]);
  assert.deepEqual(second, first);
});

test('a page that dies before its key is on disk leaves no doubt', async (t) => {
  const adapter = { idempotencyKeys: true };
  const { site, server } = await setupSite(t, { adapter });
  let die;
  const dying = new Promise((resolve) => (die = resolve));
  const backend = wrapped(site.backend, ({ put }) => ({
    put(key, row) {
      if (!JSON.stringify(row).includes('idempotency')) return put(key, row);
      die();
      throw new Error('The page has gone');
    },
  }));
  const page = await site.open({ backend });
  page.create('task', { title: 'Mow' }).catch(() => {});
  await dying;
  const next = await site.reloadLater(page);

  assert.deepEqual([await next.reconnect(), server.written], [[], ['POST /tasks']]);
});
