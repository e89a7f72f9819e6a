// A saved tree as plain data, for hydration and storage: each fragment is its model's name and its values.
import type { FieldCodec } from '../core/cache/attribute.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Hash } from '../core/support/values.ts';
import { normalizedModels } from './fragment-type.ts';
import type { Tree } from './tree.ts';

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
