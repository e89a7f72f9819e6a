import { host } from '../host.ts';
import type { Store } from '../store/store.ts';
import { define } from '../support/values.ts';
import { BaseObject } from './base-object.ts';

export interface StoreMember {
  store: Store;
}

/** An adapter or a serializer: it belongs to the store that made it, or else to its app's. */
export class StoreMember extends BaseObject {}

Object.defineProperty(StoreMember.prototype, 'store', {
  get(this: object) {
    const store = host.storeOf?.(this);
    if (store) define(this, 'store', store);
    return store;
  },
  set(this: object, store: Store) {
    define(this, 'store', store);
  },
});
