import assert from 'node:assert/strict';
import { test } from 'node:test';
import { reply } from '../wire/serve.js';
import { ids, rejection, tracker } from '../wire/tracker.js';
import { watch } from './support/setup.js';

test('saving, failing and reloading leave a live query alone', async (t) => {
  const { store, server, load } = await tracker(t);
  const [member, other] = [load('task', { id: 1, done: false }), load('task', { id: 2, done: true })];
  const open = store.live('task', { where: { done: false } });
  const seen = watch(t, () => ids(open));
  for (const task of [member, other]) {
    server.on(`PUT /tasks/${task.id}`, reply(422, { errors: { title: ['is blank'] } }), { id: task.id });
    server.on(`GET /tasks/${task.id}`, { id: task.id });
    task.title = 'Paint';
    await rejection(task.save());
    await task.save();
    await task.reload();
  }
  other.deleteRecord();
  other.unloadRecord();
  assert.deepEqual(seen, []);

  member.deleteRecord();
  member.rollback();
  assert.deepEqual(seen, [[], ['1']]);
});

test("a record's first save concerns only the queries that ask about it, or about its id", async (t) => {
  const { store, server } = await tracker(t);
  server.on('POST /tasks', { id: 5 });
  const task = store.createRecord('task');
  const options = [{}, { saved: true }, { saved: false }, { where: { id: 5 } }];
  const seen = options.map((given) => store.live('task', given)).map((list) => watch(t, () => list.length));
  await task.save();
  assert.deepEqual(seen, [[], [1], [0], [1]]);
});
