import assert from 'node:assert/strict';
import { once } from 'node:events';
import { describe, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { attr, belongsTo, EmbeddedRecordsMixin, JSONSerializer } from '../../../dist/core/index.js';
import { reply } from './serve.js';
import { tracker } from './tracker.js';

/** `wrap` applied `depth` times. */
const nest = (depth, wrap) => Array.from({ length: depth }).reduce((inner, _, index) => wrap(inner, index), null);

describe('response size', () => {
  test('a declared size past 128 MiB is refused unread', async (t) => {
    const { store, server } = await tracker(t);
    server.on('GET /tasks', (_, response) => response.writeHead(200, { 'content-length': 2 ** 27 + 1 }).write('['));
    await assert.rejects(store.findAll('task'), /GET http.*\/tasks.*maxResponseSize, 134217728 bytes/);
  });

  test('the limit is exact, counts what a body inflates to, and is not retried', async (t) => {
    const { store, server } = await tracker(t, { adapter: { maxResponseSize: 1000, retries: 2 } });
    const zipped = reply(200, gzipSync('[]'.padEnd(1e5)), { 'content-encoding': 'gzip' });
    server.on('GET /tasks', '[]'.padEnd(1000), '[]'.padEnd(1001), zipped);

    await store.query('task', {});
    await assert.rejects(store.query('task', {}), /maxResponseSize/);
    await assert.rejects(store.query('task', {}), /maxResponseSize/);
    assert.equal(server.requests.length, 3);
  });

  test('a body with no end is dropped', async (t) => {
    const { store, server } = await tracker(t, { adapter: { maxResponseSize: 1000 } });
    let closed;
    server.on('GET /tasks', (_, response) => {
      closed = once(response, 'close');
      response.write(' '.repeat(2000));
    });
    await assert.rejects(store.findAll('task'), /maxResponseSize/);
    await closed;
  });
});

describe('nesting and cycles', () => {
  const step = {
    extra: attr(),
    next: belongsTo('step', { async: false, inverse: 'previous' }),
    previous: belongsTo('step', { async: false, inverse: 'next' }),
  };
  const embedding = {
    models: { step },
    Serializer: JSONSerializer.extend(EmbeddedRecordsMixin),
    serializer: { attrs: { next: { embedded: 'always' } } },
  };
  const cycle = {};
  cycle.self = cycle;

  test('embedded records go 200 deep, in both directions', async (t) => {
    const { store, server } = await tracker(t, embedding);
    const chain = (depth) => nest(depth + 1, (next, id) => ({ id, next }));
    server.on('GET /steps', chain(201), chain(200));

    await assert.rejects(store.queryRecord('step', {}), /step\.next.*more than 200 deep/);
    assert.equal(store.peekAll('step').length, 0);

    const first = await store.queryRecord('step', {});
    assert.equal(JSON.stringify(first.serialize()).match(/"id"/g).length, 200);
    assert.throws(() => store.createRecord('step', { next: first }).serialize(), /more than 200 deep/);
  });

  test('a cycle in what is saved is refused unsent, and the record can be mended', async (t) => {
    const { store, server } = await tracker(t, embedding);
    server.on('POST /steps', { id: 1 });
    const first = store.createRecord('step');
    first.next = store.createRecord('step', { next: first });
    await assert.rejects(first.save(), /step\.next.*cycle/);

    first.setProperties({ next: null, extra: cycle });
    await assert.rejects(first.save(), /POST http.*\/steps.*cycle/);
    assert.deepEqual(server.log, []);

    first.extra = null;
    assert.equal((await first.save()).id, '1');
  });

  test('a query that is too deep, or has a cycle, is refused unsent', async (t) => {
    const { store, server } = await tracker(t);
    server.on('GET /tasks', []);
    for (const data of [cycle, nest(10_000, (a) => ({ a }))]) {
      await assert.rejects(store.query('task', data), /cycle, or is nested more than 200 deep/);
      await assert.rejects(store.invoke('task', 'find', { method: 'GET', data }), /more than 200 deep/);
    }
    assert.deepEqual(server.log, []);
    await store.query(
      'task',
      nest(200, (a) => ({ a })),
    );
  });

  test('a chain of 100,000 records loads, saves, rolls back and unloads', async (t) => {
    const { store, server } = await tracker(t, { models: { step } });
    const length = 100_000;
    server.on(
      'GET /steps',
      Array.from({ length }, (_, id) => ({ id, next: (id + 1) % length })),
    );
    server.on('PUT /steps/0', reply(204));

    const [first] = await store.query('step', {});
    await first.save();
    first.next = null;
    first.rollback();
    assert.deepEqual([first.next.id, first.previous.id], ['1', '99999']);
    store.unloadAll();
    assert.equal(store.peekAll('step').length, 0);
  });
});
