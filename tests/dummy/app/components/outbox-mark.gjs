import { service } from '@ember/service';
import Component from '@glimmer/component';

const MARKS = { waiting: 'Waiting', sending: 'Sending', refused: 'Refused', conflict: 'Conflict', uncertain: 'Unsure' };

/** Says so if `@record` has a change that the server does not have yet. */
export default class OutboxMark extends Component {
  @service offline;

  get status() {
    return this.offline.outbox.entryFor(this.args.record)?.status;
  }

  get text() {
    return MARKS[this.status];
  }

  <template>
    {{#if this.status}}<span class="mark {{this.status}}">{{this.text}}</span>{{/if}}
  </template>
}
