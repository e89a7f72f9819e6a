import { tracked } from '@glimmer/tracking';
import { SaveAllError } from 'ember-larder/save-all';
import isGone from '../helpers/is-gone';
import explain from './explain';
import forgetIfGone from './forget-if-gone';

/** A draft, and how its last save went. */
export default class Form {
  /** It is `null` until `ready`, since it comes from disk. */
  @tracked draft = null;
  @tracked problem = null;
  @tracked saves = 0;
  #store;
  #copy;

  constructor(store, opening, record) {
    this.#store = store;
    this.record = record;
    this.ready = opening.then((draft) => (this.draft = draft));
  }

  /** If the record has gone, the copy stays for as long as the draft has input that needs it. */
  get copy() {
    if (isGone(this.record)) return this.draft.conflicts.length ? this.#copy : null;
    return (this.#copy = this.draft.edit(this.record));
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
      for (const { record, error: cause } of error.failed) forgetIfGone(this.#store, record, cause);
      // A conflict has a message of its own.
      const hasDeletion = this.draft.conflicts.some(({ field }) => field === null);
      this.problem = hasDeletion ? outcomeOf(error) : `${explain(error.failed[0].error)} ${outcomeOf(error)}`;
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
function outcomeOf({ saved, failed, skipped }) {
  const total = saved.length + failed.length + skipped.length;
  return saved.length ? `Only ${saved.length} of ${total} changes went through.` : 'Your changes are not saved.';
}
