import { BaseObject } from '../object/base-object.ts';
import { define } from '../support/define.ts';
import { host } from '../support/host.ts';
import type { Store } from './public-types.ts';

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
