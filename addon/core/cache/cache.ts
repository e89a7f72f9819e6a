import type { QueryList } from '../lists/query-list.ts';
import type { Model } from '../records/model.ts';
import { Catalog, type Resolve } from '../store/catalog.ts';
import { Reads } from '../store/reads.ts';
import type { Store } from '../store/store.ts';
import { WeakCollection } from '../support/weak-collection.ts';
import { Timeline } from './timeline.ts';

export type Listener = (changedRecords: Model[]) => void;

/** All of one store's state. */
export class Cache {
  readonly catalog: Catalog;
  readonly timeline = new Timeline();
  readonly reads = new Reads(this.timeline);
  readonly queryLists = new WeakCollection<QueryList>();
  readonly listeners = new Set<Listener>();
  /** How many records have loaded. */
  serial = 0;
  /** The age of the last `unloadAll()`. */
  clearedAt = 0;
  isDestroyed = false;

  constructor(
    readonly store: Store,
    resolve: Resolve,
  ) {
    this.catalog = new Catalog(this, resolve);
  }
}
