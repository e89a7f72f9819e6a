// A fragment field's value is a tree that never changes: an edit or a payload makes another, which shares the rest.
import type { FieldMeta } from '../core/schema/metas.ts';
import type { ModelSchema } from '../core/schema/model-schema.ts';
import { comparable, shown } from '../core/schema/unreadable.ts';
import { clone, entryOf, type Hash, same, sameOrder, toArray } from '../core/support/values.ts';
import { ARRAY, formOf, FRAGMENT_ARRAY, holdsFragments } from './declaration.ts';
import { type Links, sameLinks } from './links.ts';
import { spliced, spliceOf } from './splices.ts';

export type Edits = ReadonlyMap<string, unknown>;

/** `undefined` is unknown. */
export type Tree = FragmentNode | FragmentNode[] | null | undefined;

let lastKey = 0;

/** One fragment's data at one moment. As on a record, the server's values and the app's edits are kept apart. */
export class FragmentNode {
  constructor(
    readonly schema: ModelSchema,
    readonly values: Hash,
    readonly edits?: Edits,
    readonly isNew = false,
    /** Stands for the id that a fragment lacks: the nodes of one fragment share it. */
    readonly key = ++lastKey,
  ) {}

  get(name: string): unknown {
    return this.edits?.has(name) ? this.edits.get(name) : this.values[name];
  }

  withEdits(edits: Edits | undefined): FragmentNode {
    if (!edits?.size && !this.edits) return this;
    return new FragmentNode(this.schema, this.values, edits?.size ? edits : undefined, this.isNew, this.key);
  }

  /** The same fragment, as the server has it. */
  withValues(values: Hash): FragmentNode {
    return new FragmentNode(this.schema, values, undefined, false, this.key);
  }

  meta(name: string): FieldMeta {
    return this.schema.fields.get(name)!;
  }
}

export const nodesIn = (tree: Tree): FragmentNode[] => toArray(tree);

/** Whether a value has nodes, as opposed to the data that they are made from. */
export const hasNodes = (value: unknown): value is FragmentNode | FragmentNode[] =>
  (Array.isArray(value) ? value[0] : value) instanceof FragmentNode;

export const byKey = (tree: Tree): Map<number, FragmentNode> => new Map(nodesIn(tree).map((node) => [node.key, node]));

const indexes = new WeakMap<FragmentNode[], Map<number, FragmentNode>>();

export function nodeWith(tree: Tree, key: number): FragmentNode | undefined {
  if (Array.isArray(tree)) return entryOf(indexes, tree, () => byKey(tree)).get(key);
  return tree?.key === key ? tree : undefined;
}

export type NodeChange = (node: FragmentNode) => FragmentNode;

/** Gives the same tree if no node changes. */
export function mapNodes(tree: Tree, change: NodeChange): Tree {
  if (!Array.isArray(tree)) return tree && change(tree);
  const next = tree.map(change);
  return sameOrder(next, tree) ? tree : next;
}

/**
 * As `mapNodes`, for a change that depends only on the node and a `base`, and that leaves its own results as they are. Of a
 * list that is a splice of one that it has mapped, it maps only the new nodes.
 */
export function nodeMapper(changeFor: (base: Tree) => NodeChange): (tree: Tree, base?: Tree) => Tree {
  const known = new WeakMap<FragmentNode[], { base: Tree; change: NodeChange; result: FragmentNode[] }>();
  const recall = (list: FragmentNode[] | undefined, base: Tree) => {
    const entry = list && known.get(list);
    return entry?.base === base ? entry : undefined;
  };
  return (tree, base) => {
    if (!Array.isArray(tree)) return tree && changeFor(base)(tree);
    let result = recall(tree, base)?.result;
    if (result) return result;
    const splice = spliceOf(tree);
    const earlier = recall(splice?.from, base);
    const change = earlier?.change ?? changeFor(base);
    if (splice && earlier) {
      const added = splice.added.map(change);
      const isSame = earlier.result === splice.from && sameOrder(added, splice.added);
      result = isSame ? tree : spliced(earlier.result, splice.index, splice.removed.length, added);
    } else result = mapNodes(tree, change) as FragmentNode[];
    // An entry keeps its base, which must not keep the bases before that.
    for (const list of [splice?.from, base]) known.delete(list as FragmentNode[]);
    const entry = { base, change, result };
    known.set(tree, entry).set(result, entry);
    return result;
  };
}

