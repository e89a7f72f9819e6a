import type { Stamp } from '../cache/timeline.ts';
import type { Signal } from '../host.ts';
import type { Loader } from '../relationships/loader.ts';
import type { Relationship } from '../relationships/relationship.ts';
import type { Hash } from '../support/values.ts';
import type { Attribute } from './attribute.ts';
import type { Capture } from './capture.ts';
import type { ErrorList } from './errors.ts';
import type { Model } from './model.ts';
import type { Field, RecordType } from './record-type.ts';

export const STATE = Symbol();

export interface Stateful {
  [STATE]: RecordState;
}

export const stateOf = (record: object): RecordState => (record as Stateful)[STATE];

/** The state of a record, or `undefined` for anything else. */
export const maybeStateOf = (value: unknown): RecordState | undefined => (value as Stateful | undefined)?.[STATE];

/**
 * - `named`: only its id is known, from a relationship.
 * - `new`: created by the app, and not yet on the server.
 * - `gone`: unloaded or destroyed. The app may still hold its record.
 */
type Phase = 'named' | 'new' | 'saved' | 'gone';

/** What only an edited, watched or failed record needs. */
export interface Extras {
  /** The saves that have not finished, oldest first. */
  saves?: Capture[];
  lastSave?: Promise<unknown>;
  /** How many unfinished saves will change this record's server state. */
  holds?: number;
  /** Whether the server has confirmed its deletion. */
  isDestroyed?: boolean;
  reloads?: number;
  error?: unknown;
  errors?: ErrorList;
  defaults?: Map<Attribute, unknown>;
  deepViews?: Map<Attribute, () => unknown>;
  loaders?: Map<Relationship, Loader>;
  /** The record that a push made for this id before the app's own record learnt it. */
  twin?: Model;
  /** The state that took this one's place. */
  mergedInto?: RecordState;
  /** The path segments that a singular resource was found under. */
  segments?: Hash;
}

/** Everything that the store knows of one identity. A record is a view of it. */
export class RecordState {
  declare readonly type: RecordType;
  declare id: string | null;
  /** What the server last said, by each field's slot. */
  declare saved: unknown[];
  /** Local values of attributes and `belongsTo`s. A `hasMany` keeps its own. */
  edits: Map<Field, unknown> | undefined;
  phase: Phase = 'named';
  isDeleted = false;
  /** Made on first use. */
  record: Model | undefined;
  /** When the newest payload for it was current. */
  stamp: Stamp | undefined;
  /** Its rank in the order of loading. */
  serial = 0;
  /** Its index in its type's roster. */
  place = 0;
  /** The flags that its watchers were last told of. */
  announced = 0;
  /** What has changed in the batch under way. */
  changedKeys: string[] | undefined;
  signal: Signal | undefined;
  statusSignal: Signal | undefined;
  extras: Extras | undefined;

  constructor(type: RecordType, id: string | null) {
    this.type = type;
    this.id = id;
    this.saved = new Array<unknown>(type.bySlot.length);
  }

  get isLoaded(): boolean {
    return this.phase === 'saved' || this.phase === 'new';
  }

  get isNew(): boolean {
    return this.phase === 'new';
  }

  /** The extras, for writing. */
  get more(): Extras {
    return (this.extras ??= {});
  }

  /** The local value if there is one, else the server's. */
  read(field: Field): unknown {
    return this.edits?.has(field) ? this.edits.get(field) : this.saved[field.slot];
  }

  edit(field: Field, value: unknown): void {
    (this.edits ??= new Map()).set(field, value);
  }

  toString(): string {
    return `${this.type.name}:${this.id}`;
  }
}
