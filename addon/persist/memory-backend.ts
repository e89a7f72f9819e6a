import { entryOf, noop } from '../core/support/values.ts';
import type { Backend, Row, Transaction } from './backend.ts';

class MemoryDatabase {
  readonly connections = new Set<() => void>();
  readonly #rows = new Map<string, Row>();
  #turn: Promise<unknown> = Promise.resolve();

  transact<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const result = this.#turn.then(() => this.#run(work));
    this.#turn = result.catch(noop);
    return result;
  }

  async #run<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const rows = this.#rows;
    const written = new Map<string, Row | undefined>();
    const rowOf = (key: string) => (written.has(key) ? written : rows).get(key);
    const keysIn = (from: string, to: string) =>
      [...new Set([...rows.keys(), ...written.keys()])].filter((key) => key >= from && key < to && rowOf(key)).sort();

    const result = await work({
      get: async (keys) => keys.map(rowOf),
      list: async (from, to, limit) =>
        keysIn(from, to)
          .slice(0, limit)
          .map((key) => [key, rowOf(key)!]),
      put: (key, row) => void written.set(key, row),
      delete: (key) => void written.set(key, undefined),
      deleteRange: (from, to) => keysIn(from, to).forEach((key) => written.set(key, undefined)),
    });
    written.forEach((row, key) => (row === undefined ? rows.delete(key) : rows.set(key, row)));
    return result;
  }
}

/** A backend for Node and for tests. The stores that share one are as the tabs of a browser. */
export function memoryBackend(): Backend {
  const databases = new Map<string, MemoryDatabase>();
  const channels = new Map<string, Set<(message: string) => void>>();
  return {
    async open(name, ended) {
      const database = entryOf(databases, name, () => new MemoryDatabase());
      const end = () => database.connections.delete(end) && ended();
      database.connections.add(end);
      return {
        transact: (work) =>
          database.connections.has(end) ? database.transact(work) : Promise.reject(new Error('It is closed.')),
        close: () => void database.connections.delete(end),
      };
    },

    async remove(name) {
      const database = databases.get(name);
      databases.delete(name);
      database?.connections.forEach((end) => end());
    },

    channel(name, hear) {
      const hearers = entryOf(channels, name, () => new Set());
      hearers.add(hear);
      return {
        post(message) {
          for (const other of hearers)
            if (other !== hear) void Promise.resolve().then(() => hearers.has(other) && other(message));
        },
        close: () => void hearers.delete(hear),
      };
    },
  };
}
