// How the app's edits and the server's payloads meet in a tree.
import { isChangedInPlace } from '../core/cache/in-place.ts';
import type { FieldMeta } from '../core/schema/metas.ts';
import { Unreadable } from '../core/schema/unreadable.ts';
import { type Hash, same, sameOrder } from '../core/support/values.ts';
import { holdsFragments } from './declaration.ts';
import { cutLinks } from './links.ts';
import { hasShifted, sentMembersOf } from './sent-members.ts';
import {
  asSaved,
  byKey,
  FragmentNode,
  mapNodes,
  type NodeChange,
  nodeMapper,
  nodesIn,
  sameData,
  sameTree,
  sameValue,
  type Tree,
} from './tree.ts';

/** An equal object is no news, unless the app has changed the old one in place. */
function repeats(meta: FieldMeta, before: unknown, given: unknown): boolean {
  if (meta.kind !== 'attribute') return sameValue(meta, before, given) && !cutLinks.has(before as object);
  if (before instanceof Unreadable) return given instanceof Unreadable && same(before.raw, given.raw, true);
  return before === given || (same(before, given, true) && !isChangedInPlace(before));
}

function matchNode(
  given: FragmentNode,
  previous: FragmentNode | undefined,
  edited?: FragmentNode,
  isAnswer?: boolean,
): FragmentNode {
  if (previous?.schema.name !== given.schema.name) return given;
  let values: Hash | undefined;
  for (const [name, meta] of given.schema.fields) {
    const before = previous.values[name];
    let value = given.values[name];
    if (value === undefined) continue;
    if (holdsFragments(meta))
      value = matchPayload(value as Tree, before as Tree, edited?.edits?.get(name) as Tree, isAnswer);
    else if (repeats(meta, before, value)) continue;
    if (value !== before) (values ??= { ...previous.values })[name] = value;
  }
  return values ? previous.withValues(values) : previous;
}

/**
 * Takes a payload's fragments for those in the same places or, in the answer to a save, with the same values. They keep the values that it leaves out. Gives
 * `previous` itself if nothing is new.
 */
export function matchPayload(given: Tree, previous: Tree, edited?: Tree, isAnswer?: boolean): Tree {
  if (!given) return given;
  // The server has what the app made, so the app's fragments are the server's.
  if (edited && sameData(given, edited)) return matchPayload(given, asSaved(edited));

  if (!Array.isArray(given)) {
    const mine = edited as FragmentNode | null | undefined;
    // The app may have edited a default.
    const before = previous === undefined && mine && !mine.isNew ? mine.withEdits(undefined) : previous;
    const node = (before ?? undefined) as FragmentNode | undefined;
    return matchNode(given, node, mine?.key === node?.key ? mine! : undefined, isAnswer);
  }
  if (!Array.isArray(previous)) return given;
  // Nothing then tells which member an edit belongs to, so the app's list stays whole.
  if (edited && !isAnswer && hasShifted(given, previous, edited)) return given;
  const counterparts = isAnswer ? sentMembersOf(given, previous) : previous;
  const mine = edited && byKey(edited);
  const next = given.map((node, index) => {
    const before = counterparts[index];
    return matchNode(node, before, before && mine?.get(before.key), isAnswer);
  });
  return sameOrder(next, previous) ? previous : next;
}

const rebaseNodes = nodeMapper((saved) => {
  const bases = byKey(saved);
  return (node) => {
    const base = bases.get(node.key);
    if (!base || (base.values === node.values && !node.isNew)) return node;
    const edits = new Map(node.edits);
    for (const [name, value] of edits)
      if (holdsFragments(node.meta(name))) edits.set(name, rebase(value as Tree, base.values[name] as Tree));
    return base.withEdits(edits);
  };
});

/** Puts the edits of `edited` over the values of `saved`. A fragment that `saved` lacks stays as it is. */
export function rebase(edited: Tree, saved: Tree): Tree {
  return edited && saved ? rebaseNodes(edited, saved) : edited;
}

