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
  @service offline;
  @service router;

  get form() {
    return this.forms.edit(this.args.record, this.args.purpose);
  }

  get status() {
    if (this.form.isSaving) return 'Saving…';
    if (this.form.draft.hasChanges) return 'Unsaved changes';
    return this.offline.outbox.entryFor(this.args.record) ? 'Not yet on the server' : 'All saved';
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
    {{#if this.form.draft}}
      <form class="form" ...attributes {{on "submit" this.save}}>
        {{#if this.form.copy}}
          {{yield this.form.copy this.form.draft}}
        {{else}}
          <p class="gone" role="alert">This has been deleted.</p>
        {{/if}}
        <DraftConflicts @draft={{this.form.draft}} />
        {{#if this.form.problem}}<p class="problem summary" role="alert">{{this.form.problem}}</p>{{/if}}
        <div class="actions">
          {{#if this.form.copy}}<button type="submit" class="primary">Save</button>{{/if}}
          <button type="button" name="cancel" {{on "click" this.cancel}}>{{if
              this.form.isSaving
              "Close"
              "Cancel"
            }}</button>
          {{#if this.form.copy}}<span role="status">{{this.status}}</span>{{/if}}
        </div>
      </form>
    {{/if}}
  </template>
}
