import type { Relationship } from '../relationships/relationship.ts';
import type { FindOptions } from '../store/options.ts';
import type { Hash } from '../support/values.ts';
import type { Capture } from './capture.ts';
import type { ChangedAttributes } from './editing.ts';
import type { AttributeMeta, RelationshipMeta } from './fields.ts';
import { recordFor } from './materialize.ts';
import type { Model, ModelClass } from './model.ts';
import type { Visitor } from './reflection.ts';

export interface SerializeOptions {
  includeId?: boolean;
  [custom: string]: unknown;
}

/** What `findAll`'s hooks are given. */
export interface SnapshotRecordArray extends Pick<FindOptions, 'include' | 'adapterOptions'> {
  readonly modelName: string;
  readonly type: ModelClass;
  readonly length: number;
  snapshots(): Snapshot[];
}

const CAPTURE = Symbol();

export const captureOf = (snapshot: Snapshot): Capture => snapshot[CAPTURE];

/** What adapters and serializers see of a record. */
export class Snapshot<T extends Model = Model> {
  /** @internal */
  declare readonly [CAPTURE]: Capture;
  readonly modelName: string;
  readonly type: ModelClass;
  readonly include: FindOptions['include'];
  readonly adapterOptions: FindOptions['adapterOptions'];

  /** @internal */
  constructor(capture: Capture, options: FindOptions) {
    this[CAPTURE] = capture;
    this.modelName = capture.state.type.name;
    this.type = capture.state.type.model;
    this.include = options.include;
    this.adapterOptions = options.adapterOptions;
  }

  /** Read late, since a save may wait behind the one that brings the id. */
  get id(): string | null {
    return this[CAPTURE].state.id;
  }

  get record(): T | null {
    const { state } = this[CAPTURE];
    return (state.isLoaded ? recordFor(state) : (state.record ?? null)) as T | null;
  }

  attr(name: string): unknown {
    const { state, attributes } = this[CAPTURE];
    return attributes[state.type.field(name, 'attribute').name];
  }

  attributes(): Hash {
    return { ...this[CAPTURE].attributes };
  }

  changedAttributes(): ChangedAttributes {
    return { ...this[CAPTURE].changes };
  }

  /** `undefined` when the relationship has not been loaded. */
  belongsTo(name: string, options: { id: true }): string | null | undefined;
  belongsTo(name: string, options?: { id?: false }): Snapshot | null | undefined;
  belongsTo(name: string, options?: { id?: boolean }): unknown {
    const related = relatives(this[CAPTURE], name, 'belongsTo', options?.id);
    return related && (related[0] ?? null);
  }

  /** `undefined` when the relationship has not been loaded. */
  hasMany(name: string, options: { ids: true }): (string | null)[] | undefined;
  hasMany(name: string, options?: { ids?: false }): Snapshot[] | undefined;
  hasMany(name: string, options?: { ids?: boolean }): unknown {
    return relatives(this[CAPTURE], name, 'hasMany', options?.ids);
  }

  eachAttribute<This>(callback: Visitor<AttributeMeta, This>, binding?: This): void {
    this.type.eachAttribute(callback, binding);
  }

  eachRelationship<This>(callback: Visitor<RelationshipMeta, This>, binding?: This): void {
    this.type.eachRelationship(callback, binding);
  }

  serialize(options?: SerializeOptions): Hash {
    return this[CAPTURE].state.type.cache.store.serializerFor(this.modelName).serialize(this, options);
  }
}

function relatives(
  capture: Capture,
  name: string,
  kind: RelationshipMeta['kind'],
  asIds?: boolean,
): unknown[] | undefined {
  const related = capture.take(capture.state.type.field(name, kind) as Relationship);
  // Two that were captured may have become one since.
  const members = related && [...new Set(related.map((other) => other.extras?.mergedInto ?? other))];
  return members
    ?.filter((other) => !other.isDeleted)
    .map((other) => (asIds ? other.id : capture.relative(other).snapshot));
}
