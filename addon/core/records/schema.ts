import { Problem } from '../support/problem.ts';
import { type AttributeMeta, type FieldMeta, metaByGetter, type RelationshipMeta } from './fields.ts';

/** The fields of one model class, then its ancestors'. */
export interface Schema {
  fields: Map<string, FieldMeta>;
  attributes: Map<string, AttributeMeta>;
  relationships: Map<string, RelationshipMeta>;
}

const RESERVED = ['id', 'store', 'constructor', '__proto__'];
const schemas = new WeakMap<object, Schema>();

function fieldsOf(prototype: object | null): FieldMeta[] {
  if (!prototype) return [];
  const own = Object.values(Object.getOwnPropertyDescriptors(prototype)).flatMap(
    ({ get }) => metaByGetter.get(get!) ?? [],
  );
  const inherited = fieldsOf(Object.getPrototypeOf(prototype) as object | null);
  return [...own, ...inherited.filter(({ name }) => !own.some((meta) => meta.name === name))];
}

export function schemaOf(model: { prototype: object; modelName?: string }): Schema {
  let schema = schemas.get(model);
  if (schema) return schema;

  schema = {
    fields: new Map(fieldsOf(model.prototype).map((meta) => [meta.name, meta])),
    attributes: new Map(),
    relationships: new Map(),
  };
  for (const [name, meta] of schema.fields) {
    if (RESERVED.includes(name)) throw new Problem(`'${model.modelName}' has a field named '${name}'`, 'reserved');
    if (meta.kind === 'attribute') schema.attributes.set(name, meta);
    else schema.relationships.set(name, meta);
  }
  schemas.set(model, schema);
  return schema;
}
