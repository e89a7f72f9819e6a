import { EmbeddedRecordsMixin, RESTAdapter, RESTSerializer, Store } from '../../../../dist/core/index.js';
import { models, PLURALS, TYPES } from './schema.js';

const Adapter = RESTAdapter.extend({
  // The ticket tells the test which call of `save()` a request is for.
  buildURL(modelName, id, snapshot, ...rest) {
    const ticket = snapshot?.adapterOptions?.ticket;
    return this._super(modelName, id, snapshot, ...rest) + (ticket === undefined ? '' : `?ticket=${ticket}`);
  },
});

const [whole, changed] = [false, true].map((changedOnly) => {
  const application = RESTSerializer.extend({ changedOnly });
  return {
    application,
    project: application.extend(EmbeddedRecordsMixin, { attrs: { steps: { embedded: 'always' } } }),
  };
});

export const createStore = (changedOnly) =>
  new Store({ models, adapters: { application: Adapter }, serializers: changedOnly ? changed : whole });

/** Tells the store all that the server has of these rows. */
export function pushRows(store, database, rows = database.all()) {
  const render = (type) => rows.filter((row) => row.type === type).map((row) => database.render(row, true));
  store.pushPayload(Object.fromEntries(TYPES.map((type) => [PLURALS[type], render(type)])));
}
