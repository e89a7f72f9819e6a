import Route from '@ember/routing/route';

export default class SettingsRoute extends Route {
  async model() {
    const [settings, user] = await Promise.all([this.store.findSingular('settings'), this.store.findSingular('user')]);
    return { settings, user };
  }
}
