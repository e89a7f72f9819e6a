import { tracked } from '@glimmer/tracking';
import { SaveAllError } from 'ember-larder/save-all';
import explain from './explain';
import forgetIfGone from './forget-if-gone';

/** A draft, and how its last save went. */
export default class Form {
  @tracked problem = null;
  @tracked saves = 0;
  #store;

  constructor(store, draft, record) {
    this.#store = store;
    this.draft = draft;
    this.copy = record && draft.edit(record);
  }

  get isSaving() {
    return this.saves > 0;
  }

  /** Says whether all was saved. What is typed meanwhile stays in the draft, for the next save. */
  async save() {
    this.problem = null;
    this.saves++;
    try {
      await this.draft.save();
      return true;
    } catch (error) {
      if (!(error instanceof SaveAllError)) throw error;
      this.problem = summarize(error);
      for (const { record, error: cause } of error.failed) forgetIfGone(this.#store, record, cause);
      return false;
    } finally {
      this.saves--;
    }
  }

  discard() {
    this.problem = null;
    this.draft.rollback();
  }
}

// Each record has a request of its own, so the server may accept some and refuse others.
function summarize({ saved, failed, skipped }) {
  const total = saved.length + failed.length + skipped.length;
  const outcome = saved.length
    ? `Only ${saved.length} of ${total} changes went through.`
    : 'Your changes are not saved.';
  return `${explain(failed[0].error)} ${outcome}`;
}
