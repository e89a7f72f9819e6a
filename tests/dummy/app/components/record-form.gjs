import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';

/** A form whose fields edit `@record` itself. Cancel, or leaving the page, rolls their edits back. */
export default class RecordForm extends Component {
  @service failures;

  save = async (event) => {
    event.preventDefault();
    const saved = await this.failures.attempt('save your changes', this.args.record.save());
    if (saved && !this.isDestroying) this.args.onClose?.();
  };

  cancel = () => {
    this.args.record.rollback();
    this.args.onClose?.();
  };

  get status() {
    const { isSaving, hasChanges } = this.args.record;
    if (isSaving) return 'Saving…';
    return hasChanges ? 'Unsaved changes' : 'All saved';
  }

  willDestroy() {
    super.willDestroy();
    if (this.args.record.hasChanges) this.args.record.rollback();
  }

  <template>
    <form class="card form" {{on "submit" this.save}}>
      {{yield}}
      <div class="actions">
        <button type="submit" class="primary">Save</button>
        <button type="button" name="cancel" {{on "click" this.cancel}}>Cancel</button>
        <span role="status">{{this.status}}</span>
      </div>
    </form>
  </template>
}
