import { action } from '@ember/object';
import Route from '@ember/routing/route';
import { service } from '@ember/service';

// No route here declares `store`: Larder gives it to them all.
export default class ApplicationRoute extends Route {
  @service failures;
  @service offline;
  @service router;
  @service tasks;

  constructor(...args) {
    super(...args);
    this.router.on('routeDidChange', ({ from, to }) => from && this.#arrive(from, to));
  }

  #arrive(from, to) {
    this.failures.clear();
    // As a full page load would, a change of page takes the keyboard and screen readers to the new content.
    // A dialog moves the focus itself, and someone who is typing keeps it.
    const hasDialog = [from.name, to.name].includes('project.edit');
    if (!hasDialog && !document.activeElement.matches('input')) document.getElementById('main')?.focus();
  }

  beforeModel() {
    return this.offline.storage.ready;
  }

  async model() {
    const [user, settings] = await Promise.all([
      this.store.findSingular('user'),
      this.store.findSingular('settings'),
      this.store.findAll('project'),
      this.tasks.load(),
    ]);
    return { user, settings, projects: this.store.live('project', { sortBy: 'name', saved: true }) };
  }

  @action
  error(_error, transition) {
    this.failures.transition = transition;
    return true;
  }
}
