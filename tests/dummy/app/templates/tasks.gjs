import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import TaskList from '../components/task-list';

export default class Tasks extends Component {
  @service failures;

  @tracked isLoading = false;

  // A double click is harmless: two calls at once fetch one page.
  loadMore = async () => {
    this.isLoading = true;
    await this.failures.attempt('load more tasks', this.args.model.loadNextPage());
    this.isLoading = false;
  };

  <template>
    <h1>All tasks</h1>
    <p class="lede">A page at a time, each from where the last one ended.</p>

    <TaskList @tasks={{@model}} @showProject={{true}}>
      <:empty>No tasks yet. Open a project to add one.</:empty>
    </TaskList>

    {{#if @model.hasNextPage}}
      <button type="button" class="more" {{on "click" this.loadMore}}>{{if
          this.isLoading
          "Loading…"
          "Load more"
        }}</button>
    {{/if}}
  </template>
}
