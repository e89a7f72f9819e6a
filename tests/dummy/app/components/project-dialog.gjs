import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import { schedule } from '@ember/runloop';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import Checkbox from './checkbox';
import DraftForm from './draft-form';
import Field from './field';

const element = () => document.getElementById('project-dialog');
const tasksOf = (project) => project.tasks.filter((task) => !task.isDeleted);
const remove = (task) => task.deleteRecord();

function add(draft, project) {
  draft.createRecord('task', { project });
  schedule('afterRender', () => element().querySelector('fieldset li:last-child [name="title"]').focus());
}

/** Edits `@project` and its tasks in one draft. Escape closes it, and keeps the edits. */
export default class ProjectDialog extends Component {
  @service router;

  constructor() {
    super(...arguments);
    schedule('afterRender', () => element().showModal());
  }

  close = () => {
    if (this.isDestroying) return;
    // This gives the focus back to where it was.
    element().close();
    this.router.replaceWith('project.index');
  };

  <template>
    <dialog id="project-dialog" class="card" aria-labelledby="project-dialog-title" {{on "close" this.close}}>
      <DraftForm @record={{@project}} @subject="“{{@project.name}}”" @onClose={{this.close}} as |project draft|>
        <h2 id="project-dialog-title">Edit project</h2>
        <label>Name <Field @record={{project}} @name="name" @required={{true}} /></label>

        <fieldset>
          <legend>Tasks</legend>
          <ul>
            {{#each (tasksOf project) as |task|}}
              <li>
                <Checkbox @record={{task}} @name="done" aria-label="Done" />
                <Field @record={{task}} @name="title" @required={{true}} aria-label="Title">
                  <button type="button" class="icon" aria-label="Remove {{task.title}}" {{on "click" (fn remove task)}}>
                    ×
                  </button>
                </Field>
              </li>
            {{/each}}
          </ul>
          <button type="button" name="add" {{on "click" (fn add draft project)}}>Add a task</button>
        </fieldset>
      </DraftForm>
    </dialog>
  </template>
}
