import type { Stamp } from '../cache/timeline.ts';
import { relatedTo } from '../relationships/graph.ts';
import type { Members } from '../relationships/members.ts';
import type { Relationship } from '../relationships/relationship.ts';
import type { FindOptions } from '../store/options.ts';
import { entryOf, type Hash, sameOrder } from '../support/values.ts';
import { revisit } from './changes.ts';
import { type ChangedAttributes, changedAttributes } from './editing.ts';
import { type RecordState } from './record-state.ts';
import type { Field } from './record-type.ts';
import { Snapshot } from './snapshot.ts';
import { Unreadable } from './unreadable.ts';

export interface CapturedRelationship {
  /** `undefined` if neither the server nor the app has said what it holds. */
  related: RecordState[] | undefined;
  /** For a `hasMany`: the members that the app added (true) and removed (false). */
  edits?: Map<RecordState, boolean>;
  isReordered?: boolean;
}

/** The state that now stands for one which was captured earlier, unless its record has been destroyed. */
export function current(captured: RecordState, stamp?: Stamp): RecordState | undefined {
  const state = captured.extras?.mergedInto ?? captured;
  const { type, id } = state;
  if (state.isLoaded) return state;
  if (!id || state.extras?.isDestroyed || (stamp && type.cache.timeline.isBuried(type, id, stamp))) return undefined;
  const named = type.stateFor(id);
  // If nothing comes to refer to it, it must not stay.
  revisit(named);
  return named;
}

export const stillThere = (states: RecordState[] = [], stamp?: Stamp): RecordState[] =>
  states.flatMap((state) => current(state, stamp) ?? []);

/** A record as it was at one moment: what a snapshot shows, and what a save commits when it succeeds. */
export class Capture {
  readonly snapshot: Snapshot;
  readonly attributes: Hash = {};
  /** The attributes that show a stand-in for what the server sent. */
  readonly unreadable = new Map<string, Unreadable>();
  readonly edits: Map<Field, unknown>;
  readonly isLoaded: boolean;
  readonly isDeleted: boolean;
  readonly relationships = new Map<Relationship, CapturedRelationship>();
  changes: ChangedAttributes;
  /** The relationships that a hook has read, which are taken to have been sent. */
  readonly sent = new Set<Relationship>();
  /** The related records that were new or deleted when a hook read them. */
  readonly unsaved = new Set<RecordState>();
  /** Whether a serializer has written the whole record, as it does for an embedded one. */
  isSerialized = false;
  /** Whether this is the record of an update, which may send changes only. */
  isUpdate = false;

  constructor(
    public state: RecordState,
    options: FindOptions = {},
    /** The captures that one request can reach, so that a record has one snapshot in it. */
    readonly family = new Map<RecordState, Capture>(),
  ) {
    for (const field of state.type.attributes) {
      const value = state.read(field);
      if (value instanceof Unreadable) this.unreadable.set(field.name, value);
      this.attributes[field.name] = field.own(field.peek(state));
    }
    this.edits = new Map(state.edits);
    this.changes = changedAttributes(state);
    this.isLoaded = state.isLoaded;
    this.isDeleted = state.isDeleted;
    this.snapshot = new Snapshot(this, options);
    family.set(state, this);
  }

  relative(state: RecordState): Capture {
    return this.family.get(state) ?? new Capture(state, {}, this.family);
  }

  relationship(field: Relationship): CapturedRelationship {
    return entryOf(this.relationships, field, () => {
      const { state } = this;
      const related = relatedTo(state, field, true);
      if (!field.many) return { related: state.read(field) === undefined ? undefined : related };
      const members = state.saved[field.slot] as Members | undefined;
      const edits = new Map(members?.edits);
      const loader = state.extras?.loaders?.get(field);
      // Neither some pages of a list are the whole of it, nor the members that inverses have named, if it has a link.
      const isKnown = edits.size || (members?.isKnown ? !loader?.next : related.length && !loader?.link);
      return { related: isKnown ? related : undefined, edits, isReordered: members?.isReordered };
    });
  }

  /** Gives a relationship's records, and notes that the request carries them. */
  take(field: Relationship): RecordState[] | undefined {
    const { related } = this.relationship(field);
    this.sent.add(field);
    for (const other of related ?? []) if (other.isNew || other.isDeleted) this.unsaved.add(other);
    return related;
  }

  isEdited(field: Relationship): boolean {
    const { edits, isReordered } = this.relationship(field);
    return this.edits.has(field) || !!edits?.size || !!isReordered;
  }

  /** Whether a field differs from what the server has now. */
  differs(field: Field): boolean {
    const { state } = this;
    // An unloaded record no longer follows the server, so any of its edits may differ.
    if (!('many' in field)) return state.isLoaded ? field.name in this.changes : this.edits.has(field);
    const { related = [] } = this.relationship(field);
    return (
      this.isEdited(field) &&
      (!state.isLoaded || state.saved[field.slot] === undefined || !sameOrder(relatedTo(state, field, false), related))
    );
  }
}