/** Whether two trees show the same fragments, with the same values. */
export function sameTree(a: Tree, b: Tree): boolean {
  if (a === b || !a || !b) return a === b;
  if (Array.isArray(a)) {
    const others = b as FragmentNode[];
    if (a.length !== others.length) return false;
    // A difference is most likely where the last edit was.
    const start = spliceOf(a)?.index ?? 0;
    for (let step = 0; step < a.length; step++) {
      const index = (start + step) % a.length;
      if (a[index] !== others[index] && !sameTree(a[index], others[index])) return false;
    }
    return true;
  }
  const other = b as FragmentNode;
  if (a.key !== other.key) return false;
  for (const [name, meta] of a.schema.fields) if (!sameValue(meta, a.get(name), other.get(name))) return false;
  return true;
}

/** Whether two trees hold the same data, whichever fragments they are. */
export const sameData = (a: Tree, b: Tree): boolean => same(toPlain(a), toPlain(b), true);

export function sameValue(meta: FieldMeta, a: unknown, b: unknown): boolean {
  if (meta.kind !== 'attribute') return sameLinks(a as Links, b as Links);
  return holdsFragments(meta)
    ? sameTree(a as Tree, b as Tree)
    : same(comparable(a), comparable(b), formOf(meta) === ARRAY || meta.options.deep);
}

/** The tree as the server has it once it has accepted the edits. */
export const asSaved: (tree: Tree) => Tree = nodeMapper(() => (node) => {
  if (!node.edits && !node.isNew) return node;
  const values = { ...node.values };
  for (const [name, value] of node.edits ?? [])
    values[name] = holdsFragments(node.meta(name)) ? asSaved(value as Tree) : value;
  return node.withValues(values);
});

/** The same data, for a place where the server has none of it. A copy shares nothing with the original. */
export function asNew(node: FragmentNode, isCopy: boolean): FragmentNode {
  const edits = new Map<string, unknown>();
  for (const [name, meta] of node.schema.fields) {
    const value = node.get(name);
    if (value === undefined) continue;
    if (holdsFragments(meta))
      edits.set(
        name,
        mapNodes(value as Tree, (inner) => asNew(inner, isCopy)),
      );
    else edits.set(name, isCopy && meta.kind === 'attribute' ? clone(value, name) : value);
  }
  return new FragmentNode(node.schema, {}, edits, true, isCopy ? undefined : node.key);
}

/** What a tree shows, as plain data. */
export function toPlain(tree: Tree): unknown {
  if (!(tree instanceof FragmentNode)) return tree && tree.map(toPlain);
  const plain: Hash = {};
  for (const [name, meta] of tree.schema.fields) {
    const value = shown(tree.get(name));
    const isList = formOf(meta) === ARRAY || formOf(meta) === FRAGMENT_ARRAY;
    if (value !== undefined) plain[name] = holdsFragments(meta) ? toPlain(value as Tree) : value;
    else if (isList && meta.options.defaultValue === undefined) plain[name] = [];
  }
  return plain;
}

/** The values of all plain attributes, at any depth. */
export function* leavesOf(tree: Tree): Generator<unknown> {
  for (const node of nodesIn(tree)) {
    for (const [name, meta] of node.schema.fields) {
      if (holdsFragments(meta)) yield* leavesOf(node.get(name) as Tree);
      else if (meta.kind === 'attribute') yield node.get(name);
    }
  }
}
