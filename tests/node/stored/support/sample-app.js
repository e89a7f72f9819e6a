// The app that wrote the samples. Like them, it must not change.
import {
  attr,
  belongsTo,
  hasMany,
  JSONAPIAdapter,
  Model,
  NetworkError,
  Store,
  Transform,
} from '../../../../dist/core/index.js';
import { Fragment, fragmentArray } from '../../../../dist/fragments/index.js';

export class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

/** With no `ajax`, it has no network. */
export function createStore(ajax = () => Promise.reject(new NetworkError())) {
  return new Store({
    models: {
      project: Model.extend({
        name: attr('string'),
        tasks: hasMany('task', { async: false, inverse: 'project' }),
        notes: hasMany('note', { async: true, inverse: null }),
      }),
      task: Model.extend({
        title: attr('string'),
        dueAt: attr('date'),
        cost: attr('money'),
        data: attr(),
        steps: fragmentArray('step'),
        project: belongsTo('project', { async: false, inverse: 'tasks' }),
      }),
      step: Fragment.extend({ text: attr('string') }),
      note: Model.extend({ text: attr('string') }),
      setting: Model.extend({ theme: attr('string') }),
    },
    adapters: { application: JSONAPIAdapter.extend({ ajax }) },
    transforms: { money: Transform.extend({ deserialize: (n) => n && new Money(n), serialize: (m) => m?.cents }) },
  });
}

/** Makes the reads that the samples answer, and gives what they show. */
export async function readAll(store) {
  const projects = await store.query('project', { include: 'tasks', filter: { open: true } });
  const [{ name, tasks, notes }] = projects;
  const { title, dueAt, cost, data, steps } = tasks[0];
  return {
    list: [name, projects.meta, projects.hasNextPage, tasks.map(({ id }) => id)],
    task: [title, dueAt.toISOString(), cost, data, steps.map(({ text }) => text)],
    sent: tasks[0].serialize().data.attributes['due-at'],
    notes: (await notes).map(({ text }) => text),
    alias: (await store.findRecord('note', 'latest')).id,
    theme: (await store.findSingular('setting')).theme,
  };
}
