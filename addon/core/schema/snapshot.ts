// What adapters and serializers see of records.
import type { Hash } from '../support/values.ts';
import type { Identifier, RecordIdentifier } from './documents.ts';
import type { AttributeMeta, RelationshipMeta, Visitor } from './metas.ts';
import type { FindOptions } from './options.ts';
import type { Model, ModelClass } from './public-types.ts';
import type { Unreadable } from './unreadable.ts';

export interface SerializeOptions {
  includeId?: boolean;
  [custom: string]: unknown;
}

export type ChangedAttributes = Record<string, [before: unknown, after: unknown]>;

/** A record as it was when a request was asked for. */
export interface Snapshot<T extends Model = Model> {
  readonly id: string | null;
  readonly modelName: string;
  readonly type: ModelClass;
  readonly record: T | null;
  readonly identifier: RecordIdentifier;
  readonly isNew: boolean;
  readonly include: FindOptions['include'];
  readonly fields: FindOptions['fields'];
  readonly adapterOptions: FindOptions['adapterOptions'];
  attr(name: string): unknown;
  attributes(): Hash;
  changedAttributes(): ChangedAttributes;
  /** `undefined` when the relationship has not been loaded. */
  belongsTo(name: string, options: { id: true }): string | null | undefined;
  belongsTo(name: string, options?: { id?: false }): Snapshot | null | undefined;
  /** `undefined` when the relationship has not been loaded. */
  hasMany(name: string, options: { ids: true }): (string | null)[] | undefined;
  hasMany(name: string, options?: { ids?: false }): Snapshot[] | undefined;
  eachAttribute<This>(callback: Visitor<AttributeMeta, This>, binding?: This): void;
  eachRelationship<This>(callback: Visitor<RelationshipMeta, This>, binding?: This): void;
  serialize(options?: SerializeOptions): Hash;
}

/** What `findAll`'s hooks are given. */
export interface SnapshotRecordArray extends Pick<FindOptions, 'include' | 'fields' | 'adapterOptions'> {
  readonly modelName: string;
  readonly type: ModelClass;
  readonly length: number;
  snapshots(): Snapshot[];
}

/** What only the built-in adapters and serializers ask of a snapshot. */
export interface SnapshotDetails {
  /** Whether more is known of the record than its id. */
  readonly isLoaded: boolean;
  /** Whether this is the record of an update, which may send changes only. */
  readonly isUpdate: boolean;
  /** Whether an earlier part of the same request creates this new record, so that a payload may name it by `lid`. */
  readonly isCreatedEarlier?: boolean;
  /** Set by whatever writes the whole record, as a serializer does for an embedded one. */
  isSerialized: boolean;
  /** What the server sent for an attribute that shows a stand-in. */
  unreadable(name: string): Unreadable | undefined;
  /** Whether a field differs from what the server has, or a record that is embedded under it does. */
  hasChanged(name: string): boolean;
  /** Whether a save must leave a field out, since neither the server nor the app has given all of its value. */
  isUnknown(name: string): boolean;
  /** Where a relationship's records can be fetched from or, with `'self'`, where it can be changed. */
  linkOf(name: string, relation?: 'related' | 'self'): string | null;
  /** Those of a relationship's identifiers that came with more than a type and an id. */
  identifiersOf?(name: string): readonly Identifier[] | undefined;
  /** The record's value for a segment of a nested path. */
  segment(name: string): unknown;
}

export const DETAILS = Symbol();

/** A snapshot that an app or an addon made itself has none. */
export const detailsOf = (snapshot: object): SnapshotDetails | undefined =>
  (snapshot as { [DETAILS]?: SnapshotDetails })[DETAILS];
