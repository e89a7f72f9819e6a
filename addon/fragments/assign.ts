// What the app may give a fragment field: fragments, plain objects, or `null`.
import type { Attribute } from '../core/cache/attribute.ts';
import { maybeStateOf, recordFor, type RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import { Problem } from '../core/support/problem.ts';
import { checkDepth, type Hash, isHash, isObject, isPlain, kindOf } from '../core/support/values.ts';
import { createFragment, dataOf, settableKeys } from './create-fragment.ts';
import { formOf, FRAGMENT, holdsFragments } from './declaration.ts';
import { FragmentState } from './fragment-state.ts';
import { isFragmentModel, modelFor, namedModel, ownerFrom } from './fragment-type.ts';
import { FragmentView, type TreeField } from './fragment-view.ts';
import { spliced } from './splices.ts';
import { nodesIn, type Tree } from './tree.ts';

/** One member of an assigned value: a fragment, properties to set on one, or properties to make one of. */
interface Item {
  type: RecordType;
  state?: FragmentState;
  properties?: Hash;
}

/** The members of a list that are replaced, if not all are. */
export type Range = [index: number, count: number];

/** An assigned value that has been checked. */
export class Assignment {
  constructor(
    readonly items: Item[] | null,
    readonly range?: Range,
  ) {}
}

interface Target {
  field: Attribute;
  /** There is none while the owner is being created. */
  state?: RecordState;
  owner(): object;
  /** Whether a plain object updates the fragment that is in its place. */
  reuses?: boolean;
  range?: Range;
  depth?: number;
}

function checkFragment({ field, state: owner }: Target, given: unknown): Item {
  const state = maybeStateOf(given);
  if (!state || !isFragmentModel(state.type.model))
    throw new Problem(`${field} takes fragments or plain objects, not ${state ? 'a record' : kindOf(given)}`);
  const { cache } = field.type;
  const type = cache.typeOf(modelFor(cache.schema, field.meta.options, state.type.name, String(field)));
  // One that is a record of its own can only give its data.
  if (!(state instanceof FragmentState)) return { type, state: new FragmentState(type, dataOf(state)) };
  const { place } = state;
  if (state.isPlaced && (place!.state !== owner || place!.field !== field))
    throw new Problem(`${field} was given a fragment that belongs to ${place!.field}. Give it a copy()`);
  if (owner instanceof FragmentState && owner.root === state)
    throw new Problem(`${field} was given a fragment that it is a part of. Give it a copy()`);
  // So can one that has been destroyed, or that another store made.
  if (!state.isLoaded || state.type.cache !== cache) return { type, state: new FragmentState(type, dataOf(state)) };
  return { type, state };
}

function checkProperties(target: Target, properties: Hash, inPlace: FragmentState | undefined): Item {
  const { field, depth = 0 } = target;
  const { cache } = field.type;
  const { options } = field.meta;
  checkDepth(depth, String(field));
  const name = namedModel(options, properties, target.owner) ?? inPlace?.type.name;
  const type = cache.typeOf(modelFor(cache.schema, options, name, String(field)));
  const state = inPlace?.type === type ? inPlace : undefined;

  for (const key of settableKeys(properties)) {
    const inner = type.fields.get(key);
    if (!inner || !holdsFragments(inner.meta)) inner?.prepare(properties[key]);
    else {
      const owner = () => ownerFrom({ ...state?.node.values, ...properties });
      checkAssignment({ field: inner as Attribute, state, owner, reuses: true, depth: depth + 1 }, properties[key]);
    }
  }
  return { type, state, properties };
}

/** Throws unless the field can take all of the value, at every depth. It changes nothing. */
export function checkAssignment(target: Target, value: unknown): Assignment {
  if (value == null) return new Assignment(null);
  const { field, state, reuses } = target;
  const isList = formOf(field.meta) !== FRAGMENT;
  if (isList && !(isObject(value) && Symbol.iterator in value))
    throw new Problem(`${field} takes a list of fragments, not ${kindOf(value)}`);

  const given = isList ? [...(value as unknown[])] : [value];
  const current = state && reuses ? FragmentView.of(state, field as TreeField).members() : [];
  const named = new Set(given.map(maybeStateOf));
  const seen = new Set<unknown>();
  const items = given.flatMap((item, index) => {
    if (isHash(item) && isPlain(item))
      return checkProperties(target, item, named.has(current[index]) ? undefined : current[index]);
    // No list holds a fragment twice.
    if (seen.has(item)) return [];
    seen.add(item);
    return checkFragment(target, item);
  });
  return new Assignment(items, target.range);
}

/** Makes and updates the fragments, and gives the tree that shows them. Call it inside a batch. */
export function treeOf({ items, range }: Assignment, view: FragmentView): Tree {
  if (!items) return null;
  const children = items.map(({ type, state, properties }) => {
    if (!state) return createFragment(type, properties!);
    for (const key of settableKeys(properties ?? {})) recordFor(state).set(key, properties![key]);
    return state;
  });
  for (const child of children) view.adopt(child);
  const nodes = children.map(({ node }) => node);
  if (range) return spliced(nodesIn(view.field.peek(view.state)), ...range, nodes);
  return formOf(view.field.meta) === FRAGMENT ? nodes[0] : nodes;
}
