// A tree as a save's change. Call what changes a state inside a batch.
import type { Attribute } from '../core/cache/attribute.ts';
import type { Cache } from '../core/cache/cache.ts';
import type { AttributeChange } from '../core/cache/change.ts';
import { recordChanged } from '../core/cache/changes.ts';
import type { Commit } from '../core/cache/field.ts';
import { replaceOriginal } from '../core/cache/in-place.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { sameOrder, toArray } from '../core/support/values.ts';
import { holdsFragments } from './declaration.ts';
import { type Links, peekLinked } from './links.ts';
import { rebase, withoutSpentEdits } from './merge.ts';
import {
  asSaved,
  byKey,
  type FragmentNode,
  mapNodes,
  nodesIn,
  sameData,
  sameTree,
  sameValue,
  type Tree,
} from './tree.ts';

export interface FragmentChange extends AttributeChange {
  /** The objects in the tree that the app has changed in place, each with what it held at the time. */
  changedInPlace?: [value: unknown, copy: unknown][];
  /** Whether its members are additions to a list that was unknown. */
  isAddition?: boolean;
  /** The saved tree that `to` has been brought up to, if that is no longer `from`. */
  base?: Tree;
}

/**
 * By node: the relationships that named a new or deleted record when a save wrote them, so that the server was not told of
 * it. A `belongsTo` has what was sent in its place, if that is known.
 */
export const unsentLinks = new WeakMap<FragmentNode, Map<string, Links>>();

/** The part of a tree that its request carried. */
function carriedOf(tree: Tree): Tree {
  return mapNodes(tree, (node) => {
    const edits = new Map<string, unknown>();
    const unsent = unsentLinks.get(node);
    for (const [name, value] of node.edits ?? []) {
      if (!unsent?.has(name)) edits.set(name, holdsFragments(node.meta(name)) ? carriedOf(value as Tree) : value);
    }
    for (const [name, links] of unsent ?? []) if (links !== undefined) edits.set(name, links);
    return node.withEdits(edits);
  });
}

/** The part of the store's edit that a draft's tree has taken the place of: all but the links that it had to hold back. */
function supersededOf(edit: Tree, sent: Tree): Tree {
  const peers = byKey(sent);
  return mapNodes(edit, (node) => {
    const peer = peers.get(node.key);
    const edits = new Map(node.edits);
    for (const [name, value] of peer ? edits : []) {
      if (holdsFragments(node.meta(name))) edits.set(name, supersededOf(value as Tree, peer!.get(name) as Tree));
      else if (!peer!.edits?.has(name) && isHeldBack(peer!, name)) edits.delete(name);
    }
    return node.withEdits(edits);
  });
}

const isHeldBack = (node: FragmentNode, name: string): boolean =>
  !!unsentLinks.get(node)?.has(name) && toArray(node.get(name) as Links).some(({ lid }) => lid);

export function commitTree(state: RecordState, field: Attribute, change: FragmentChange, commit: Commit): void {
  const { to, supersededBy } = change;
  const carried = supersededBy ? supersededOf(to as Tree, supersededBy.to as Tree) : carriedOf(to as Tree);
  const accepted = asSaved(carried);
  for (const [value, copy] of change.changedInPlace ?? []) replaceOriginal(value, copy);

  // An edit is spent once it has been sent, unless a save that still waits will write something else over it.
  const sent = [carried];
  const unspent = (edit: Tree) => rebase(withoutSpentEdits(edit, sent), accepted);
  for (const { fields } of commit.laterChanges(state)) {
    const next = fields.get(field.name) as FragmentChange | undefined;
    const left = next && unspent(next.to as Tree);
    if (left === undefined) fields.delete(field.name);
    else fields.set(field.name, { ...next!, to: left, base: accepted, isAddition: false } as FragmentChange);
    sent.push(left === undefined ? accepted : left);
  }

  const edit = state.edits?.has(field) ? unspent(state.edits.get(field) as Tree) : undefined;
  if (field.type.cache.timeline.claim(state, field, commit.stamp)) state.saved[field.slot] = accepted;
  if (edit === undefined) state.edits?.delete(field);
  else state.edit(field, rebase(edit, state.saved[field.slot] as Tree));
  recordChanged(state, field);
}

/** The server's list has arrived, and the members that the app had added follow it. */
export function afterServerMembers(edit: Tree, saved: Tree): Tree {
  if (!Array.isArray(edit) || !Array.isArray(saved)) return edit;
  // A save that got no answer has made it so.
  if (sameData(edit, saved)) return edit;
  const known = byKey(saved);
  const mine = byKey(edit);
  return [
    ...saved.map((node) => mine.get(node.key) ?? node),
    ...edit.filter(({ isNew, key }) => isNew && !known.has(key)),
  ];
}

/** Whether the server's move from `before` to `now` touches a part that `mine` edits. */
export function overlaps(mine: Tree, before: Tree, now: Tree): boolean {
  if (sameTree(before, now) || sameTree(mine, now)) return false;
  const keysOf = (tree: Tree) => nodesIn(tree).map(({ key }) => key);
  // An edited list is sent with the members that it has.
  if (!sameOrder(keysOf(before), keysOf(now))) return !sameTree(mine, before);

  const [olds, news] = [byKey(before), byKey(now)];
  return nodesIn(mine).some((node) => {
    const [old, next] = [olds.get(node.key), news.get(node.key)];
    return [...(old ? node.schema.fields : [])].some(([name, meta]) => {
      const value = node.get(name);
      // A draft's fragment has the store's edits among its values.
      if (!node.edits?.has(name) && sameValue(meta, value, old!.get(name))) return false;
      if (holdsFragments(meta)) return overlaps(value as Tree, old!.get(name) as Tree, next!.get(name) as Tree);
      return !sameValue(meta, old!.get(name), next!.get(name)) && !sameValue(meta, value, next!.get(name));
    });
  });
}

/** The records that a tree's relationships name, at any depth. */
export function recordsNamedBy(cache: Cache, tree: Tree): RecordState[] {
  return nodesIn(tree).flatMap((node) => {
    const type = cache.typeOf(node.schema);
    const inner = type.attributes.filter(({ meta }) => holdsFragments(meta));
    return [
      ...type.relationships.flatMap((field) =>
        toArray(node.get(field.name) as Links).flatMap((link) => peekLinked(field, link) ?? []),
      ),
      ...inner.flatMap(({ name }) => recordsNamedBy(cache, node.get(name) as Tree)),
    ];
  });
}
