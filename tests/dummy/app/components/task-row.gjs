import { on } from '@ember/modifier';
import { LinkTo } from '@ember/routing';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import formatDay from '../helpers/format-day';
import isoDay from '../helpers/iso-day';
import forgetIfGone from '../utils/forget-if-gone';
import OutboxMark from './outbox-mark';

export default class TaskRow extends Component {
  @service failures;
  @service store;

  // The page changes at once, and changes back if the server refuses. With no network, the change waits.
  async #save(purpose) {
    const { task } = this.args;
    const { isDeleted, title } = task;
    const saving = task.save().catch((error) => {
      const isGone = forgetIfGone(this.store, task, error);
      if (!isGone) task.rollback();
      // To find it deleted already is what a delete was after.
      if (!(isGone && isDeleted)) throw error;
    });
    await this.failures.attempt(`${purpose} “${title}”`, saving);
  }

  toggle = (event) => {
    this.args.task.done = event.target.checked;
    this.#save('save');
  };

  remove = () => {
    this.args.task.deleteRecord();
    this.#save('delete');
  };

  <template>
    <li class="task {{if @task.done 'done'}}">
      <input type="checkbox" checked={{@task.done}} aria-label="Done: {{@task.title}}" {{on "change" this.toggle}} />
      {{#if @task.id}}
        <LinkTo @route="task" @model={{@task.id}} class="title">{{@task.title}}</LinkTo>
      {{else}}
        {{! One that waits to be created has no id yet, and so no page. }}
        <span class="title">{{@task.title}}</span>
      {{/if}}
      <OutboxMark @record={{@task}} />
      {{#if @showProject}}<span class="tag">{{@task.project.name}}</span>{{/if}}
      {{#if @task.dueOn}}<time datetime={{isoDay @task.dueOn}}>{{formatDay @task.dueOn}}</time>{{/if}}
      <button type="button" class="icon" aria-label="Delete: {{@task.title}}" {{on "click" this.remove}}>×</button>
    </li>
  </template>
}
