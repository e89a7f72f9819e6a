import { attr, belongsTo, JSONSerializer, Model, RESTAdapter, Store } from 'ember-larder/core';

const models = {
  project: Model.extend({ name: attr('string') }),
  user: Model.extend({ name: attr('string') }),
  task: Model.extend({
    title: attr('string'),
    done: attr('boolean'),
    project: belongsTo('project', { async: false, inverse: null }),
    owner: belongsTo('user', { async: true, inverse: null }),
  }),
};

/** A browser needs no `host`. */
export const createStore = (host) =>
  new Store({
    models,
    adapters: { application: RESTAdapter.extend({ host, namespace: 'api' }) },
    serializers: { application: JSONSerializer },
  });

/** The first page of tasks, and the projects that they show. */
export async function loadTasks(store) {
  const [tasks] = await Promise.all([store.query('task', { _page: 1, _limit: 2 }), store.findAll('project')]);
  return tasks;
}
