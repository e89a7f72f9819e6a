import { IndexedDBAdapter, startOfflineExecutor } from '@tanstack/offline-transactions';
// It works only with the release of TanStack DB that it pins.
import { createCollection } from '../node_modules/@tanstack/offline-transactions/node_modules/@tanstack/db/dist/esm/index.js';
import { setOnline, timed, titleOf } from './measures.js';

async function open(name) {
  setOnline(false);
  const sync = { sync: ({ markReady }) => markReady() };
  const tasks = createCollection({ id: 'tasks', getKey: ({ id }) => id, sync, startSync: true });
  const executor = startOfflineExecutor({
    collections: { tasks },
    mutationFns: { save: () => Promise.reject(new TypeError('Offline')) },
    storage: new IndexedDBAdapter(name),
  });
  await executor.waitForInit();
  return { tasks, executor };
}

globalThis.bench = {
  async fill(name, count) {
    const { tasks, executor } = await open(name);
    for (let id = 0; id < count; id++) {
      const transaction = executor.createOfflineTransaction({ mutationFnName: 'save', autoCommit: false });
      transaction.mutate(() => tasks.insert({ id, title: titleOf(id) }));
      // It resolves only once the server has the change.
      void transaction.commit();
    }
    while ((await executor.peekOutbox()).length < count);
  },

  restore: (name) => timed(async () => (await open(name)).tasks.toArray.map(({ title }) => title).length),
};
