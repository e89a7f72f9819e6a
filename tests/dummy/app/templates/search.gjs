import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { pluralize } from 'ember-larder/inflector';
import { Resource } from 'ember-larder/resource';
import TaskList from '../components/task-list';
import explain from '../utils/explain';

export default class Search extends Component {
  @service store;

  @tracked text = '';

  // It runs again, and cancels the run before, when `text` changes or a task is saved.
  results = new Resource(({ signal }) => this.text && this.store.query('task', { q: this.text }, { signal }), {
    owner: this,
    onReconnect: true,
  });

  // To a template, an empty list is as false as no list.
  get hasResults() {
    return Boolean(this.results.value) && !this.results.error;
  }

  get status() {
    if (this.text && this.results.isUpdating) return 'Searching…';
    return this.hasResults ? pluralize(this.results.value.length, 'match') : '';
  }

  write = ({ target }) => (this.text = target.value.trim());

  <template>
    <h1>Search</h1>
    <p class="lede">Each key cancels the request before it, so a slow answer never replaces a newer one.</p>

    <div class="search" role="search">
      <input type="search" placeholder="Try “oven”" aria-label="Search tasks" {{on "input" this.write}} />
      <span role="status">{{this.status}}</span>
    </div>

    {{#if this.results.error}}
      <div class="banner" role="alert">
        <p>Could not search. {{explain this.results.error}}</p>
        <button type="button" {{on "click" this.results.reload}}>Try again</button>
      </div>
    {{else if this.hasResults}}
      <TaskList @tasks={{this.results.value}} @showProject={{true}}>
        <:empty>No task matches.</:empty>
      </TaskList>
    {{/if}}
  </template>
}
