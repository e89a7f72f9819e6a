import type { Attribute } from '../core/cache/attribute.ts';
import { dirtyField } from '../core/cache/changes.ts';
import { recordFor, type RecordState } from '../core/cache/record-state.ts';
import { recordErrors } from '../core/requests/record-errors.ts';
import { savesOf } from '../core/writes/queue.ts';
import type { Range } from './assign.ts';
import { Children } from './children.ts';
import { formOf, FRAGMENT } from './declaration.ts';
import { ErrorRoutes } from './error-routes.ts';
import { FragmentList } from './fragment-list.ts';
import { FragmentState, type Place } from './fragment-state.ts';
import { rebase } from './merge.ts';
import { spliced, spliceOf } from './splices.ts';
import { asNew, byKey, FragmentNode, mapNodes, nodesIn, nodeWith, type Tree } from './tree.ts';
import { addView, peekView, sendingChange, type View } from './views.ts';

/** What a view needs of its field. */
export interface TreeField extends Attribute {
  peek(state: RecordState): Tree;
  /** Makes a tree the app's value. */
  write(state: RecordState, tree: Tree): void;
  /** Makes these the members of a list, or of a range of it. */
  setMembers(state: RecordState, items: unknown[], range?: Range): void;
}

const sameMembers = (a: Tree, b: Tree): boolean => {
  const [first, second] = [nodesIn(a), nodesIn(b)];
  return !a === !b && first.length === second.length && first.every(({ key }, index) => key === second[index]!.key);
};

/** The fragments that have been made of one field of one record, and its list. */
export class FragmentView implements View, Place {
  /** Those that it shows, and those that a rollback could bring back. */
  readonly #children = new Children();
  /** The value that the children were last brought in line with. */
  #tree: Tree;
  #list: FragmentList | undefined;
  #routes: ErrorRoutes | undefined;
  /** What the last save sent. A position in an error's path is a position in this. */
  sent: Tree;

  static of(state: RecordState, field: TreeField): FragmentView {
    return peekView<FragmentView>(state, field) ?? addView(field, new FragmentView(state, field));
  }

  constructor(
    public state: RecordState,
    readonly field: TreeField,
  ) {
    this.#tree = field.peek(state);
  }

  get children(): FragmentState[] {
    return this.#children.all;
  }

  /** What the app reads. */
  get value(): unknown {
    const tree = this.#tree;
    if (!tree) return null;
    if (formOf(this.field.meta) === FRAGMENT) return recordFor(this.childFor(tree as FragmentNode));
    return (this.#list ??= new FragmentList(this)).proxy;
  }

  /** The states of the fragments that it shows. */
  members(start?: number, end?: number): FragmentState[] {
    return nodesIn(this.#tree)
      .slice(start, end)
      .map((node) => this.#children.get(node.key) ?? this.#add(node, true));
  }

  /** The state of a node's fragment, which may have been removed since. */
  childFor(node: FragmentNode): FragmentState {
    const child = this.#children.get(node.key);
    if (child) return child;
    const shown = nodeWith(this.#tree, node.key);
    return this.#add(shown ?? node, !!shown);
  }

  /** Takes in a fragment that is about to be shown here. */
  adopt(child: FragmentState): void {
    if (child.place && child.place !== this) {
      child.place.release(child);
      // Its old place may make another fragment for that key.
      const { schema, values, edits } = asNew(child.node, false);
      child.follow(new FragmentNode(schema, values, edits, true));
    }
    if (child.place !== this) child.moveTo(this);
    this.#children.add(child);
    child.attach();
  }

  release(child: FragmentState): void {
    this.#children.remove([child]);
  }

  replace(before: FragmentNode, node: FragmentNode): void {
    const tree = this.#tree;
    const index = Array.isArray(tree) ? tree.indexOf(before) : -1;
    const next =
      index < 0
        ? mapNodes(tree, (other) => (other.key === node.key ? node : other))
        : spliced(nodesIn(tree), index, 1, [node]);
    this.field.write(this.state, next);
  }

  /** What the latest unfinished save has taken of the field, if it was edited. A rollback goes no further back. */
  sending(): Tree {
    const { state, field } = this;
    if (state instanceof FragmentState) return sendingOf(state)?.edits?.get(field.name) as Tree;
    const change = sendingChange(state, field);
    return change && !change.isDefault ? rebase(change.to as Tree, state.saved[field.slot] as Tree) : undefined;
  }

  sync(): void {
    const { state, field } = this;
    const before = this.#tree;
    const tree = field.peek(state);
    // While the field is null, the list keeps its members, so that the app can assign it back.
    if (before && !tree) this.#list?.current();
    this.#tree = tree;
    if (tree !== before) {
      let splice = spliceOf(tree);
      if (splice?.from !== before) splice = undefined;
      const [removed, added] = splice ? [splice.removed, splice.added] : [before, tree];
      this.#syncChildren(splice ? this.#children.of([...splice.removed, ...splice.added]) : this.children, added);
      if (!sameMembers(removed, added)) {
        dirtyField(state, field);
        if (tree) this.#list?.markStale(splice);
      }
    }
    this.#list?.syncStatus();
    const save = savesOf(state)[0];
    if (save) this.sent = save.held(field) as Tree;
    this.syncErrors();
  }

  syncErrors(): void {
    if (recordErrors.peek(this.state)?.has(this.field.name)) this.#routes ??= new ErrorRoutes(this);
    this.#routes?.sync();
  }

  /** An edit answers the errors about the field as a whole. */
  edited(): void {
    this.#routes?.edited();
  }

  viewIn(child: FragmentState, field: Attribute): FragmentView {
    return FragmentView.of(child, field as TreeField);
  }

  end(): void {
    for (const child of this.children) child.end();
  }

  #add(node: FragmentNode, isPlaced: boolean): FragmentState {
    const child = new FragmentState(this.field.type.cache.type(node.schema.name), node, this);
    child.isPlaced = isPlaced;
    if (this.state.phase === 'gone') child.phase = 'gone';
    this.#children.add(child);
    return child;
  }

  /** Brings `children` in line with `nodes`, which are all that is shown of them. */
  #syncChildren(children: FragmentState[], nodes: Tree): void {
    if (!children.length) return;
    const shown = byKey(nodes);
    for (const child of children) child.isPlaced = shown.has(child.node.key);
    const removed = children.filter(({ isPlaced }) => !isPlaced);
    const restorable = removed.length ? [this.state.saved[this.field.slot] as Tree, this.sending()] : [];
    const lost = removed.filter(({ node }) => !restorable.some((tree) => nodeWith(tree, node.key)));
    for (const child of lost) child.detach();
    this.#children.remove(lost);
    for (const child of children) if (child.isPlaced) child.follow(shown.get(child.node.key)!);
  }
}

/** A fragment as the latest unfinished save has taken it. */
export function sendingOf({ place, isPlaced, node }: FragmentState): FragmentNode | undefined {
  return isPlaced ? nodeWith((place as FragmentView).sending(), node.key) : undefined;
}
