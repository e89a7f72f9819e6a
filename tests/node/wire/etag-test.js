import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ConflictError } from '../../../dist/core/index.js';
import { Draft } from '../../../dist/draft/index.js';
import { reply } from './serve.js';
import { tracker } from './tracker.js';

// The manual's recipe.
const adapter = {
  updateRecord(store, type, snapshot) {
    const url = this.buildURL(type.modelName, snapshot.id, snapshot, 'updateRecord');
    const data = {};
    store.serializerFor(type.modelName).serializeIntoHash(data, type, snapshot);
    return this.ajax(url, 'PUT', { data, headers: { 'If-Match': store.responseFor(snapshot.record)?.headers.etag } });
  },
};

const EDITORS = { record: (task) => task, copy: (task) => new Draft(task.store).edit(task) };

for (const [kind, edit] of Object.entries(EDITORS)) {
  test(`If-Match passes quick saves of a ${kind}, and refuses a stale one until it is reloaded`, async (t) => {
    const { store, server } = await tracker(t, { adapter });
    const row = { id: 1, title: 'Paint', priority: 1 };
    let version = 1;
    const show = (request, response) => reply(200, row, { etag: `"${version}"` })(request, response);
    server.on('GET /tasks/1', show);
    server.on('PUT /tasks/1', (request, response) => {
      if (request.headers['if-match'] !== `"${version}"`) return reply(412)(request, response);
      Object.assign(row, request.body);
      version++;
      show(request, response);
    });
    const task = edit(await store.findRecord('task', 1));
    await Promise.all(['A', 'B'].map((title) => Object.assign(task, { title }).save()));

    row.priority = 9;
    version++;
    await assert.rejects(Object.assign(task, { title: 'Mine' }).save(), ConflictError);
    await task.reload();
    await task.save();
    assert.deepEqual(row, { id: 1, title: 'Mine', priority: 9 });
  });
}
