import Service, { service } from '@ember/service';
import { Resource } from 'ember-larder/resource';

/** Every task, read again after each write, and when the user or the network comes back. */
export default class Tasks extends Service {
  @service store;

  // Only a list of them all can tell that someone else has deleted one.
  #all = new Resource(({ signal }) => this.store.findAll('task', { prune: true, signal }), {
    owner: this,
    onFocus: true,
    onReconnect: true,
  });

  async load() {
    await this.#all.reload();
    if (this.#all.error) throw this.#all.error;
  }

  openCountIn = (project) =>
    this.#all.value.filter((task) => !task.done && task.belongsTo('project').value() === project).length;
}
