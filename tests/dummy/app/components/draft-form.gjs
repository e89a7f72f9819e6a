import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import DraftConflicts from './draft-conflicts';

/**
 * Yields a draft's copy of `@record` for its fields to edit, so the rest of the app shows nothing until it is saved.
 * Only Cancel forgets the edits: they are there again when the user comes back, or reloads.
 */
export default class DraftForm extends Component {
  @service failures;
  @service forms;
  @service router;

  get form() {
    return this.forms.edit(this.args.record, this.args.purpose);
  }

  get status() {
    if (this.form.isSaving) return 'Saving…';
    return this.form.draft.hasChanges ? 'Unsaved changes' : 'All saved';
  }

  save = async (event) => {
    event.preventDefault();
    const { form } = this;
    const purpose = `save ${this.args.subject}`;
    const url = this.router.currentURL;

    const isSaved = await form.save();
    if (this.isDestroying || form !== this.form) {
      if (!isSaved) this.failures.report(purpose, form.problem, url);
    } else if (isSaved && !form.draft.hasChanges) {
      this.args.onClose?.();
    }
  };

  cancel = () => {
    // A save that is out cannot be called back, and its edits are needed if it fails.
    if (!this.form.isSaving) this.form.discard();
    this.args.onClose?.();
  };

  <template>
    {{#if this.form.copy}}
      <form class="form" ...attributes {{on "submit" this.save}}>
        {{yield this.form.copy this.form.draft}}
        <DraftConflicts @draft={{this.form.draft}} />
        {{#if this.form.problem}}<p class="problem summary" role="alert">{{this.form.problem}}</p>{{/if}}
        <div class="actions">
          <button type="submit" class="primary">Save</button>
          <button type="button" name="cancel" {{on "click" this.cancel}}>{{if
              this.form.isSaving
              "Close"
              "Cancel"
            }}</button>
          <span role="status">{{this.status}}</span>
        </div>
      </form>
    {{/if}}
  </template>
}
