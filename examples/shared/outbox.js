import { Outbox } from 'ember-larder/outbox';
import { persist } from 'ember-larder/persist';

let outbox;

/** From the first call on, a save that cannot reach the server waits in the browser. */
export const openOutbox = (store) => (outbox ??= new Outbox(persist(store, { name: 'example' })));
