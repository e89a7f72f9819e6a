import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { attr, belongsTo, hasMany, JSONSerializer, Model, RESTAdapter, Store } from '../../../../dist/core/index.js';
import { memoryBackend, persist } from '../../../../dist/persist/index.js';
import { serve } from '../../wire/serve.js';

export { reply } from '../../wire/serve.js';
export { ids, rejection } from '../../wire/tracker.js';

export const titles = (tasks) => tasks.map(({ title }) => title);
export const PAINT = { id: 1, title: 'Paint', priority: 1 };
export const SWEEP = { id: 2, title: 'Sweep', priority: 2 };

const FIELDS = {
  project: () => ({ name: attr('string'), tasks: hasMany('task', { async: false, inverse: 'project' }) }),
  task: () => ({
    title: attr('string'),
    priority: attr('number'),
    data: attr(),
    project: belongsTo('project', { async: false, inverse: 'tasks' }),
    owner: belongsTo('user', { async: true, inverse: null }),
  }),
  user: () => ({ name: attr('string'), token: attr('string') }),
};

/** A server and a disk, and pages that come and go over them. `models` gives a function of fields for each name. */
export async function setupSite(t, { Adapter = RESTAdapter, Serializer = JSONSerializer, ...given } = {}) {
  const server = await serve(t);
  const cutting = createServer((socket) => socket.on('data', () => socket.destroy()).on('error', () => {}));
  await once(cutting.listen(0, '127.0.0.1'), 'listening');
  t.after(() => cutting.close());
  const warn = t.mock.method(console, 'warn', () => {});

  const site = {
    server,
    backend: given.backend ?? memoryBackend(),
    /** While this is set, every request's connection is cut. */
    isDown: false,
    warnings: () => warn.mock.calls.map((call) => call.arguments[0]),

    createStore({ models = given.models, adapter = given.adapter } = {}) {
      const Application = class extends Adapter.extend(adapter ?? {}) {
        get host() {
          return site.isDown ? `http://127.0.0.1:${cutting.address().port}` : (given.host ?? server.host);
        }
      };
      const classes = Object.entries({ ...FIELDS, ...models })
        .filter(([, fields]) => fields)
        .map(([name, fields]) => [name, fields.isModel ? fields : Model.extend(fields())]);
      const store = new Store({
        models: Object.fromEntries(classes),
        adapters: { application: Application },
        serializers: { application: Serializer, ...given.serializers },
        transforms: given.transforms,
      });
      t.after(() => store.destroy());
      return store;
    },

    open({ models, adapter, ...options } = {}) {
      const store = site.createStore({ models, adapter });
      const storage = persist(store, { name: 'tracker', backend: site.backend, ...options });
      return { store, storage, load: (type, payload) => store.push(store.normalize(type, payload)) };
    },

    /** One visit, which ends with all on disk. */
    async visit(use, options) {
      const page = site.open(options);
      const result = await use(page);
      page.store.destroy();
      await page.storage.flush();
      return result;
    },

    /** A page with no network. */
    offline(options) {
      site.isDown = true;
      return site.open(options);
    },

    /** Works on the database as no page does. */
    async disk(work) {
      const connection = await site.backend.open('tracker', () => {});
      return connection.transact(async (transaction) => work(transaction), { isWrite: true }).finally(connection.close);
    },

    rows: async () => Object.fromEntries(await site.disk((transaction) => transaction.list('', '~'))),
  };
  return site;
}

/** A backend whose every transaction goes through `wrap(transaction, options)`, which may replace its members. */
export function wrapped(backend, wrap) {
  return {
    ...backend,
    async open(name, ended) {
      const connection = await backend.open(name, ended);
      const transact = (work, options) =>
        connection.transact((transaction) => work({ ...transaction, ...wrap(transaction, options) }), options);
      return { ...connection, transact };
    },
  };
}

/** Passes as soon as `read()` gives what is expected. */
export async function eventually(read, expected, patience = 10_000) {
  for (const end = performance.now() + patience; ; await sleep(2)) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (performance.now() > end) throw error;
    }
  }
}

/** Moves the clock, which then goes on ticking. */
export function travel(t, milliseconds) {
  const { now } = Date;
  t.mock.method(Date, 'now', () => now() + milliseconds);
}
