import type { Attribute } from '../cache/attribute.ts';
import { identifierOf } from '../cache/identifiers.ts';
import { recordFor } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import type { RecordIdentifier } from '../schema/documents.ts';
import type { AttributeMeta, RelationshipMeta, Visitor } from '../schema/metas.ts';
import type { FindOptions } from '../schema/options.ts';
import type { Model, ModelClass } from '../schema/public-types.ts';
import { type ChangedAttributes, DETAILS, type SerializeOptions, type Snapshot } from '../schema/snapshot.ts';
import type { Hash } from '../support/values.ts';
import { serializerOf } from './context.ts';
import type { RequestCapture } from './request-capture.ts';

/** The snapshot that hooks are given: a view of a capture. */
export class RecordSnapshot implements Snapshot {
  declare readonly [DETAILS]: RequestCapture;
  declare readonly modelName: string;
  declare readonly type: ModelClass;
  declare readonly include: FindOptions['include'];
  declare readonly fields: FindOptions['fields'];
  declare readonly adapterOptions: FindOptions['adapterOptions'];

  constructor(capture: RequestCapture, options: FindOptions) {
    this[DETAILS] = capture;
    this.modelName = capture.state.type.name;
    this.type = capture.state.type.model;
    this.include = options.include;
    this.fields = options.fields;
    this.adapterOptions = options.adapterOptions;
  }

  /** Read late, since a save may wait behind the one that brings the id. */
  get id(): string | null {
    return this[DETAILS].state.id;
  }

  get identifier(): RecordIdentifier {
    return identifierOf(this[DETAILS].holder);
  }

  get isNew(): boolean {
    return this[DETAILS].isNew;
  }

  get record(): Model | null {
    const { holder } = this[DETAILS];
    return holder.isLoaded ? recordFor(holder) : (holder.record ?? null);
  }

  attr(name: string): unknown {
    const capture = this[DETAILS];
    return capture.value(capture.state.type.field(name, 'attribute') as Attribute, capture);
  }

  attributes(): Hash {
    const capture = this[DETAILS];
    return Object.fromEntries(
      capture.state.type.attributes.map((field) => [field.name, capture.value(field, capture)]),
    );
  }

  changedAttributes(): ChangedAttributes {
    return this[DETAILS].changedAttributes();
  }

  belongsTo(name: string, options?: { id?: boolean }): never {
    const related = relatives(this[DETAILS], name, 'belongsTo', options?.id);
    return (related && (related[0] ?? null)) as never;
  }

  hasMany(name: string, options?: { ids?: boolean }): never {
    return relatives(this[DETAILS], name, 'hasMany', options?.ids) as never;
  }

  eachAttribute<This>(callback: Visitor<AttributeMeta, This>, binding?: This): void {
    this.type.eachAttribute(callback, binding);
  }

  eachRelationship<This>(callback: Visitor<RelationshipMeta, This>, binding?: This): void {
    this.type.eachRelationship(callback, binding);
  }

  serialize(options?: SerializeOptions): Hash {
    return serializerOf(this[DETAILS].state.type).serialize(this, options);
  }
}

function relatives(
  capture: RequestCapture,
  name: string,
  kind: RelationshipMeta['kind'],
  asIds?: boolean,
): unknown[] | undefined {
  const related = capture.take(capture.state.type.field(name, kind) as Relationship);
  return related?.map((other) => (asIds ? other.id : capture.relative(other).snapshot));
}
