import { Outbox } from '../../../dist/outbox/index.js';
import { memoryBackend, persist } from '../../../dist/persist/index.js';
import { proxy } from './proxy.js';

/** An app with an outbox, behind a bad network. `reload()` gives it a new store over the same storage. */
export async function offlineApp(t, backend, newStore) {
  const network = await proxy(t, backend.host);
  const disk = memoryBackend();
  let storage;
  const app = {
    network,
    async reload() {
      await storage?.flush();
      app.store?.destroy();
      app.store = newStore(network.host);
      storage = persist(app.store, { name: 'app', backend: disk });
      app.outbox = new Outbox(storage);
      await storage.ready;
    },
    /** Resolves with the statuses of the entries that are left. */
    async reconnect() {
      await app.outbox.send();
      await network.goOnline();
      await app.outbox.send();
      return app.outbox.entries.map(({ status }) => status);
    },
    /** A read fails first, so that the outbox knows that a create would not leave. */
    async disconnect(modelName) {
      network.goOffline();
      await app.store.findAll(modelName, { reload: true }).catch(() => {});
    },
  };
  t.after(() => app.store.destroy());
  await app.reload();
  return app;
}
