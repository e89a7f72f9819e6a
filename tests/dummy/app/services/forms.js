import Service, { service } from '@ember/service';
import { recordIdentifierFor } from 'ember-larder/store';
import Form from '../utils/form';

/** Keeps each form's state, so that no change of page, reload or late failure loses what was typed. */
export default class Forms extends Service {
  @service offline;
  @service store;

  #forms = new Map();

  /** The form that edits `record`. Forms with another `purpose` have edits of their own. */
  edit(record, purpose = 'edit') {
    const { type, id, lid } = recordIdentifierFor(record);
    // A record that waits to be created has no id yet, and the one record of settings never has.
    const name = type === 'settings' ? type : `${type} ${id ?? lid}`;
    return this.#open(`${purpose} ${name}`, record);
  }

  /** The form that adds records of `type`. */
  add(type) {
    return this.#open(`add ${type}`);
  }

  #open(key, record) {
    // The server may have given a deleted record's id to a new one.
    if (!this.#forms.has(key) || this.#forms.get(key).record !== record)
      this.#forms.set(key, new Form(this.store, this.offline.storage.draft(key), record));
    return this.#forms.get(key);
  }
}
