import Service, { service } from '@ember/service';
import { Outbox } from 'ember-larder/outbox';
import { persist } from 'ember-larder/persist';

/** Keeps the store's data on disk, and the saves that must wait. The application route looks it up before the first read. */
export default class Offline extends Service {
  @service store;

  storage = persist(this.store, this.options);
  outbox = new Outbox(this.storage);

  get options() {
    // An app that people sign in to puts the user's id in the name.
    return { name: 'tracker' };
  }
}
