import type { AttributeMeta, FieldMeta, RelationshipMeta } from '../schema/metas.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';

/** The fields of one model class, then its ancestors'. */
export interface DeclaredFields {
  fields: Map<string, FieldMeta>;
  attributes: Map<string, AttributeMeta>;
  relationships: Map<string, RelationshipMeta>;
}

/** A standard decorator is not told its class, so the fields of a class are found by their getters. */
export const metaByGetter = new WeakMap<object, FieldMeta>();

const RESERVED = ['id', 'store', '__proto__'];
/** A class may serve several stores. */
const byClass = new WeakMap<object, DeclaredFields>();

function fieldsOf(prototype: object | null): FieldMeta[] {
  if (!prototype) return [];
  const own = Object.values(Object.getOwnPropertyDescriptors(prototype)).flatMap(
    ({ get }) => metaByGetter.get(get!) ?? [],
  );
  const inherited = fieldsOf(Object.getPrototypeOf(prototype) as object | null);
  return [...own, ...inherited.filter(({ name }) => !own.some((meta) => meta.name === name))];
}

export function declaredFields(model: { prototype: object; modelName?: string }): DeclaredFields {
  let declared = byClass.get(model);
  if (declared) return declared;

  declared = {
    fields: new Map(fieldsOf(model.prototype).map((meta) => [meta.name, meta])),
    attributes: new Map(),
    relationships: new Map(),
  };
  for (const [name, meta] of declared.fields) {
    if (RESERVED.includes(name)) throw new Problem(`'${model.modelName}' has a field named '${name}'`, hints.reserved);
    if (meta.kind === 'attribute') declared.attributes.set(name, meta);
    else declared.relationships.set(name, meta);
  }
  byClass.set(model, declared);
  return declared;
}
