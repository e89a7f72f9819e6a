import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import isoDay from '../helpers/iso-day';
import RecordForm from './record-form';

export default class TaskEditor extends Component {
  @service router;
  @service store;

  projects = this.store.live('project', { sortBy: 'name', saved: true });

  get projectId() {
    return this.args.task.belongsTo('project').id();
  }

  isChosen = (project) => project.id === this.projectId;

  setTitle = ({ target }) => (this.args.task.title = target.value);
  setDueOn = ({ target }) => (this.args.task.dueOn = target.value ? new Date(`${target.value}T00:00`) : null);
  setProject = ({ target }) => (this.args.task.project = this.store.peekRecord('project', target.value));

  close = () => this.router.transitionTo('project', this.projectId);

  <template>
    <RecordForm @record={{@task}} @onClose={{this.close}}>
      <label>Title <input name="title" required value={{@task.title}} {{on "input" this.setTitle}} /></label>
      <label>Due <input name="dueOn" type="date" value={{isoDay @task.dueOn}} {{on "change" this.setDueOn}} /></label>
      <label>
        Project
        <select name="project" {{on "change" this.setProject}}>
          {{#each this.projects as |project|}}
            <option value={{project.id}} selected={{this.isChosen project}}>{{project.name}}</option>
          {{/each}}
        </select>
      </label>
    </RecordForm>
  </template>
}
