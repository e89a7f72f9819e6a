import type { SaveOptions } from '../schema/options.ts';
import type { Attribute } from './attribute.ts';
import type { Change, FieldChange } from './change.ts';
import type { Commit, Field } from './field.ts';
import { keepAsEdit } from './graph.ts';
import type { RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';
import { type SavedSide, savedSideOf } from './saved-side.ts';

/**
 * Where a write's changes come from. A request is always about the store's states, but the edits that it carries, its
 * errors and the record that hooks see belong to a holder. Here that is the state itself. In a draft it is the copy.
 */
export class Editor {
  /** Whether its changes show as saved already, so that nothing shows them being saved again. */
  declare readonly isSilent?: boolean;

  /** Whether the server may have taken its changes before, so that a read can have brought the records that they create. */
  declare readonly isRepeat?: boolean;

  /** For an editor that has more to do for a record's `save()` than to send it. */
  save?(holder: RecordState, options?: SaveOptions): Promise<void>;

  /** For one that may know of a reason not to send a holder's changes. It throws that. */
  check?(holder: RecordState): void;

  /** For one that lies over the store's own edits: whether the holder's change of a field takes the place of one. */
  overrides?(own: Change, field: Field): boolean;

  /** For one that lies over the store's own edits: the store has taken back its edits of these fields while `own` is being saved. */
  rolledBack?(own: Change, fields: Field[]): void;

  /** For the same: those of the store's edits that the save of `own` sends too. */
  storeChangeOf?(own: Change): Change | undefined;

  /** For one whose changes of fragments lie over something else than their holder's saved values. See `Attribute#catchUp`. */
  catchUp?(own: Change, field: Attribute): void;

  /** For the same: the server has taken a new record without telling its id, so the store must show it as unsaved. */
  handOver?(own: Change, owner: RecordState, place: Relationship): void;

  stateOf(holder: RecordState): RecordState {
    return holder;
  }

  holderOf(state: RecordState): RecordState {
    return state;
  }

  isLoaded(holder: RecordState): boolean {
    return holder.isLoaded;
  }

  isDeleted(holder: RecordState): boolean {
    return holder.isDeleted;
  }

  /** No payload has ever been current for a record that the server lacks. One that waits in an outbox passes for saved. */
  isOnServer({ stamp, phase }: RecordState): boolean {
    return !!stamp || phase === 'saved';
  }

  /** The server's values of the attributes, by slot. */
  savedValues(holder: RecordState): unknown[] {
    return holder.saved.slice();
  }

  savedSide(holder: RecordState, field: Relationship): SavedSide {
    return savedSideOf(holder, field);
  }

  /** Adds the holder's edit of one of its fields to its change. */
  collect(own: Change, field: Field): void {
    const change = field.collect(own.record);
    if (change) own.fields.set(field.name, change);
  }

  /** What the holder's change means for one of the store's fields. */
  translate(own: Change, field: Field): FieldChange | undefined {
    return own.fields.get(field.name);
  }

  /** Takes in an answer. */
  batch<T>(holders: RecordState[], accept: () => T): T {
    return holders[0]!.type.cache.batch(accept);
  }

  /** The server has created a record, which the store must have from now on. */
  created(_holder: RecordState): void {}

  /** Gives a function that makes a `belongsTo`'s edit one again once a commit has ended it, unless it has changed since. */
  editKeeper(
    member: RecordState,
    side: Relationship,
    owner: RecordState,
    isEdited = member.edits?.has(side),
  ): () => void {
    // The choice of a record that has been unloaded looks like none, but must not become that.
    const edit = member.edits?.get(side) ?? (member.read(side) || null);
    return () => {
      if (!isEdited || !member.isLoaded || (member.read(side) || null) !== edit) return;
      member.edit(side, edit);
      keepAsEdit(member, side, owner);
    };
  }

  /** The server has taken `carried`, which is all or a part of what `own` means for the field. */
  commit(state: RecordState, field: Field, carried: FieldChange, commit: Commit, _own: Change): void {
    field.commit(state, carried, commit);
  }
}
