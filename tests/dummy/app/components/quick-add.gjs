import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';

/** A one-line form that creates a record of `@type`, with `@defaults` and the text as its `@field`. */
export default class QuickAdd extends Component {
  @service failures;
  @service store;

  @tracked isSaving = false;
  @tracked problem = null;

  clearProblem = () => (this.problem = null);

  add = async (event) => {
    event.preventDefault();
    const { type, field, defaults, onAdd } = this.args;
    const input = event.target.elements.text;
    const text = input.value.trim();
    if (!text || this.isSaving) return;

    const record = this.store.createRecord(type, { ...defaults, [field]: text });
    const saving = record.save().catch((error) => {
      // An objection to the text belongs beside it, not in the banner.
      if (!record.errors.has(field)) throw error;
    });

    this.isSaving = true;
    await this.failures.attempt(`add “${text}”`, saving);
    this.isSaving = false;
    this.problem = record.errors.has(field) ? `“${text}” ${record.errors.errorsFor(field)[0].message}.` : null;

    if (record.isNew) return record.rollback();
    input.value = '';
    onAdd?.(record);
  };

  <template>
    <form class="quick-add" ...attributes {{on "submit" this.add}}>
      <input
        name="text"
        required
        autocomplete="off"
        placeholder="New {{@type}}"
        aria-label="New {{@type}}"
        aria-invalid={{if this.problem "true"}}
        aria-describedby={{if this.problem (problemId @type)}}
        {{on "input" this.clearProblem}}
      />
      <button type="submit" aria-label="Add {{@type}}" aria-disabled={{if this.isSaving "true"}}>Add</button>
      {{#if this.problem}}<p id={{problemId @type}} class="problem" role="alert">{{this.problem}}</p>{{/if}}
    </form>
  </template>
}

function problemId(type) {
  return `new-${type}-problem`;
}
