import { Cache } from '../core/cache/cache.ts';
import type { RecordObserver } from '../core/cache/changes.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { absent, unload } from '../core/cache/removal.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import { unloadedChoices } from '../core/cache/unloaded-choices.ts';
import { type Forwarding, write, type WriteOptions } from '../core/cache/write.ts';
import type { Model } from '../core/records/model.ts';
import { RecordOwner } from '../core/records/record-owner.ts';
import { contextOf } from '../core/requests/context.ts';
import type { Document } from '../core/schema/documents.ts';
import type { ModelSchema } from '../core/schema/model-schema.ts';
import { entryOf, noop } from '../core/support/values.ts';
import { ChangedCopies } from './changed-copies.ts';
import { Conflicts } from './conflicts.ts';
import { copyOf, isOpen, open, peekCopy } from './copies.ts';
import { DeletedOriginals } from './deleted-originals.ts';
import { DraftEditor } from './draft-editor.ts';
import { DraftTimeline } from './draft-timeline.ts';
import { DraftType } from './draft-type.ts';
import { followStatus } from './follow-status.ts';
import { ValueUpdate } from './follow-values.ts';
import { withDraftStore } from './injected-store.ts';
import { listsOf, publishOrder, sourceFieldOf } from './sources.ts';
import { type Follower, followersOf, StoreChanges } from './store-changes.ts';

/** Ranks the records that are made in a draft after all of the store's, whose ranks their copies keep. */
const FIRST_SERIAL = 2 ** 31;

class DraftOwner extends RecordOwner {
  beforeAnnouncing = noop;

  /** A record keeps its attributes when it is unloaded, by which time the store no longer has them. */
  override materialize(state: RecordState): Model {
    open(state);
    return withDraftStore(super.materialize(state));
  }

  override announce(states: RecordState[]): void {
    this.beforeAnnouncing();
    super.announce(states);
  }
}

/** By draft, for storage. */
export const draftCaches = new WeakMap<object, DraftCache>();

/** A cache over the store's. It follows what that shows, and hands it all that comes from the server. */
export class DraftCache extends Cache implements Follower, Forwarding {
  declare readonly owner: DraftOwner;
  declare readonly types: Map<ModelSchema, DraftType>;
  override readonly timeline: DraftTimeline;
  override readonly editor: DraftEditor = new DraftEditor(this);
  override serial = FIRST_SERIAL;
  readonly source: Cache;
  readonly changed = new ChangedCopies();
  readonly conflicts = new Conflicts();
  readonly deletedOriginals = new DeletedOriginals();
  /** Hears that a batch has ended. */
  declare onChange?: () => void;

  /** The copies that have changed in the batch under way. */
  #touched = new Set<RecordState>();
  /** The copies that must be read from the store again, even if it reports no change of them. */
  #stale = new Set<RecordState>();
  #isFollowing = false;
  #isWriting = false;
  /** Whether a copy has been unloaded by itself, so that a fresh one must take its place. */
  #hasGaps = false;
  #clearedAt: number;
  readonly #observer: RecordObserver = {
    changed: (copy) => void (copy.isPart || this.#touched.add(copy)),
    removed: (copy, successor) => {
      this.#hasGaps ||= !this.#isFollowing && !successor && !!copy.source?.isLoaded;
    },
  };

  constructor(source: Cache) {
    super(source.schema, new DraftOwner());
    this.source = source;
    this.timeline = new DraftTimeline(source.timeline);
    this.owner.beforeAnnouncing = () => this.#endBatch();
    this.#clearedAt = contextOf(source).clearedAt;
    followersOf.of(source).add(this);
  }

