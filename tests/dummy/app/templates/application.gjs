import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import OfflineNotice from '../components/offline-notice';
import OutboxPanel from '../components/outbox-panel';
import RequestLog from '../components/request-log';
import Sidebar from '../components/sidebar';

export default class Application extends Component {
  @service failures;
  @service router;

  open = (url) => this.router.transitionTo(url);

  <template>
    <div class="app">
      <a class="skip" href="#main">Skip to the content</a>
      <Sidebar @user={{@model.user}} @settings={{@model.settings}} @projects={{@model.projects}} />

      <main id="main" tabindex="-1">
        <OfflineNotice />
        {{#each this.failures.all as |failure|}}
          <div class="banner" role="alert">
            <p>Could not {{failure.purpose}}. {{failure.reason}}</p>
            {{#if failure.url}}
              <button type="button" name="return" {{on "click" (fn this.open failure.url)}}>Back to your text</button>
            {{/if}}
            <button
              type="button"
              class="icon"
              aria-label="Dismiss"
              {{on "click" (fn this.failures.dismiss failure.purpose)}}
            >×</button>
          </div>
        {{/each}}
        {{outlet}}
        <OutboxPanel />
      </main>

      <RequestLog />
    </div>
  </template>
}
