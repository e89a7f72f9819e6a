import { attr, belongsTo, hasMany } from '../../../../dist/core/index.js';
import { Outbox } from '../../../../dist/outbox/index.js';
import { setupSite as setupStorage, travel } from '../../stored/support/site.js';
import { RestServer } from './rest-server.js';

export { eventually, ids, rejection, titles, travel, wrapped } from '../../stored/support/site.js';
export { cutAnswer, dropAnswer, dropRequest, invalid, refuse } from './rest-server.js';

export const statuses = ({ entries }) => entries.map(({ operation, status }) => `${operation} ${status}`);
export const conflictsOf = ({ conflicts }) => conflicts.map(({ field, mine, theirs }) => [field, mine, theirs]);
export const save = (record, values, options) => Object.assign(record, values).save(options);

export const taskFields = () => ({
  title: attr('string'),
  priority: attr('number'),
  dueAt: attr('date'),
  project: belongsTo('project', { async: false, inverse: 'tasks' }),
  labels: hasMany('label', { async: false, inverse: null }),
});

const MODELS = { task: taskFields, label: () => ({ name: attr('string') }) };

const TABLES = {
  projects: [
    { id: 1, name: 'Home' },
    { id: 2, name: 'Work' },
  ],
  tasks: [
    { id: 1, title: 'Paint', priority: 1, dueAt: null, project: 1, labels: [1] },
    { id: 2, title: 'Sweep', priority: 2, dueAt: null, project: 1, labels: [] },
  ],
  labels: ['red', 'green', 'blue'].map((name, index) => ({ id: index + 1, name })),
  users: [],
};

/** Gives Node what a browser on plain HTTP tells of its network. There are no Web Locks. */
function setupWindow(t) {
  const [events, navigator] = [new EventTarget(), { onLine: true }];
  const globals = {
    navigator,
    addEventListener: events.addEventListener.bind(events),
    removeEventListener: events.removeEventListener.bind(events),
  };
  for (const [name, value] of Object.entries(globals)) {
    const before = Object.getOwnPropertyDescriptor(globalThis, name);
    Object.defineProperty(globalThis, name, { value, configurable: true });
    t.after(() => (before ? Object.defineProperty(globalThis, name, before) : delete globalThis[name]));
  }
  return { navigator, announce: (name) => events.dispatchEvent(new Event(name)) };
}

/** A server, a disk, and a first page that has read all that the server has. */
export async function setupSite(
  t,
  { tables, models, adapter, serializers, outbox: outboxOptions, isRead = true, ...given } = {},
) {
  const { navigator, announce } = setupWindow(t);
  const server = new RestServer({ ...TABLES, ...tables });
  const host = await server.listen(t);
  const pages = await setupStorage(t, { ...given, host, serializers });

  const site = {
    server,
    announce,
    backend: pages.backend,
    rows: async (prefix = 'change:outbox:') =>
      Object.entries(await pages.rows()).flatMap(([key, row]) => (key.startsWith(prefix) ? [row] : [])),

    goOffline() {
      [server.isDown, navigator.onLine] = [true, false];
      announce('offline');
    },
    /** The pages are not told, so that a test decides which sends. */
    goOnline: () => void ([server.isDown, navigator.onLine] = [false, true]),

    async open(options) {
      const page = pages.open({
        adapter,
        ...given.persist,
        ...options,
        models: { ...MODELS, ...models, ...options?.models },
      });
      const outbox = new Outbox(page.storage, outboxOptions);
      await page.storage.ready;
      return {
        ...page,
        outbox,
        task: (id) => page.store.peekRecord('task', id),
        project: (id) => page.store.peekRecord('project', id),
        label: (id) => page.store.peekRecord('label', id),
        create: (type, values, saveOptions) => page.store.createRecord(type, values).save(saveOptions),
        /** Resolves with what is left. */
        async reconnect() {
          site.goOnline();
          await outbox.send();
          return statuses(outbox);
        },
      };
    },

    async reload({ store, storage }, options) {
      store.destroy();
      await storage.flush();
      return site.open(options);
    },

    /** With no Web Locks, it takes a minute to know that a page has died. */
    reloadLater(page) {
      page.store.destroy();
      travel(t, 61_000);
      return site.reload(page);
    },
  };

  const page = await site.open();
  for (const type of isRead ? ['label', 'project', 'task'] : []) await page.store.findAll(type);
  await page.storage.flush();
  server.requests.length = 0;
  return { site, server, page, ...page };
}

export async function setupOffline(t, options) {
  const all = await setupSite(t, options);
  all.site.goOffline();
  return all;
}
