import { on } from '@ember/modifier';
import { LinkTo } from '@ember/routing';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import OpenCount from '../components/open-count';
import QuickAdd from '../components/quick-add';
import TaskList from '../components/task-list';
import isGone from '../helpers/is-gone';
import forgetIfGone from '../utils/forget-if-gone';

export default class Project extends Component {
  @service failures;
  @service forms;
  @service router;
  @service store;
  @service tasks;

  get hasUnsavedChanges() {
    const { draft, isSaving } = this.forms.edit(this.args.model.project);
    return draft?.hasChanges && !isSaving && !this.router.isActive('project.edit');
  }

  edit = () => this.router.transitionTo('project.edit');

  remove = async () => {
    const { project } = this.args.model;
    if (!confirm(`Delete “${project.name}” and its tasks?`)) return;

    const tasks = [...project.tasks];
    // It never waits in the outbox, since the tasks can go only once the server has deleted it.
    const deleting = project.destroyRecord({ queue: false }).catch((error) => {
      if (!forgetIfGone(this.store, project, error)) throw error;
    });
    if (!(await this.failures.attempt(`delete “${project.name}”`, deleting))) return project.rollback();

    // json-server deletes a project's tasks with it.
    for (const { id } of tasks) this.store.pushDeletion('task', id);
    if (!this.isDestroying && this.args.model.project === project) this.router.transitionTo('index');
  };

  <template>
    {{#if (isGone @model.project)}}
      <h1>{{@model.project.name}}</h1>
      <p class="card empty">This project has been deleted.</p>
    {{else}}
      <div class="heading">
        <h1>{{@model.project.name}}</h1>
        <button type="button" aria-label="Edit project" {{on "click" this.edit}}>Edit</button>
        <button type="button" class="danger" {{on "click" this.remove}}>Delete project</button>
      </div>
      <p class="lede"><OpenCount @count={{this.tasks.openCountIn @model.project}} /></p>

      {{#if this.hasUnsavedChanges}}
        <p class="notice">You have unsaved changes to this project.
          <LinkTo @route="project.edit">Go on editing</LinkTo></p>
      {{/if}}

      <TaskList @tasks={{@model.tasks}}>
        <:empty>No tasks here yet. Add the first below.</:empty>
      </TaskList>

      <QuickAdd @type="task" @field="title" @project={{@model.project}} />
    {{/if}}

    {{outlet}}
  </template>
}
