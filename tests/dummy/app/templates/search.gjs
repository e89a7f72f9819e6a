import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { pluralize } from 'ember-larder/inflector';
import TaskList from '../components/task-list';

export default class Search extends Component {
  @service failures;
  @service store;

  @tracked results = null;
  @tracked isSearching = false;
  #latest;

  get status() {
    if (this.isSearching) return 'Searching…';
    return this.results ? pluralize(this.results.length, 'match') : '';
  }

  search = ({ target }) => this.failures.attempt('search', this.#find(target.value.trim()));

  async #find(text) {
    this.#latest?.abort();
    const { signal } = (this.#latest = new AbortController());

    this.isSearching = true;
    try {
      this.results = text ? await this.store.query('task', { q: text }, { signal }) : null;
    } catch (error) {
      if (signal.aborted) return;
      this.results = null;
      throw error;
    } finally {
      if (!signal.aborted) this.isSearching = false;
    }
  }

  willDestroy() {
    super.willDestroy();
    this.#latest?.abort();
  }

  <template>
    <h1>Search</h1>
    <p class="lede">Each key cancels the request before it, so a slow answer never replaces a newer one.</p>

    <div class="search" role="search">
      <input type="search" placeholder="Try “oven”" aria-label="Search tasks" {{on "input" this.search}} />
      <span role="status">{{this.status}}</span>
    </div>

    {{#if (hasSearched this.results)}}
      <TaskList @tasks={{this.results}} @showProject={{true}}>
        <:empty>No task matches.</:empty>
      </TaskList>
    {{/if}}
  </template>
}

// To a template, an empty list is as false as no list.
function hasSearched(results) {
  return results !== null;
}
