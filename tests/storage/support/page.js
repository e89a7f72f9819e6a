// A tab that runs what the test sends it. It needs no driver, so it works alike in every browser.
import { attr, belongsTo, hasMany, JSONSerializer, Model, RESTAdapter, Store } from '../../../dist/core/index.js';
import { Outbox } from '../../../dist/outbox/index.js';
import { indexedDBBackend } from '../../../dist/persist/indexed-db.js';
import { persist } from '../../../dist/persist/index.js';

const models = {
  project: Model.extend({ name: attr('string'), tasks: hasMany('task', { async: false, inverse: 'project' }) }),
  task: Model.extend({
    title: attr('string'),
    dueAt: attr('date'),
    file: attr(),
    project: belongsTo('project', { async: false, inverse: 'tasks' }),
  }),
};

const app = {
  backend: indexedDBBackend,
  titles: (tasks) => tasks.map(({ title }) => title),
  load: (type, payload) => app.store.push(app.store.normalize(type, payload)),
  start(options, adapter) {
    const adapters = { application: RESTAdapter.extend({ namespace: 'api', ...adapter }) };
    app.store = new Store({ models, adapters, serializers: { application: JSONSerializer } });
    app.storage = persist(app.store, { name: 'tracker', ...options });
  },
  startOutbox({ hasIds, idempotencyKeys } = {}) {
    app.start({}, { idempotencyKeys, ...(hasIds && { generateIdForRecord: () => `id-${Math.random()}` }) });
    app.outbox = new Outbox(app.storage);
    return app.storage.ready;
  },
};

const report = (body) => fetch(`/control${location.search}`, { method: 'POST', body: JSON.stringify(body) });
addEventListener('error', ({ message }) => report({ uncaught: message }));
addEventListener('unhandledrejection', ({ reason }) => report({ uncaught: String(reason) }));

async function obey() {
  for (let outcome = { isLoaded: true }; ;) {
    const { source, argument, isLast } = await (await report(outcome)).json();
    try {
      outcome = { value: await (0, eval)(`(${source})`)(app, argument) };
    } catch (error) {
      outcome = { error: `${error}\n${error.stack}` };
    }
    if (isLast) return;
  }
}

obey().catch(() => {});
