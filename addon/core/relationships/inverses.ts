import type { RecordType } from '../records/record-type.ts';
import { Problem } from '../support/problem.ts';
import type { Relationship } from './relationship.ts';

/** The name of the one relationship on `related` that points back to `field`. */
function inferName(field: Relationship, related: RecordType): string | undefined {
  const { catalog } = related.cache;
  const candidates = related.relationships.filter(({ meta: { type, options } }) => {
    if (options.inverse !== undefined && options.inverse !== field.name) return false;
    return type === field.meta.options.as || field.type.isA(catalog.find(type));
  });
  const explicit = candidates.filter(({ meta }) => meta.options.inverse);
  const found = explicit.length ? explicit : candidates;
  if (found.length > 1) throw new Problem(`The inverse of ${field} could be ${found.join(' or ')}`, 'inverse');
  return found[0]?.name;
}

export function findInverse(field: Relationship, related: RecordType): Relationship | undefined {
  const { type, options } = field.meta;
  // A subclass's extra relationships must not change what its parent's inverse is.
  const declared = related.cache.catalog.find(type);
  const name =
    options.inverse === undefined ? inferName(field, related.isA(declared) ? declared! : related) : options.inverse;
  if (!name) return undefined;
  const inverse = related.relationships.find((other) => other.name === name);
  if (!inverse) throw new Problem(`${field} has the inverse '${name}', which '${related.name}' lacks`, 'inverse');
  return inverse;
}
