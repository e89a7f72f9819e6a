import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';

export default class OfflineNotice extends Component {
  @service network;
  @service offline;
  @service store;

  retry = () => {
    this.offline.outbox.send();
    // This runs every resource again.
    this.store.invalidate();
  };

  <template>
    <div role="status">
      {{#if this.network.isOffline}}
        <div class="notice offline">
          <p><strong>You are offline.</strong> Your changes wait here until they can be sent.</p>
          <button type="button" {{on "click" this.retry}}>Try again</button>
        </div>
      {{/if}}
      {{#if this.offline.storage.error}}
        <p class="notice no-storage">This browser is not keeping your work. Save it before you close the page.</p>
      {{/if}}
    </div>
  </template>
}
