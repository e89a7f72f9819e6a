// A hook that writes to its own record would wait for the write that called it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { reply } from '../wire/serve.js';
import { tracker } from '../wire/tracker.js';

const invoke = (store, { record }) => store.invoke(record, 'audit');

const HOOKS = {
  'at once': [(store, snapshot, update) => invoke(store, snapshot).then(update), ['POST', 'PUT']],
  'after a pause': [
    (store, snapshot, update) =>
      setImmediate()
        .then(() => invoke(store, snapshot))
        .then(update),
    ['POST', 'PUT'],
  ],
  'after its own request': [(store, snapshot, update) => update().then(() => invoke(store, snapshot)), ['PUT', 'POST']],
};

for (const [when, [hook, methods]] of Object.entries(HOOKS)) {
  test(`updateRecord can await an action of its own record ${when}`, async (t) => {
    const adapter = {
      updateRecord(store, type, snapshot) {
        const inherited = this._super.bind(this);
        return hook(store, snapshot, () => inherited(store, type, snapshot));
      },
    };
    const { server, load } = await tracker(t, { adapter });
    server.on('PUT /tasks/1', reply(204));
    server.on('POST /tasks/1/audit', reply(204));
    const task = load('task', { id: 1, title: 'Paint' });
    task.title = 'Paint twice';
    await task.save();

    assert.deepEqual([server.requests.map(({ method }) => method), task.hasDirtyAttributes], [methods, false]);
  });
}

test('an action that the app invokes waits for a save that is out', async (t) => {
  const { store, server, load } = await tracker(t);
  const arriving = server.hold('PUT /tasks/1');
  server.on('POST /tasks/1/audit', reply(204));
  const task = load('task', { id: 1, title: 'Paint' });
  const saving = task.save();
  const put = await arriving;
  const invoking = store.invoke(task, 'audit');
  server.on('GET /users', []);
  await store.findAll('user');
  assert.deepEqual(server.log, ['PUT /tasks/1', 'GET /users']);

  put.answer({ id: 1 });
  await Promise.all([saving, invoking]);
  assert.equal(server.log.at(-1), 'POST /tasks/1/audit');
});
