import { Problem } from '../core/support/problem.ts';
import { noop } from '../core/support/values.ts';
import type { Backend, Connection, Row, Transaction } from './backend.ts';

const STORE = 'larder';

const resultOf = <T>(request: IDBRequest<T>): Promise<T> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

const rangeOf = (from: string, to: string) => IDBKeyRange.bound(from, to, false, true);

const transactionOver = (store: IDBObjectStore, onRead: () => void): Transaction => ({
  async get(keys) {
    onRead();
    const requests = keys.map((key) => store.get(key));
    // Requests succeed in order.
    if (keys.length) await resultOf(requests.at(-1)!);
    return requests.map(({ result }) => result as Row | undefined);
  },
  async list(from, to, limit) {
    onRead();
    const keys = store.getAllKeys(rangeOf(from, to), limit);
    const rows = await resultOf(store.getAll(rangeOf(from, to), limit));
    return rows.map((row, index) => [keys.result[index] as string, row as Row]);
  },
  put: (key, row) => void store.put(row, key),
  delete: (key) => void store.delete(key),
  deleteRange: (from, to) => void store.delete(rangeOf(from, to)),
});

const connectionTo = (database: IDBDatabase): Connection => ({
  async transact(work, { isWrite, isDurable }) {
    const durability = isDurable ? 'strict' : 'relaxed';
    const transaction = database.transaction(STORE, isWrite ? 'readwrite' : 'readonly', { durability });
    const ended = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error ?? new Error('The transaction was aborted.'));
    });
    ended.catch(noop);
    let hasRead = false;
    try {
      const result = await work(transactionOver(transaction.objectStore(STORE), () => (hasRead = true)));
      // A page that is being left never hears of its requests, so a write that needs no read does not wait for that. Any
      // other must: once told to commit, Firefox does so even if a write has met a full disk.
      if (isWrite && !hasRead) transaction.commit?.();
      if (isWrite) await ended;
      return result;
    } catch (error) {
      // Once a write has failed, every later request says only that it was aborted.
      const cause = transaction.error ?? error;
      try {
        transaction.abort();
      } catch {
        // It has ended already.
      }
      throw cause;
    }
  },
  close: () => database.close(),
});

export const indexedDBBackend: Backend = {
  async open(name, ended) {
    // With no version, this never upgrades a database that is someone else's.
    const request = indexedDB.open(name);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    const database = await resultOf(request);
    const isOurs = database.objectStoreNames.contains(STORE);
    if (!isOurs || database.version > 1) {
      database.close();
      throw new Problem(`The database '${name}' belongs to ${isOurs ? 'a newer Larder' : 'something else'}`);
    }
    database.onversionchange = () => {
      database.close();
      ended();
    };
    return connectionTo(database);
  },

  async remove(name) {
    await resultOf(indexedDB.deleteDatabase(name));
  },

  channel(name, hear) {
    if (typeof BroadcastChannel !== 'function' || typeof indexedDB !== 'object') return undefined;
    const channel = new BroadcastChannel(`ember-larder:${name}`);
    channel.onmessage = ({ data }) => hear(data as string);
    return { post: (message) => channel.postMessage(message), close: () => channel.close() };
  },
};
