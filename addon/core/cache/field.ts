import type { FieldMeta } from '../schema/metas.ts';
import type { Change, FieldChange } from './change.ts';
import type { RecordState } from './record-state.ts';
import type { RecordType } from './record-type.ts';
import type { Stamp } from './timeline.ts';

/** A kind of field is a subclass of `Field`. A meta names its kind under this key. */
export const FIELD_KIND = Symbol();

export type FieldKind = new (type: RecordType, meta: never) => Field;

export const fieldKindOf = (meta: FieldMeta): FieldKind | undefined =>
  (meta as { [FIELD_KIND]?: FieldKind })[FIELD_KIND];

/** One field of one type: all that can be done with its value. What changes a state is called inside a batch. */
export abstract class Field<Meta extends FieldMeta = FieldMeta> {
  readonly name: string;
  /** Where a state keeps the server's value. */
  readonly slot: number;

  constructor(
    readonly type: RecordType,
    readonly meta: Meta,
  ) {
    this.name = meta.name;
    this.slot = type.bySlot.length;
    type.bySlot.push(this);
  }

  /** The value as the app sees it. */
  abstract get(state: RecordState): unknown;

  /** Checks a value from the app, and gives it in the form that `edit` takes. It changes nothing. */
  abstract prepare(value: unknown, newProperties?: object): unknown;

  abstract edit(state: RecordState, prepared: unknown): void;

  /** Gives a new record the value that it is created with. */
  initialize(state: RecordState, prepared: unknown): void {
    this.edit(state, prepared);
  }

  set(state: RecordState, value: unknown): void {
    const prepared = this.prepare(value);
    this.type.cache.batch(() => this.edit(state, prepared));
  }

  /** Throws if `receive` could not take this value of a payload. */
  abstract check(value: unknown): void;

  /** Takes a value of a payload, unless a newer one has spoken. */
  abstract receive(state: RecordState, value: unknown, stamp: Stamp): void;

  /** Whether a local value is the server's. */
  abstract isSaved(state: RecordState, value: unknown): boolean;

  /** Whether what the app sees differs from what the server has. */
  abstract isChanged(state: RecordState): boolean;

  /** The app's edit as data, if it has made one. */
  abstract collect(state: RecordState): FieldChange | undefined;

  /** Makes a change the app's edit. */
  abstract apply(state: RecordState, change: FieldChange): void;

  /** Makes a change the server's state, since a request has carried it. The edit that it came from ends. */
  abstract commit(state: RecordState, change: FieldChange, commit: Commit): void;

  /** Takes back the app's edit, but no further than what a save is `sending` of it. */
  abstract rollback(state: RecordState, sending: FieldChange | undefined): void;

  /** Gives a function that writes the server's present value to another state, as of `stamp`. */
  abstract preserve(state: RecordState, stamp: Stamp): (next: RecordState) => void;

  toString(): string {
    return `${this.type.name}.${this.name}`;
  }
}

/** A write that has succeeded. */
export interface Commit {
  stamp: Stamp;
  /** The changes of a record that other saves have yet to commit. They will write over this one. */
  laterChanges(state: RecordState): Change[];
  /** Whether the edits of a list that it meets stay all the same. */
  keepsEdits?: boolean;
}
