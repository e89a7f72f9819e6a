// Checks a normalized payload, and makes a tree of it.
import type { Attribute } from '../core/cache/attribute.ts';
import { maybeStateOf } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { hints } from '../core/support/hints.ts';
import { Problem } from '../core/support/problem.ts';
import { checkDepth, type Hash, isHash, isPlain, kindOf, toId } from '../core/support/values.ts';
import { formOf, FRAGMENT, holdsFragments } from './declaration.ts';
import { FragmentState } from './fragment-state.ts';
import { modelFor, namedModel, ownerFrom } from './fragment-type.ts';
import type { Link, Links } from './links.ts';
import { asNew, asSaved, FragmentNode, type Tree } from './tree.ts';

/** `store.push` may give a bare id, where a serializer gives an identifier. */
function parseLinks(field: Relationship, given: unknown): Links {
  const toLink = (item: unknown) => {
    const { type, id } = isHash(item) ? item : { type: field.meta.type, id: item };
    return { type, id: toId(id) } as Link;
  };
  const data = Array.isArray(given) ? given.map(toLink) : given === null ? null : toLink(given);
  field.check({ data: data as never });
  return data;
}

function parseNode(field: Attribute, data: unknown, owner: () => object, path: string, depth: number): FragmentNode {
  const { cache } = field.type;
  const { options } = field.meta;
  if (!isHash(data) || !isPlain(data)) {
    // A `defaultValue` function may create one.
    const state = maybeStateOf(data);
    if (state instanceof FragmentState) return asSaved(asNew(state.node, true)) as FragmentNode;
    throw new Problem(`${path} holds '${options.itemType as string}' fragments, but got ${kindOf(data)}`, hints.shape);
  }
  const type = cache.typeOf(modelFor(cache.schema, options, namedModel(options, data, owner), path));
  const values: Hash = {};
  for (const inner of type.attributes) {
    const value = data[inner.name];
    if (value === undefined) continue;
    if (inner.isVerbatim) values[inner.name] = value;
    else if (holdsFragments(inner.meta))
      values[inner.name] = parse(inner, value, () => ownerFrom(data), `${path}.${inner.name}`, depth + 1);
    else {
      inner.check(value);
      values[inner.name] = inner.own(value);
    }
  }
  for (const inner of type.relationships)
    if (data[inner.name] !== undefined) values[inner.name] = parseLinks(inner, data[inner.name]);
  return new FragmentNode(type.schema, values);
}

/** `path` names the field from its record down, for messages. */
export function parse(field: Attribute, value: unknown, owner: () => object, path = String(field), depth = 0): Tree {
  if (value == null) return value;
  checkDepth(depth, String(field));
  if (formOf(field.meta) === FRAGMENT) return parseNode(field, value, owner, path, depth);
  if (!Array.isArray(value)) throw new Problem(`${path} is a list of fragments, but got ${kindOf(value)}`, hints.shape);
  return value.map((item) => parseNode(field, item, owner, path, depth));
}
