import { readKey } from '../core/requests/read-key.ts';
import type { FieldMeta } from '../core/schema/metas.ts';
import { shown } from '../core/schema/unreadable.ts';
import { same } from '../core/support/values.ts';
import { holdsFragments } from './declaration.ts';
import { type FragmentNode, nodesIn, toPlain, type Tree } from './tree.ts';

/** Whether a member of an answer has every plain value that was sent, as far as it has those fields at all. */
function echoes(given: FragmentNode, sent: FragmentNode): boolean {
  const shared = [...given.schema.fields].filter(
    ([name, meta]) => !holdsFragments(meta) && sent.get(name) != null && given.get(name) !== undefined,
  );
  const isEqual = ([name]: [string, FieldMeta]) => same(shown(given.get(name)), shown(sent.get(name)), true);
  return given.schema === sent.schema && shared.length > 0 && shared.every(isEqual);
}

const valuesOf = (node: FragmentNode): string => readKey(toPlain(node));

/**
 * Whether places do not tell which member of `now` is which of `before`: the lengths differ, one has moved, or one that
 * the app has added to `edited` stands in another's place.
 */
export function hasShifted(now: FragmentNode[], before: FragmentNode[], edited: Tree): boolean {
  if (now.length !== before.length) return true;
  const changed = now
    .flatMap((node, index) => (node === before[index] ? [] : { is: valuesOf(node), was: valuesOf(before[index]!) }))
    .filter(({ is, was }) => is !== was);
  const added = changed.length ? nodesIn(edited).filter(({ isNew }) => isNew) : [];
  const others = new Set([...changed.map(({ was }) => was), ...added.map(valuesOf)]);
  return changed.some(({ is }) => others.has(is));
}

/**
 * For each member of a save's answer, the one that was sent. They are matched by their values, and else by position if the
 * counts agree and no matched one has moved.
 */
export function sentMembersOf(given: FragmentNode[], sent: FragmentNode[]): (FragmentNode | undefined)[] {
  const pairs = given.map((node, index) => (sent[index] && echoes(node, sent[index]) ? sent[index] : undefined));
  const paired = new Set(pairs);
  const free = new Set(sent.filter((node) => !paired.has(node)));
  let hasMoved = false;
  given.forEach((node, index) => {
    for (const other of pairs[index] ? [] : free) {
      if (!echoes(node, other)) continue;
      free.delete((pairs[index] = other));
      hasMoved = true;
      break;
    }
  });

  const rest = [...free];
  if (given.length !== sent.length || (hasMoved && rest.length > 1)) return pairs;
  return pairs.map((node) => node ?? rest.shift());
}
