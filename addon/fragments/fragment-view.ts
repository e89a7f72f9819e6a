import type { Attribute } from '../core/cache/attribute.ts';
import { dirtyField } from '../core/cache/changes.ts';
import { recordFor, type RecordState } from '../core/cache/record-state.ts';
import { recordErrors } from '../core/requests/record-errors.ts';
import { savesOf } from '../core/writes/queue.ts';
import { formOf, FRAGMENT } from './declaration.ts';
import { ErrorRoutes } from './error-routes.ts';
import { FragmentList } from './fragment-list.ts';
import { FragmentState, type Place } from './fragment-state.ts';
import { rebase } from './merge.ts';
import { asNew, byKey, FragmentNode, mapNodes, nodesIn, type Tree } from './tree.ts';
import { addView, peekView, sendingChange, type View } from './views.ts';

/** What a view needs of its field. */
export interface TreeField extends Attribute {
  peek(state: RecordState): Tree;
  /** Makes a tree the app's value. */
  write(state: RecordState, tree: Tree): void;
  /** Makes these the members of a list. */
  setMembers(state: RecordState, items: unknown[]): void;
}

const sameMembers = (a: Tree, b: Tree): boolean => {
  const [first, second] = [nodesIn(a), nodesIn(b)];
  return !a === !b && first.length === second.length && first.every(({ key }, index) => key === second[index]!.key);
};

/** The fragments that have been made of one field of one record, and its list. */
export class FragmentView implements View, Place {
  /** Those that it shows, and those that a rollback could bring back. */
  children: FragmentState[] = [];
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

  /** What the app reads. */
  get value(): unknown {
    const tree = this.#tree;
    if (!tree) return null;
    if (formOf(this.field.meta) === FRAGMENT) return recordFor(this.childFor(tree as FragmentNode));
    return (this.#list ??= new FragmentList(this)).proxy;
  }

  /** The states of the fragments that it shows. */
  members(): FragmentState[] {
    const known = new Map(this.children.map((child) => [child.node.key, child]));
    return nodesIn(this.#tree).map((node) => known.get(node.key) ?? this.#add(node, true));
  }

  /** The state of a node's fragment, which may have been removed since. */
  childFor(node: FragmentNode): FragmentState {
    for (const child of this.children) if (child.node.key === node.key) return child;
    const shown = nodesIn(this.#tree).find(({ key }) => key === node.key);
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
    if (!this.children.includes(child)) this.children.push(child);
    child.attach();
  }

  release(child: FragmentState): void {
    this.children = this.children.filter((other) => other !== child);
  }

  replace(node: FragmentNode): void {
    this.field.write(
      this.state,
      mapNodes(this.#tree, (other) => (other.key === node.key ? node : other)),
    );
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
      this.#syncChildren();
      if (!sameMembers(before, tree)) {
        dirtyField(state, field);
        if (tree) this.#list?.invalidate();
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
    // `push` would reserve room for many more, and most views have one.
    if (this.children.length) this.children.push(child);
    else this.children = [child];
    return child;
  }

  #syncChildren(): void {
    if (!this.children.length) return;
    const shown = byKey(this.#tree);
    let restorable: Map<number, FragmentNode> | undefined;
    const isRestorable = (key: number) => {
      const { state, field } = this;
      restorable ??= byKey([...nodesIn(state.saved[field.slot] as Tree), ...nodesIn(this.sending())]);
      return restorable.has(key);
    };
    for (const child of this.children) child.isPlaced = shown.has(child.node.key);
    this.children = this.children.filter((child) => {
      const stays = child.isPlaced || isRestorable(child.node.key);
      if (!stays) child.detach();
      return stays;
    });
    for (const child of this.children) if (child.isPlaced) child.follow(shown.get(child.node.key)!);
  }
}

/** A fragment as the latest unfinished save has taken it. */
export function sendingOf({ place, isPlaced, node }: FragmentState): FragmentNode | undefined {
  return isPlaced ? nodesIn((place as FragmentView).sending()).find(({ key }) => key === node.key) : undefined;
}
