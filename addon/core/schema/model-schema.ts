import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import type { FieldMeta, RelationshipMeta } from './metas.ts';
import type { ModelClass } from './public-types.ts';

/** All that a schema needs to know of a model. */
export interface ModelDefinition {
  model: ModelClass;
  fields: Map<string, FieldMeta>;
  versionKey?: string;
}

/** One model in one store: its name, its fields, and how it stands to other models. */
export class ModelSchema {
  readonly model: ModelClass;
  readonly fields: Map<string, FieldMeta>;
  readonly relationships: RelationshipMeta[];
  readonly versionKey: string | undefined;
  /** By name: each relationship's declared inverse, once it has been asked for. */
  readonly inverses = new Map<string, RelationshipMeta | null>();

  constructor(
    readonly name: string,
    { model, fields, versionKey }: ModelDefinition,
    /** Whether it stands for a type that payloads name, and that the app has no model for. */
    readonly isPlaceholder = false,
  ) {
    this.model = model;
    this.fields = fields;
    this.relationships = [...fields.values()].filter((meta) => meta.kind !== 'attribute');
    this.versionKey = versionKey;
  }

  field(name: string, kind?: FieldMeta['kind']): FieldMeta {
    const meta = this.fields.get(name);
    if (meta && (!kind || meta.kind === kind)) return meta;
    throw new Problem(`'${this.name}' has no ${kind ?? 'field'} named '${name}'`, hints.unknownField);
  }

  isA(other: ModelSchema | undefined): boolean {
    return this === other || (!!other && this.model.prototype instanceof other.model);
  }
}
