import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { entryOf } from '../support/values.ts';
import type { RelationshipMeta } from './metas.ts';
import type { ModelSchema } from './model-schema.ts';
import type { Schema } from './schema.ts';

/** One side of a relationship: a field, on the model that has it. */
export interface Side {
  owner: ModelSchema;
  meta: RelationshipMeta;
}

const nameOf = ({ owner, meta }: Side): string => `${owner.name}.${meta.name}`;

/** The name of the one relationship on `related` that points back to `side`. */
function inferName(schema: Schema, side: Side, related: ModelSchema): string | undefined {
  const candidates = related.relationships.filter(({ type, options }) => {
    if (options.inverse !== undefined && options.inverse !== side.meta.name) return false;
    return type === side.meta.options.as || side.owner.isA(schema.find(type));
  });
  const explicit = candidates.filter(({ options }) => options.inverse);
  const found = explicit.length ? explicit : candidates;
  if (found.length > 1) {
    const names = found.map((meta) => nameOf({ owner: related, meta }));
    throw new Problem(`The inverse of ${nameOf(side)} could be ${names.join(' or ')}`, hints.nameInverse);
  }
  return found[0]?.name;
}

/** The relationship of `related` that `side` names, or implies, as its inverse. */
export function findInverse(schema: Schema, side: Side, related: ModelSchema): RelationshipMeta | undefined {
  const { type, options } = side.meta;
  // A subclass's extra relationships must not change what its parent's inverse is.
  const declared = schema.find(type);
  const name =
    options.inverse === undefined
      ? inferName(schema, side, related.isA(declared) ? declared! : related)
      : options.inverse;
  if (!name) return undefined;
  const inverse = related.relationships.find((other) => other.name === name);
  if (!inverse)
    throw new Problem(`${nameOf(side)} has the inverse '${name}', which '${related.name}' lacks`, hints.nameInverse);
  return inverse;
}

/** The inverse on the model that the declaration names. */
export function declaredInverse(schema: Schema, owner: ModelSchema, name: string): RelationshipMeta | null {
  return entryOf(owner.inverses, name, () => {
    const meta = owner.field(name) as RelationshipMeta;
    const related = schema.find(meta.type);
    return (related && findInverse(schema, { owner, meta }, related)) ?? null;
  });
}

/** Throws if `side` has an inverse on `related` that does not name it in return. */
export function checkPointsBack(schema: Schema, side: Side, related: ModelSchema): void {
  const meta = !related.isPlaceholder && findInverse(schema, side, related);
  if (!meta || findInverse(schema, { owner: related, meta }, side.owner) === side.meta) return;
  const far = nameOf({ owner: related, meta });
  throw new Problem(`${nameOf(side)} has the inverse ${far}, which does not point back`, hints.nameInverse);
}

/** The inverse to keep in step with `side`. Throws if `side` may not hold a record of `related`. */
export function checkedInverse(schema: Schema, side: Side, related: ModelSchema): RelationshipMeta | undefined {
  if (related.isPlaceholder) return undefined;
  const { type, options } = side.meta;
  if (!options.polymorphic && !related.isA(schema.get(type, nameOf(side)))) {
    throw new Problem(`${nameOf(side)} holds '${type}' records, not '${related.name}'`, hints.addPolymorphic);
  }
  const meta = findInverse(schema, side, related);
  try {
    if (meta && findInverse(schema, { owner: related, meta }, side.owner) === side.meta) return meta;
  } catch {
    // The app may never use the far side, so a mistake there only keeps the two apart.
  }
}
