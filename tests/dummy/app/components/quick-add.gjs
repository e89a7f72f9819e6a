import { fn, uniqueId } from '@ember/helper';
import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { trackedWeakMap } from '@ember/reactive/collections';
import explain from '../utils/explain';

/** Each line that has been sent, and why it came back. */
const sent = trackedWeakMap();

/**
 * A one-line form that creates records of `@type`, in `@project` if there is one, with the text as their `@field`.
 * Each line is a new record in a draft. It leaves the form as it is sent, and comes back if that fails.
 */
export default class QuickAdd extends Component {
  @service failures;
  @service forms;
  @service router;

  get draft() {
    return this.forms.add(this.args.type).draft;
  }

  /** The first is for new text. One that comes back goes below it, since the user may be about to type. */
  get lines() {
    if (!this.draft) return [];
    const unsent = this.draft.changedRecords.filter((record) => record.isNew && !record.isSaving && this.#has(record));
    const fresh = unsent.findLast((record) => !sent.has(record));
    return [fresh, ...unsent.filter((record) => record !== fresh)];
  }

  #has(record) {
    if (!this.args.project) return true;
    const project = record.belongsTo('project').value();
    return project && this.draft.original(project) === this.args.project;
  }

  textOf = (record) => record?.[this.args.field] ?? '';

  problemWith = (record) => {
    const [objection] = record?.errors.errorsFor(this.args.field) ?? [];
    return objection ? `“${this.textOf(record)}” ${objection.message}.` : record && sent.get(record);
  };

  write = (record, { target }) => {
    const { type, field, project } = this.args;
    record ??= this.draft.createRecord(type, project && { project });
    record[field] = target.value;
    if (sent.has(record)) sent.set(record, null);
  };

  dropIfEmpty = (record) => record?.[this.args.field] === '' && record.rollback();

  add = async (record, event) => {
    event.preventDefault();
    const { field, project, onAdd } = this.args;
    const { draft } = this;
    const url = this.router.currentURL;
    const input = event.target.parentElement.querySelector('input');
    const text = (record[field] = record[field].trim());
    input.focus();
    sent.set(record, null);

    try {
      await record.save();
      if (document.activeElement === input) onAdd?.(draft.original(record));
    } catch (error) {
      sent.set(record, `Could not add “${text}”. ${explain(error)}`);
      if (this.isDestroying || this.args.project !== project)
        this.failures.report(`add “${text}”`, explain(error), url);
    }
  };

  <template>
    <div class="quick-add">
      {{#each this.lines key="@index" as |record|}}
        {{#let (this.problemWith record) (uniqueId) as |problem id|}}
          <form {{on "submit" (fn this.add record)}}>
            <input
              name="text"
              value={{this.textOf record}}
              required
              pattern=".*\S.*"
              autocomplete="off"
              placeholder="New {{@type}}"
              aria-label="New {{@type}}"
              aria-invalid={{if problem "true"}}
              aria-describedby={{if problem id}}
              {{on "input" (fn this.write record)}}
              {{on "change" (fn this.dropIfEmpty record)}}
            />
            <button type="submit" aria-label="Add {{@type}}">Add</button>
            {{#if problem}}<p id={{id}} class="problem" role="alert">{{problem}}</p>{{/if}}
          </form>
        {{/let}}
      {{/each}}
    </div>
  </template>
}
