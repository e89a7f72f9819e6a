import Route from '@ember/routing/route';

export default class StaffRoute extends Route {
  model() {
    return this.store.findAll('user');
  }
}
