import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import nameOf from '../helpers/name-of';
import explain from '../utils/explain';
import Conflict from './conflict';
import DraftForm from './draft-form';
import Field from './field';

const VERBS = { create: 'Add', update: 'Change', delete: 'Delete' };

/** What to tell the user of each status, and what `retry()` and `discard()` then mean. */
const WORDS = {
  waiting: { note: 'It will be sent when the server can be reached.', discard: 'Discard' },
  sending: { note: 'Sending…' },
  refused: { retry: 'Try again', discard: 'Discard' },
  conflict: { note: 'Someone else has changed it too.', retry: 'Keep mine', discard: 'Take theirs' },
  uncertain: {
    note: 'It was sent, but no answer came. If you see it twice, it has arrived, and you can discard this one.',
    retry: 'Send again',
    discard: 'Discard',
  },
};

export default class OutboxEntry extends Component {
  @service failures;

  get summary() {
    const { operation, record } = this.args.entry;
    return `${VERBS[operation]} “${nameOf(record)}”`;
  }

  /** The server's objection to a field. To save the record again, with another value, mends the entry. */
  get objection() {
    const { status, record } = this.args.entry;
    return status === 'refused' && [...record.errors].find(({ attribute }) => attribute !== 'base');
  }

  get words() {
    return WORDS[this.args.entry.status];
  }

  get note() {
    if (this.objection) return `The ${this.objection.attribute} ${this.objection.message}.`;
    return this.words.note ?? explain(this.args.entry.error);
  }

  settle = (method) => this.failures.attempt(`${method} that change`, this.args.entry[method]());

  <template>
    <li class="entry {{@entry.status}}">
      <p><strong>{{this.summary}}</strong> <span role="status">{{this.note}}</span></p>
      <div class="actions">
        {{#if this.words.retry}}
          <button type="button" name="retry" {{on "click" (fn this.settle "retry")}}>{{this.words.retry}}</button>
        {{/if}}
        {{#if this.words.discard}}
          <button type="button" name="discard" {{on "click" (fn this.settle "discard")}}>{{this.words.discard}}</button>
        {{/if}}
      </div>
      {{#each @entry.conflicts as |conflict|}}<Conflict @conflict={{conflict}} />{{/each}}
      {{#if this.objection}}
        <DraftForm @record={{@entry.record}} @purpose="mend" @subject="“{{nameOf @entry.record}}”" as |copy|>
          <label>Change it <Field @record={{copy}} @name={{this.objection.attribute}} @required={{true}} /></label>
        </DraftForm>
      {{/if}}
    </li>
  </template>
}
