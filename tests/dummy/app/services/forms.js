import Service, { service } from '@ember/service';
import { Draft } from 'ember-larder/draft';
import Form from '../utils/form';

/** Keeps each form's state, so that neither leaving its page nor a late failure loses what was typed. */
export default class Forms extends Service {
  @service store;

  #forms = new Map();

  /** The form that edits `record`. */
  edit(record) {
    return this.#open(record, record);
  }

  /** The form that adds records of `type`. */
  add(type) {
    return this.#open(type);
  }

  #open(subject, record) {
    if (!this.#forms.has(subject)) this.#forms.set(subject, new Form(this.store, new Draft(this.store), record));
    return this.#forms.get(subject);
  }
}
