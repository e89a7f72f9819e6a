import type { Model } from '../schema/public-types.ts';
import { type Attachable, Attachment } from '../support/attachment.ts';
import { type Signal, track } from '../support/tracking.ts';
import type { Field } from './field.ts';
import type { RelationshipLinks } from './links.ts';
import type { RecordType } from './record-type.ts';
import type { Stamp } from './timeline.ts';

export const STATE = Symbol();

export interface Stateful {
  [STATE]: RecordState;
}

export const stateOf = (record: object): RecordState => (record as Stateful)[STATE];

/** The state of a record, or `undefined` for anything else. */
export const maybeStateOf = (value: unknown): RecordState | undefined => (value as Stateful | undefined)?.[STATE];

export const recordFor = (state: RecordState): Model => state.record ?? state.type.cache.owner.materialize(state);

/** The other record objects that show a state, since they were merged into it. */
export const mergedRecords = new Attachment<RecordState, Model[]>(() => []);

/**
 * - `named`: only its id is known, from a relationship.
 * - `new`: created by the app, and not yet on the server.
 * - `gone`: unloaded, destroyed or merged. The app may still hold its record.
 */
type Phase = 'named' | 'new' | 'saved' | 'gone';

/** Everything that the cache knows of one identity. A record is a view of it. */
export class RecordState implements Attachable {
  declare readonly type: RecordType;
  declare id: string | null;
  /** What the server last said, by each field's slot. `undefined` is unknown. */
  declare saved: unknown[];
  /** In a cache that lies over another: the state there that this one follows. */
  declare source?: RecordState;
  /** Local values of attributes and `belongsTo`s. A `hasMany` keeps its own. */
  edits: Map<Field, unknown> | undefined;
  /** By slot. */
  links: RelationshipLinks[] | undefined;
  /** By slot, for the fields that a tracking frame has read. */
  signals: Signal[] | undefined;
  /** The same by name, for what is no field. */
  keySignals: Map<string, Signal> | undefined;
  /** Whether it shows a part of another state's value. The cache never admits such a one, and announces its owner. */
  declare readonly isPart?: boolean;
  phase: Phase = 'named';
  isDeleted = false;
  /** Whether the server is known not to have it. */
  isDeletionSaved = false;
  /** Whether it is known only from reads that asked for some of its fields. */
  isSparse = false;
  /** When the newest payload for it was current. A record that the server has never had has none. */
  stamp: Stamp | undefined;
  /** The state that took this one's place, when the two turned out to be one record. */
  mergedInto: RecordState | undefined;
  /** Its rank in the order of loading or, until then, of naming. */
  serial = 0;
  /** Its index among its type's loaded records. */
  index = 0;
  /** Whether the batch under way will announce it. */
  isQueued = false;
  /** The owner's: the record, made on first use, and the flags that its watchers were last told of. */
  record: Model | undefined;
  announced = 0;
  attachments: Attachable['attachments'];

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

  /** This state, or the one that it has been merged into. Whoever keeps a state across a request goes by this. */
  get current(): RecordState {
    return this.mergedInto?.current ?? this;
  }

  /** Notes that the tracking frame under way, if there is one, has read a field. */
  track({ slot }: Field): void {
    const known = this.signals?.[slot];
    const signal = track(known);
    if (signal !== known) (this.signals ??= new Array<Signal>(this.saved.length))[slot] = signal!;
  }

  /** The same for a flag, or anything else about the record that is no field. */
  trackKey(key: string): void {
    const known = this.keySignals?.get(key);
    const signal = track(known);
    if (signal !== known) (this.keySignals ??= new Map()).set(key, signal!);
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
