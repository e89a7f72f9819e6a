// An edit of one member must not cost a pass over its list. So a list remembers how it differs from the one that it was
// made of, and whatever has been worked out for that one is worked out again only for the difference.
import { sameOrder } from '../core/support/values.ts';
import type { FragmentNode } from './tree.ts';

export interface Splice {
  readonly from: FragmentNode[];
  readonly index: number;
  readonly removed: FragmentNode[];
  readonly added: FragmentNode[];
}

const splices = new WeakMap<FragmentNode[], Splice>();

/** How a list came about, if it is by a splice and no other has been made of it since. */
export const spliceOf = (tree: unknown): Splice | undefined => splices.get(tree as FragmentNode[]);

/** A list in which `added` stand for `count` nodes. Gives the same list if no node changes. */
export function spliced(from: FragmentNode[], index: number, count: number, added: FragmentNode[]): FragmentNode[] {
  const removed = from.slice(index, index + count);
  if (sameOrder(removed, added)) return from;
  let list: FragmentNode[];
  if (index === from.length) list = from.concat(added);
  else if (count !== added.length) list = from.slice(0, index).concat(added, from.slice(index + count));
  else {
    list = from.slice();
    added.forEach((node, offset) => (list[index + offset] = node));
  }
  // Or else each list would keep all that came before it.
  splices.delete(from);
  splices.set(list, { from, index, removed, added });
  return list;
}
