import type { FieldMeta } from '../schema/metas.ts';
import type { ModelSchema } from '../schema/model-schema.ts';
import type { ModelClass } from '../schema/public-types.ts';
import type { Attachable } from '../support/attachment.ts';
import { Attribute } from './attribute.ts';
import type { Cache } from './cache.ts';
import type { RecordObserver } from './changes.ts';
import { type Field, type FieldKind, fieldKindOf } from './field.ts';
import { LoadedRecords } from './loaded-records.ts';
import { RecordState } from './record-state.ts';
import { Relationship } from './relationship.ts';

/** One model in one cache: its fields, and the identity map of its records. */
export class RecordType implements Attachable {
  readonly name: string;
  readonly fields = new Map<string, Field>();
  readonly attributes: Attribute[] = [];
  /** Those whose kind has something to check in a payload. */
  readonly checkedAttributes: Attribute[];
  readonly relationships: Relationship[] = [];
  /** The relationships, and an implicit one for each that points here and has no inverse. */
  readonly allRelationships: Relationship[] = [];
  /** Every field, implicit ones too, by where a state keeps its value. */
  readonly bySlot: Field[] = [];
  readonly version: Attribute | undefined;

  readonly byId = new Map<string, RecordState>();
  readonly loaded = new LoadedRecords();
  readonly observers: RecordObserver[] = [];
  attachments: Attachable['attachments'];
  /** In a cache that lies over another: the type there, which makes the reads. */
  declare readonly source?: RecordType;

  constructor(
    readonly cache: Cache,
    readonly schema: ModelSchema,
    kindOf = fieldKindOf,
  ) {
    this.name = schema.name;
    for (const meta of schema.fields.values()) {
      const Kind = kindOf(meta) ?? ((meta.kind === 'attribute' ? Attribute : Relationship) as FieldKind);
      const field = new Kind(this, meta as never);
      this.fields.set(meta.name, field);
      if (field instanceof Attribute) this.attributes.push(field);
      else this.relationships.push(field as Relationship);
    }
    this.checkedAttributes = this.attributes.filter((field) => !field.isVerbatim);
    this.version = schema.versionKey ? (this.field(schema.versionKey, 'attribute') as Attribute) : undefined;
  }

  get model(): ModelClass {
    return this.schema.model;
  }

  field(name: string, kind?: FieldMeta['kind']): Field {
    const field = this.fields.get(name);
    // The schema names the mistake.
    if (!field || (kind && field.meta.kind !== kind)) this.schema.field(name, kind);
    return field!;
  }

  isA(other: RecordType | undefined): boolean {
    return this.schema.isA(other?.schema);
  }

  stateFor(id: string): RecordState {
    let state = this.byId.get(id);
    if (!state) {
      state = new RecordState(this, id);
      state.serial = ++this.cache.serial;
      this.byId.set(id, state);
    }
    return state;
  }

  /** The type of the record that a relationship means by this type and id. A bare id cannot tell a subclass. */
  holderOf(id: string): RecordType {
    const { cache } = this;
    if (!cache.schema.sharingIds.size || this.peek(id)) return this;
    for (const schema of cache.schema.sharingIds)
      if (schema.isA(this.schema) && cache.typeOf(schema).peek(id)) return cache.typeOf(schema);
    return this;
  }

  /** The loaded record with this id. */
  peek(id: string): RecordState | undefined {
    const state = this.byId.get(id);
    return state?.isLoaded ? state : undefined;
  }

  /** Takes a state out of the identity map, unless another has its id by now. */
  forget(state: RecordState): void {
    if (this.byId.get(state.id!) === state) this.byId.delete(state.id!);
  }
}
