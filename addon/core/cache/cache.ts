import type { ModelSchema } from '../schema/model-schema.ts';
import type { Model } from '../schema/public-types.ts';
import { type Schema, unknownModel } from '../schema/schema.ts';
import type { Attachable } from '../support/attachment.ts';
import { beginBatch, endBatch } from '../support/tracking.ts';
import { entryOf } from '../support/values.ts';
import { updateEditBases } from './edit-bases.ts';
import { Editor } from './editor.ts';
import type { Field } from './field.ts';
import { dropSpentEdits } from './pending-saves.ts';
import type { RecordState } from './record-state.ts';
import { RecordType } from './record-type.ts';
import type { Relationship } from './relationship.ts';
import { isUnrelated } from './sides.ts';
import { Timeline } from './timeline.ts';

/** Whoever makes records of a cache's states. It is all that the cache knows of the layers above it. */
export interface CacheOwner {
  /** Makes the record of a state that has none yet. */
  materialize(state: RecordState): Model;
  /** The app has edited a field or, with `other`, its edge to that record. */
  edited(state: RecordState, field: Field, other?: RecordState): void;
  /** Whether a save of the record would send this list. */
  isSent(state: RecordState, field: Relationship): boolean;
  /** A batch has ended, and these may have changed in it. */
  announce(states: RecordState[]): void;
}

function tidy(state: RecordState): void {
  state.isQueued = false;
  if (state.edits) dropSpentEdits(state);
  if (state.type.version) updateEditBases(state);
  if (state.phase === 'named' && isUnrelated(state)) state.type.forget(state);
}

/** What is known of every record: the server's values, the app's edits, and how old each value is. */
export class Cache implements Attachable {
  readonly timeline = new Timeline();
  readonly editor = new Editor();
  readonly types = new Map<ModelSchema, RecordType>();
  attachments: Attachable['attachments'];
  /** Grows with each record that is named or loaded. */
  serial = 0;
  /** Whether the owner wants to hear of states that have no record yet, too. */
  announcesAll = false;
  /** Brings the caches that lie over this one up to date, before anyone else hears of a batch. */
  declare updateFollowers?: () => void;

  readonly #byName = new Map<string, RecordType>();
  #batchDepth = 0;
  #queued: RecordState[] = [];

  constructor(
    readonly schema: Schema,
    readonly owner: CacheOwner,
  ) {}

  typeOf(model: ModelSchema): RecordType {
    return entryOf(this.types, model, () => new RecordType(this, model));
  }

  find(name: string): RecordType | undefined {
    let type = this.#byName.get(name);
    if (type) return type;
    const model = this.schema.find(name);
    if (model) {
      type = this.typeOf(model);
      this.#byName.set(name, type);
    }
    return type;
  }

  /** `user` is whatever asked, for the message. */
  type(name: string, user?: object): RecordType {
    return this.find(name) ?? unknownModel(name, user);
  }

  /** The type of a normalized resource. */
  payloadType(name: string): RecordType {
    return this.find(name) ?? this.typeOf(this.schema.guess(name) ?? unknownModel(name));
  }

  /** Every change is made inside a batch, and announced when the outermost ends, so that nobody sees half of one. */
  batch<T>(change: () => T): T {
    beginBatch();
    this.#batchDepth++;
    try {
      return change();
    } finally {
      this.#batchDepth--;
      try {
        if (!this.#batchDepth) this.#endBatch();
      } finally {
        endBatch();
      }
    }
  }

  /** Has a state tidied and announced when the batch ends. */
  enqueue(state: RecordState): void {
    if (state.isQueued) return;
    state.isQueued = true;
    this.#queued.push(state);
  }

  #endBatch(): void {
    const states = this.#queued;
    this.#queued = [];
    // Everything is tidied before anyone is told, since a watcher may look at any record, or change it.
    states.forEach(tidy);
    this.updateFollowers?.();
    this.owner.announce(states);
  }
}
