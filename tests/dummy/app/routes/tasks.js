import Route from '@ember/routing/route';

export default class TasksRoute extends Route {
  model() {
    const { pageSize } = this.store.peekSingular('settings');
    return this.store.query('task', { _sort: 'title', _limit: pageSize });
  }
}
