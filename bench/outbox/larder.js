import { attr, JSONSerializer, Model, RESTAdapter, Store } from 'ember-larder/core';
import { Outbox } from 'ember-larder/outbox';
import { persist } from 'ember-larder/persist';
import { setOnline, timed, timeEach, titleOf } from './measures.js';

/** A server that answers in the next task, and counts the requests that are out at once. */
const server = { lastId: 0, out: 0, most: 0 };
globalThis.fetch = async (url, { body }) => {
  if (!navigator.onLine) throw new TypeError('Offline');
  server.most = Math.max(server.most, ++server.out);
  await (server.latency ? new Promise((done) => setTimeout(done, server.latency)) : scheduler.yield());
  server.out--;
  return Response.json({ ...JSON.parse(body ?? '{}'), id: /\d+$/.exec(url)?.[0] ?? (body && ++server.lastId) });
};

async function open(name, hasOutbox = true) {
  const store = new Store({
    models: { task: Model.extend({ title: attr('string') }) },
    adapters: { application: RESTAdapter },
    serializers: { application: JSONSerializer },
  });
  const storage = persist(store, { name });
  const outbox = hasOutbox && new Outbox(storage);
  await storage.ready;
  return { store, storage, outbox };
}

const ended = (request, event) => new Promise((done) => request.addEventListener(event, done));

globalThis.bench = {
  async saveOnline(name, count, hasOutbox) {
    const { store } = await open(name, hasOutbox);
    const task = await store.createRecord('task').save();
    return timeEach(count, (index) => Object.assign(task, { title: titleOf(index) }).save());
  },

  async writeBare(name, count, durability) {
    const opening = indexedDB.open(name);
    opening.onupgradeneeded = () => opening.result.createObjectStore('rows');
    await ended(opening, 'success');
    return timeEach(count, (index) => {
      const transaction = opening.result.transaction('rows', 'readwrite', { durability });
      transaction.objectStore('rows').put(titleOf(index).padEnd(250), 'key');
      return ended(transaction, 'complete');
    });
  },

  async fill(name, count) {
    setOnline(false);
    const { store } = await open(name);
    return timeEach(count, (index) => store.createRecord('task', { title: titleOf(index) }).save());
  },

  restore(name) {
    setOnline(false);
    return timed(async () => (await open(name)).store.peekAll('task').map(({ title }) => title).length);
  },

  async send(name, latency) {
    setOnline(false);
    const { outbox } = await open(name);
    await outbox.send();
    setOnline(true);
    server.latency = latency;
    const { time } = await timed(() => outbox.send());
    return { time, result: server.lastId, most: server.most };
  },
};