/** `dropInner` does the same for the trees inside a node. */
function dropSpentEdits(others: Tree[], dropInner: (edited: Tree, others: Tree[]) => Tree): NodeChange {
  const indexes = others.map(byKey);
  return (node) => {
    const peers = node.edits ? indexes.map((index) => index.get(node.key)) : [undefined];
    if (peers.includes(undefined)) return node;
    const edits = new Map<string, unknown>();
    let hasDropped = false;
    for (const [name, value] of node.edits!) {
      const meta = node.meta(name);
      const theirs = peers.map((peer) => peer!.get(name));
      const isTree = holdsFragments(meta);
      const left = isTree ? dropInner(value as Tree, theirs as Tree[]) : value;
      const isSpent = isTree ? left === undefined : theirs.every((other) => sameValue(meta, value, other));
      if (!isSpent) edits.set(name, left);
      hasDropped ||= isSpent || left !== value;
    }
    return hasDropped ? node.withEdits(edits) : node;
  };
}

/** Drops each edit that all of `others` show too. Gives `undefined` if none is left. */
export function withoutSpentEdits(edited: Tree, others: Tree[]): Tree {
  if (others.every((other) => sameTree(edited, other))) return undefined;
  return mapNodes(edited, dropSpentEdits(others, withoutSpentEdits));
}

const dropUndoneEdits = nodeMapper((saved) =>
  dropSpentEdits([saved], (edited, [other]) => withoutUndoneEdits(edited, other)),
);

/** The same after an edit by the app. It passes over the members that it has seen, whatever has changed in place since. */
export function withoutUndoneEdits(edited: Tree, saved: Tree): Tree {
  return sameTree(edited, saved) ? undefined : dropUndoneEdits(edited, saved);
}

/** Writes what `wanted` shows as edits of `saved`. It is for a tree that comes from another cache. */
export function asEdits(wanted: Tree, saved: Tree): Tree {
  const bases = byKey(saved);
  return mapNodes(wanted, (node) => {
    const base = bases.get(node.key) ?? new FragmentNode(node.schema, {}, undefined, true, node.key);
    const edits = new Map<string, unknown>();
    for (const [name, meta] of node.schema.fields) {
      const value = node.get(name);
      const before = base.values[name];
      if (sameValue(meta, value, before)) continue;
      edits.set(name, holdsFragments(meta) ? asEdits(value as Tree, before as Tree) : value);
    }
    return base.withEdits(edits);
  });
}

/** As `rebase`, for a save that waits. Only a list whose members have shifted since `before` is written anew. */
export function rebaseSince(edited: Tree, before: Tree, saved: Tree): Tree {
  if (!Array.isArray(saved) || !Array.isArray(before) || saved === before) return rebase(edited, saved);
  const bases = byKey(saved);
  const isMismatched = nodesIn(edited).some(({ key }) => bases.has(key)) && hasShifted(saved, before, edited);
  return isMismatched ? asEdits(edited, saved) : rebase(edited, saved);
}

/** As `rebase`, where `saved` was matched with no thought of these edits. So it is here that a list must stay whole. */
export function follow(edited: Tree, before: Tree, saved: Tree): Tree {
  if (!edited || !saved) return edited;
  if (Array.isArray(saved) && Array.isArray(before) && hasShifted(saved, before, edited)) return asEdits(edited, saved);
  // The server has what the app made, though in other places than it had those members.
  if (Array.isArray(saved) && sameData(edited, saved)) return asEdits(edited, saved);
  const bases = byKey(saved);
  return mapNodes(edited, (node) => {
    const base = bases.get(node.key);
    if (!base) return node;
    const edits = new Map(node.edits);
    for (const [name, value] of edits) {
      if (holdsFragments(node.meta(name)))
        edits.set(name, follow(value as Tree, node.values[name] as Tree, base.values[name] as Tree));
    }
    return base.withEdits(edits);
  });
}
