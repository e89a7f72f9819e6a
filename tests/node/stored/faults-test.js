import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { memoryBackend, persist } from '../../../dist/persist/index.js';
import { CONTRACT } from '../../storage/support/contract.js';
import { eventually, ids, PAINT, rejection, setupSite, SWEEP, titles, travel, wrapped } from './support/site.js';

const CHANGE = { record: { type: 'task', id: '1' }, operation: 'update', fields: { title: { from: 'a', to: 'b' } } };
const ENTRY = JSON.stringify({ changes: [CHANGE] });

describe('memoryBackend()', () => {
  for (const [name, [run, expected]] of Object.entries(CONTRACT))
    test(name, async () => assert.deepEqual(await run(memoryBackend()), expected));
});

async function visited(t, options) {
  const site = await setupSite(t, options);
  site.server.on('GET /tasks', [PAINT, SWEEP]);
  await site.visit(({ store }) => store.findAll('task'));
  await site.disk(({ put }) => put('change:outbox:1', ENTRY));
  return site;
}

test('bad options throw, and name what is wrong', async (t) => {
  const store = (await setupSite(t)).createStore();
  assert.throws(() => persist({}, { name: 'a' }), /takes the app's store/);
  for (const [options, message] of [
    [undefined, /needs a name/],
    [{ name: '' }, /needs a name/],
    [{ name: 'a', maxAge: '1d' }, /maxAge/],
    [{ name: 'a', version: '2.0' }, /version/],
    [{ name: 'a', migrate: {} }, /migrate/],
    [{ name: 'a', backend: memoryBackend }, /backend/],
    [{ name: 'a', omit: 'user' }, /omit must be a list/],
    [{ name: 'a', omit: ['user.tokn'] }, /tokn/],
  ])
    assert.throws(() => persist(store, options), message);
});

test('with no IndexedDB the app works, error says why, and signing out succeeds', async (t) => {
  const { server, open } = await setupSite(t);
  server.on('GET /tasks', [PAINT]);
  const { store, storage } = open({ backend: undefined });

  assert.deepEqual(titles(await store.findAll('task')), ['Paint']);
  await Promise.all([storage.ready, storage.flush()]);
  assert.match(storage.error.message, /indexedDB is not defined/);
  await storage.clear();
});

for (const [what, header, message] of [
  ['newer', '{"larder":2}', /newer Larder.*format 2/],
  ['cut off', '{"larder":1,"vers', /'header' is damaged/],
  ['missing', undefined, /no header/],
]) {
  test(`a database whose header is ${what} is refused whole, and left as it is`, async (t) => {
    const site = await visited(t);
    await site.disk((transaction) => (header ? transaction.put('header', header) : transaction.delete('header')));
    const before = await site.rows();
    site.server.on('GET /tasks', [{ id: 3 }]);
    const { store, storage } = site.open();

    assert.deepEqual(ids(await store.findAll('task')), ['3']);
    await storage.flush();
    assert.match(storage.error.message, message);
    await rejection(storage.clear());
    assert.deepEqual(await site.rows(), before);
  });
}

for (const row of ['{"time":1,"type":"task","id":"2","attrib', '[]', '{"time":9e12,"type":"task","id":"2"}']) {
  test(`after the damaged row ${row}, nothing is restored, changes stay, and the next page starts clean`, async (t) => {
    const site = await visited(t);
    await site.disk(({ put }) => put('server:record:task:2', row));
    site.server.on('GET /tasks', [{ id: 3 }]);
    await site.visit(async ({ store, storage }) => {
      assert.deepEqual(ids(await store.findAll('task')), ['3']);
      await storage.flush();
      assert.match(storage.error.message, /'server:record:task:2' is damaged/);
    });
    assert.deepEqual(Object.keys(await site.rows()), ['change:outbox:1', 'header']);

    await site.visit(({ store }) => store.findAll('task'));
    assert.deepEqual(ids(await site.offline().store.findAll('task')), ['3']);
  });
}

test('clear() refuses while the outbox holds anything, and storage goes on', async (t) => {
  const site = await visited(t);
  const { storage } = site.open();

  assert.match((await rejection(storage.clear())).message, /discardUnsent/);
  assert.deepEqual([storage.error, (await site.rows())['change:outbox:1']], [null, ENTRY]);
  await storage.clear({ discardUnsent: true });
  assert.deepEqual(await site.rows(), {});
});

test('migrate is given each change once, and if it throws, nothing changes', async (t) => {
  const site = await visited(t);
  const before = await site.rows();
  const failing = site.open({ version: 2, migrate: () => assert.fail('Oops') }).storage;
  await failing.ready;
  assert.match(failing.error.message, /migrate\(\) failed.*Oops/);
  assert.deepEqual(await site.rows(), before);

  const migrate = t.mock.fn(({ fields, ...change }) => ({ ...change, fields: { name: fields.title } }));
  for (let page = 0; page < 2; page++) await site.open({ version: 2, migrate }).storage.ready;
  assert.deepEqual(
    migrate.mock.calls.map((call) => call.arguments),
    [[CHANGE, 0]],
  );
  assert.deepEqual(JSON.parse((await site.rows())['change:outbox:1']).changes[0].fields, { name: CHANGE.fields.title });
});

/** A backend with room for `limit.rows` rows. */
function small(limit) {
  const backend = memoryBackend();
  const open = async (...args) => {
    const connection = await backend.open(...args);
    const transact = (work, options) =>
      connection.transact(async (transaction) => {
        const count = async () => (await transaction.list('', '~')).length;
        const [before, result] = [await count(), await work(transaction)];
        if ((await count()) > Math.max(limit.rows, before)) throw new DOMException('Full', 'QuotaExceededError');
        return result;
      }, options);
    return { ...connection, transact };
  };
  return { ...backend, open };
}

test('to make room, the oldest goes first, and neither a change nor the record that it names', async (t) => {
  const site = await visited(t, { backend: small({ rows: 7 }) });
  for (const id of [3, 4, 5]) {
    travel(t, 1000);
    await site.visit(({ load }) => load('task', { id }));
  }

  const records = [1, 3, 4, 5].map((id) => `server:record:task:${id}`);
  assert.deepEqual(Object.keys(await site.rows()), ['change:outbox:1', 'header', ...records]);
});

test('when no room can be made, error says so until there is some', async (t) => {
  const limit = { rows: 1 };
  const { storage, load } = (await setupSite(t, { backend: small(limit) })).open();
  load('task', PAINT);
  await storage.flush();
  assert.match(storage.error.message, /full/);

  limit.rows = 9;
  load('task', SWEEP);
  await storage.flush();
  assert.equal(storage.error, null);
});

test('a deletion that could not be written goes with the next write', async (t) => {
  let isFailing = false;
  const backend = wrapped(memoryBackend(), () => isFailing && { put: () => assert.fail('Disk error') });
  const site = await visited(t, { backend });
  await site.visit(async ({ store, storage, load }) => {
    await storage.ready;
    isFailing = true;
    store.pushDeletion('task', 2);
    await storage.flush();
    assert.match(storage.error.message, /Disk error/);
    isFailing = false;
    load('task', { id: 3 });
  });

  assert.deepEqual(ids(await site.offline().store.findAll('task')), ['1', '3']);
});

test('a write whose transaction the browser ends early, several times over, is still made', async (t) => {
  let failures = 0;
  function put() {
    failures--;
    throw new DOMException('The transaction is not active', 'TransactionInactiveError');
  }
  const site = await visited(t, { backend: wrapped(memoryBackend(), () => failures > 0 && { put }) });
  await site.visit(async ({ storage, load }) => {
    await storage.ready;
    failures = 3;
    load('task', { id: 3 });
    await storage.flush();
    assert.deepEqual([failures, storage.error], [0, null]);
  });

  assert.deepEqual(ids(await site.offline().store.findAll('task')), ['1', '2', '3']);
});

test('a database that hangs holds up no read for long, and is used once it answers', async (t) => {
  const site = await visited(t);
  let answer;
  const answered = new Promise((resolve) => (answer = resolve));
  const backend = { ...site.backend, open: (...args) => answered.then(() => site.backend.open(...args)) };
  const { store, storage, load } = site.open({ backend });

  assert.deepEqual([ids(await store.findAll('task')), storage.error], [['1', '2'], null]);
  await storage.ready;
  assert.match(storage.error.message, /does not answer/);

  answer();
  await eventually(() => storage.error, null);
  load('task', { id: 3 });
  await eventually(async () => 'server:record:task:3' in (await site.rows()), true);
});
