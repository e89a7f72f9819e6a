import Route from '@ember/routing/route';

export default class ProjectRoute extends Route {
  async model({ project_id: id }) {
    const project = await this.store.findRecord('project', id, { backgroundReload: false });
    const where = this.store.peekSingular('settings').showDone ? { project } : { project, done: false };
    return { project, tasks: this.store.live('task', { where, sortBy: ['dueOn', 'title'], saved: true }) };
  }
}
