import Route from '@ember/routing/route';

export default class IndexRoute extends Route {
  // A live query makes no request. It follows the tasks that the application route loaded.
  model() {
    const where = { done: false, dueOn: (day) => Boolean(day) };
    return this.store.live('task', { where, sortBy: ['dueOn', 'title'], limit: 5, saved: true });
  }
}
