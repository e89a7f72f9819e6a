import Route from '@ember/routing/route';

export default class AccountRoute extends Route {
  async model() {
    return {
      user: await this.store.queryRecord('user', { singular: true }),
      profile: await this.store.findSingular('profile'),
    };
  }
}
