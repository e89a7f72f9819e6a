// A saved tree as plain data, for hydration and storage: each fragment is its model's name and its values.
import type { FieldCodec } from '../core/cache/attribute.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Hash } from '../core/support/values.ts';
import { holdsFragments } from './declaration.ts';
import { normalizedModels } from './fragment-type.ts';
import { FragmentNode, mapNodes, nodesIn, type Tree } from './tree.ts';

export type ExportedTree = { model: string; values: Hash } | ExportedTree[] | null;

function mapValues(type: RecordType, values: Hash, codec: FieldCodec): Hash {
  const mapped: Hash = {};
  for (const field of type.fields.values()) {
    const value = values[field.name] === undefined ? undefined : codec(field, values[field.name]);
    if (value !== undefined) mapped[field.name] = value;
  }
  return mapped;
}

export function exportTree(owner: RecordType, tree: Tree, encode: FieldCodec): ExportedTree {
  if (!tree) return null;
  if (Array.isArray(tree)) return tree.map((node) => exportTree(owner, node, encode));
  return { model: tree.schema.name, values: mapValues(owner.cache.typeOf(tree.schema), tree.values, encode) };
}

/** Gives the tree as a payload would, so that it is matched with the fragments that the app holds. */
export function importTree(owner: RecordType, tree: ExportedTree, decode: FieldCodec): unknown {
  if (!tree) return null;
  if (Array.isArray(tree)) return tree.map((node) => importTree(owner, node, decode));
  const data = mapValues(owner.cache.type(tree.model), tree.values, decode);
  normalizedModels.set(data, tree.model);
  return data;
}

/** For each fragment of an edited tree: its index in the tree that it was based on, or -1, and the same for those inside. */
export type Places = [index: number, inner: Record<string, Places>][];

const treeFieldsOf = ({ schema }: FragmentNode): string[] =>
  [...schema.fields.values()].filter(holdsFragments).map(({ name }) => name);

export function placesIn(tree: Tree, base: Tree): Places {
  const bases = nodesIn(base);
  const indexes = new Map(bases.map(({ key }, index) => [key, index]));
  return nodesIn(tree).map((node) => {
    const index = indexes.get(node.key) ?? -1;
    const inner = treeFieldsOf(node).map((name) => [
      name,
      placesIn(node.get(name) as Tree, bases[index]?.get(name) as Tree),
    ]);
    return [index, Object.fromEntries(inner) as Record<string, Places>];
  });
}

/** Takes the fragments of `tree` for those of `base`: at their `places`, or else by position if the lengths agree. */
export function withKeysOf(tree: Tree, base: Tree, places?: Places): Tree {
  const bases = places || nodesIn(base).length === nodesIn(tree).length ? nodesIn(base) : [];
  let position = 0;
  return mapNodes(tree, (node) => {
    const [index, inner] = places ? (places[position++] ?? [-1]) : [position++];
    const match = bases[index];
    if (match?.schema !== node.schema) return node;
    const values = { ...node.values };
    for (const name of treeFieldsOf(node))
      values[name] = withKeysOf(values[name] as Tree, match.get(name) as Tree, inner?.[name]);
    return new FragmentNode(node.schema, values, undefined, false, match.key);
  });
}