  override typeOf(model: ModelSchema): DraftType {
    return entryOf(this.types, model, () => {
      const type = new DraftType(this, this.source.typeOf(model));
      type.observers.push(this.#observer);
      followersOf.of(this.source).watch(type.source);
      return type;
    });
  }

  follow(changes: StoreChanges): void {
    const copies = this.#stale;
    /** The originals that edits of the draft name, and that have loaded again. */
    const chosen: RecordState[] = [];
    for (const source of changes.states.keys()) {
      const type = this.types.get(source.type.schema);
      const copy = source.isLoaded && type?.isWhole ? copyOf(this, source) : peekCopy(this, source);
      if (copy) copies.add(copy);
      else if (source.isLoaded && type && unloadedChoices.peek(type)?.has(source.id)) chosen.push(source);
    }
    const { clearedAt } = contextOf(this.source);
    const isCleared = clearedAt !== this.#clearedAt;
    if (!copies.size && !chosen.length && !isCleared) return;
    this.#stale = new Set();
    this.#clearedAt = clearedAt;

    this.batch(() => {
      this.#isFollowing = true;
      try {
        // `unloadAll()` leaves nothing behind, as after signing out.
        for (const copy of isCleared ? this.changed.states : []) if (!copy.source) unload(copy);
        if (isCleared) this.deletedOriginals.settle();
        // Those that have gone come first, since another may have taken an id of theirs.
        const hasGone = (copy: RecordState) => changes.removed.has(copy.source!);
        for (const copy of [...copies].sort((a, b) => Number(hasGone(b)) - Number(hasGone(a)))) {
          if (!copy.source || copy.phase === 'gone') continue;
          const isLost = copy.source.isDeletionSaved || absent.has(copy.source);
          if (isLost && !this.#isWriting) this.deletedOriginals.note(copy);
          if (!this.#isWriting) this.editor.storeChanged(copy);
          followStatus(copy, hasGone(copy));
        }
        const update = new ValueUpdate(changes, this.#isWriting ? undefined : this.conflicts);
        const all = [...new Set([...copies, ...this.#touched])];
        update.run(all.filter((copy) => copy.source && copy.phase !== 'gone' && isOpen(copy)));
        for (const source of chosen) copyOf(this, source);
      } finally {
        this.#isFollowing = false;
      }
    });
  }

  /** Changes the store on the draft's behalf, so that it makes no conflict. `copies` are read from it again after that. */
  writeToStore<T>(copies: Iterable<RecordState>, change: () => T): T {
    // The store's listeners hear of it last, since what they change is not the draft's doing.
    return (this.source.owner as RecordOwner).group(() =>
      this.batch(() => {
        const wasWriting = this.#isWriting;
        this.#isWriting = true;
        try {
          for (const copy of copies) this.#stale.add(copy);
          const result = this.source.batch(() => {
            const changed = change();
            this.#keepOrderOfAdditions();
            if (this.#hasGaps)
              for (const { loaded } of this.types.values()) for (const copy of loaded.values()) this.#stale.add(copy);
            this.#hasGaps = false;
            return changed;
          });
          for (const copy of this.#touched) this.#stale.add(copy);
          this.follow(new StoreChanges());
          return result;
        } finally {
          this.#isWriting = wasWriting;
        }
      }),
    );
  }

  forward(document: Document, stamp: Stamp, options: WriteOptions): RecordState[] {
    const { into } = options;
    const written = write(this.source, document, stamp, { ...options, into: into && sourceFieldOf(into) });
    return written.map((source) => copyOf(this, source));
  }

  /** Records that are saved side by side keep the order in which they were added, whichever is answered first. */
  #keepOrderOfAdditions(): void {
    for (const members of [...this.#touched].filter(isOpen).flatMap(listsOf)) {
      const { owner, field, order, isReordered } = members;
      if (order && !isReordered && !this.owner.isSent(owner, field)) publishOrder(members);
    }
  }

  #endBatch(): void {
    if (this.#hasGaps) this.writeToStore([], noop);
    // A list keeps an order of its own only until the last of its additions is saved.
    const settled = [...this.#touched]
      .filter((copy) => copy.source && isOpen(copy))
      .flatMap(listsOf)
      .filter(({ order, isReordered, edits }) => order && !isReordered && !edits?.size);
    if (settled.length) this.batch(() => settled.forEach((members) => members.releaseOrder()));
    const touched = this.#touched;
    this.#touched = new Set();
    this.deletedOriginals.review();
    for (const copy of touched) {
      this.changed.review(copy);
      this.conflicts.review(copy);
    }
    this.onChange?.();
  }
}
