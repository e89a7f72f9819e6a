import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attr, JSONSerializer, Model, RESTAdapter, Store } from '../../../dist/core/index.js';

test("a save needs no Blob or FormData, which FastBoot's sandbox lacks", async (t) => {
  const answer = new Response(null, { status: 204 });
  const { mock } = t.mock.method(globalThis, 'fetch', async () => answer);
  for (const name of ['Blob', 'FormData']) {
    const value = globalThis[name];
    delete globalThis[name];
    t.after(() => (globalThis[name] = value));
  }
  const store = new Store({
    models: { task: Model.extend({ title: attr('string') }) },
    adapters: { application: RESTAdapter.extend({ host: 'http://localhost' }) },
    serializers: { application: JSONSerializer },
  });

  await store.push({ data: { type: 'task', id: '1', attributes: { title: 'Paint' } } }).save();

  assert.equal(mock.calls[0].arguments[1].body, '{"title":"Paint"}');
});
