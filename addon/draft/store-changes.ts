import type { Cache } from '../core/cache/cache.ts';
import type { RecordObserver } from '../core/cache/changes.ts';
import type { Field } from '../core/cache/field.ts';
import type { RelationshipLinks } from '../core/cache/links.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import { Relationship } from '../core/cache/relationship.ts';
import { contextOf } from '../core/requests/context.ts';
import { Attachment } from '../core/support/attachment.ts';
import { entryOf } from '../core/support/values.ts';
import { WeakCollection } from '../core/support/weak-collection.ts';

/** What one batch did to the store. */
export class StoreChanges {
  /** Each state that may have changed, with the relationships that told their watchers. */
  readonly states = new Map<RecordState, Set<Field>>();
  /** Those that were unloaded, even if they have loaded again since. */
  readonly removed = new Set<RecordState>();
  /** The links whose answer was written, which those who read them were waiting for. */
  readonly filled = new Set<RelationshipLinks>();
}

export interface Follower {
  follow(changes: StoreChanges): void;
}

/** Tells a store's drafts of each batch. They are held weakly, so that one which the app drops is freed. */
class Followers implements RecordObserver {
  readonly #all = new WeakCollection<Follower>();
  #hasAny = false;
  #changes: StoreChanges | undefined;

  constructor(cache: Cache) {
    let { clearedAt } = contextOf(cache);
    cache.updateFollowers = () => {
      // `unloadAll()` concerns a draft even if that has copied none of the store's records.
      if (clearedAt !== contextOf(cache).clearedAt) this.#changes ??= new StoreChanges();
      ({ clearedAt } = contextOf(cache));
      this.#update();
    };
  }

  add(follower: Follower): void {
    this.#all.add(follower);
    this.#hasAny = true;
  }

  watch(type: RecordType): void {
    if (!type.observers.includes(this)) type.observers.push(this);
  }

  changed(state: RecordState, field?: Field): void {
    if (!this.#hasAny) return;
    const changes = (this.#changes ??= new StoreChanges());
    const fields = entryOf(changes.states, state, () => new Set<Field>());
    if (!(field instanceof Relationship)) return;
    fields.add(field);
    const links = state.links?.[field.slot];
    if (links?.isBeingFilled) changes.filled.add(links);
  }

  described(state: RecordState): void {
    this.changed(state);
  }

  removed(state: RecordState): void {
    this.changed(state);
    this.#changes?.removed.add(state);
  }

  #update(): void {
    const changes = this.#changes;
    if (!changes) return;
    this.#changes = undefined;
    this.#hasAny = false;
    this.#all.forEach((follower) => {
      this.#hasAny = true;
      follower.follow(changes);
    });
  }
}

export const followersOf = new Attachment((cache: Cache) => new Followers(cache));
