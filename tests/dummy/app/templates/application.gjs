import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import RequestLog from '../components/request-log';
import Sidebar from '../components/sidebar';

export default class Application extends Component {
  @service failures;

  <template>
    <div class="app">
      <a class="skip" href="#main">Skip to the content</a>
      <Sidebar @user={{@model.user}} @settings={{@model.settings}} @projects={{@model.projects}} />

      <main id="main" tabindex="-1">
        {{#if this.failures.message}}
          <div class="banner" role="alert">
            <p>{{this.failures.message}}</p>
            <button type="button" class="icon" aria-label="Dismiss" {{on "click" this.failures.dismiss}}>×</button>
          </div>
        {{/if}}
        {{outlet}}
      </main>

      <RequestLog />
    </div>
  </template>
}
