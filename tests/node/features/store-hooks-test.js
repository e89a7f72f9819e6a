import assert from 'node:assert/strict';
import { test } from 'node:test';
import { reply } from '../wire/serve.js';
import { tracker } from '../wire/tracker.js';

test("a record saves, deletes and unloads through its store's methods", async (t) => {
  const { store, server, load } = await tracker(t);
  const [save, remove, unload] = ['saveRecord', 'deleteRecord', 'unloadRecord'].map((name) =>
    t.mock.method(store, name),
  );
  const [first, second] = [1, 2].map((id) => load('task', { id }));
  const options = { adapterOptions: {} };
  server.on('DELETE /tasks/1', reply(204));

  await first.destroyRecord(options);
  second.unloadRecord();

  const argumentsOf = ({ mock }) => mock.calls.map((call) => call.arguments);
  assert.deepEqual([remove, save, unload].map(argumentsOf), [[[first]], [[first, options]], [[second]]]);
  assert.equal(store.peekAll('task').length, 0);
});
