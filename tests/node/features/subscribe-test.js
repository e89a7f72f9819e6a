import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ids, rejection, tracker } from '../wire/tracker.js';

async function listening(t) {
  const app = await tracker(t);
  const calls = [];
  return { ...app, calls, stop: app.store.subscribe((records) => calls.push(ids(records).sort())) };
}

test('a response is one call, and the same response again is none', async (t) => {
  const { store, server, calls } = await listening(t);
  server.on(
    'GET /tasks',
    [1, 2].map((id) => ({ id, title: 'A', dueAt: '2024-03-10' })),
  );
  await store.query('task', {});
  await store.query('task', {});
  assert.deepEqual(calls, [['1', '2']]);
});

test('an edit names both sides, and setProperties is one batch', async (t) => {
  const { load, calls } = await listening(t);
  const [task, project] = [load('task', { id: 't' }), load('project', { id: 'p' })];
  calls.length = 0;
  task.setProperties({ title: 'A', project });
  task.rollback();
  assert.deepEqual(calls, [
    ['p', 't'],
    ['p', 't'],
  ]);
});

test("a listener sees a save's start and end, and an unload", async (t) => {
  const { store, server } = await tracker(t);
  server.on('POST /tasks', { id: 1 });
  const seen = [];
  store.subscribe(([{ id, isSaving, isLoaded }]) => seen.push([id, isSaving, isLoaded]));
  (await store.createRecord('task').save()).unloadRecord();
  assert.deepEqual(seen, [
    [null, false, true],
    [null, true, true],
    ['1', false, true],
    ['1', false, false],
  ]);
});

test('it stops when told to, and hears nothing of another store', async (t) => {
  const { load, calls, stop } = await listening(t);
  (await tracker(t)).load('task', { id: 1 });
  stop();
  load('task', { id: 2 });
  assert.deepEqual(calls, []);
});

test('it hears of a record that goes before anyone has read it', async (t) => {
  const ended = [];
  const models = {
    note: {
      willDestroy() {
        ended.push(this.id);
      },
    },
  };
  const { store } = await tracker(t, { models });
  store.push({ data: null, included: ['1', '2'].map((id) => ({ type: 'note', id })) });
  const seen = [];
  store.subscribe((records) =>
    seen.push(records.map(({ id, isDeleted, isDestroyed }) => [id, isDeleted, isDestroyed])),
  );
  store.pushDeletion('note', 1);
  store.unloadAll('note');
  assert.deepEqual(seen, [[['1', true, true]], [['2', false, true]]]);
  assert.deepEqual(ended, ['1', '2']);
});

test("it hears of a record's async relationship as it fails and reloads, and of its meta", async (t) => {
  const { store, server, load } = await tracker(t);
  const { members } = load('project', { id: 1, members: [7] });
  const seen = [];
  store.subscribe((records) => ids(records).includes('1') && seen.push([members.isPending, members.isRejected]));
  await rejection(members);
  assert.deepEqual(seen, [[false, true]]);

  server.on('GET /users/7', { id: 7 });
  await members.reload();
  assert.deepEqual([seen[1], seen.at(-1)].flat(), [true, false, false, false]);

  seen.length = 0;
  store.push({ data: { type: 'project', id: '1', relationships: { members: { meta: { total: 1 } } } } });
  assert.equal(seen.length, 1);
});
