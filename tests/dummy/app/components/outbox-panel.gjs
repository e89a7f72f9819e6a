import { service } from '@ember/service';
import Component from '@glimmer/component';
import OutboxEntry from './outbox-entry';

export default class OutboxPanel extends Component {
  @service offline;

  <template>
    {{#let this.offline.outbox.entries as |entries|}}
      {{#if entries}}
        <section class="card outbox" aria-labelledby="outbox-heading">
          <h2 id="outbox-heading">Not yet on the server</h2>
          <ol>
            {{#each entries as |entry|}}<OutboxEntry @entry={{entry}} />{{/each}}
          </ol>
        </section>
      {{/if}}
    {{/let}}
  </template>
}
