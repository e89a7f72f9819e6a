import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import DraftForm from './draft-form';
import Field from './field';

const isIn = (draft, task, project) => task.belongsTo('project').value() === draft.edit(project);

export default class TaskEditor extends Component {
  @service router;
  @service store;

  projects = this.store.live('project', { sortBy: 'name', saved: true });

  move = (task, { target }) => (task.project = this.projects[target.selectedIndex]);

  close = () => {
    const id = this.args.task.belongsTo('project').id();
    return id ? this.router.transitionTo('project', id) : this.router.transitionTo('index');
  };

  <template>
    <DraftForm @record={{@task}} @subject="“{{@task.title}}”" @onClose={{this.close}} class="card" as |task draft|>
      <label>Title <Field @record={{task}} @name="title" @required={{true}} /></label>
      <label>Due <Field @record={{task}} @name="dueOn" @type="date" min="1900-01-01" max="9999-12-31" /></label>
      <label>
        Project
        <select name="project" {{on "change" (fn this.move task)}}>
          {{#each this.projects as |project|}}
            <option value={{project.id}} selected={{isIn draft task project}}>{{project.name}}</option>
          {{/each}}
        </select>
      </label>
    </DraftForm>
  </template>
}
