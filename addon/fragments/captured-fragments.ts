import type { Attribute } from '../core/cache/attribute.ts';
import { CapturedAttribute } from '../core/cache/captured-attribute.ts';
import { recordChanged } from '../core/cache/changes.ts';
import type { Commit } from '../core/cache/field.ts';
import { copyOrShare, isChangedInPlace, replaceOriginal } from '../core/cache/in-place.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { savesOf } from '../core/writes/save-queue.ts';
import { FragmentView, type TreeField } from './fragment-view.ts';
import { rebase, withoutSpentEdits } from './merge.ts';
import { snapshotsOf } from './snapshot.ts';
import { asSaved, leavesOf, type Tree } from './tree.ts';
import { peekView } from './views.ts';

/** An `array` or a fragment field as a request took it. Each shows an empty value that nobody has given it. */
export class CapturedNested extends CapturedAttribute {
  readonly #isGiven: boolean;

  constructor(field: Attribute, state: RecordState, isConfirmedDefault: boolean) {
    super(field, state, isConfirmedDefault);
    this.#isGiven = isConfirmedDefault || field.meta.options.defaultValue !== undefined;
  }

  override get isKnown(): boolean {
    return super.isKnown && (this.held !== undefined || this.#isGiven);
  }
}

export class CapturedFragments extends CapturedNested {
  readonly #field: TreeField;
  readonly #state: RecordState;
  /** What it sends: what the state held, or else a default. */
  #tree: Tree;
  /** The objects in it that the app has changed in place, each with its content at the time of the capture. */
  readonly #changedInPlace: [value: unknown, copy: unknown][];
  /** Whether it must be sent though it is no edit. */
  #isImplied: boolean;

  constructor(field: TreeField, state: RecordState, isConfirmedDefault: boolean) {
    super(field, state, isConfirmedDefault);
    this.#field = field;
    this.#state = state;
    this.#take(this.value as Tree);
    // The app can only have got hold of an object through a view.
    const leaves = peekView(state, field) ? [...leavesOf(this.#tree)] : [];
    this.#changedInPlace = leaves.filter(isChangedInPlace).map((value) => [value, copyOrShare(value)]);
    this.#isImplied = (this.held === undefined && isConfirmedDefault) || this.#changedInPlace.length > 0;
  }

  override differs(state: RecordState): boolean {
    return (
      this.#isImplied ||
      (this.isEdited && !(state.isLoaded && this.#field.equals(this.#tree, state.saved[this.#field.slot])))
    );
  }

  /** A tree never changes, so it can wait as it is. */
  override postpone(): void {}

  override refresh(state: RecordState): void {
    const saved = state.saved[this.#field.slot] as Tree;
    if (saved === undefined || (this.#isImplied && !this.isEdited)) return;
    this.#hold(this.isEdited ? rebase(this.#tree, saved) : saved);
  }

  override commit({ state, stamp, laterSaves }: Commit): void {
    if (!this.isEdited && !this.#isImplied) return;
    const field = this.#field;
    const accepted = asSaved(this.#tree);
    for (const [value, copy] of this.#changedInPlace) replaceOriginal(value, copy);

    // An edit is spent once it has been sent, unless a save that still waits will write something else over it.
    const sent = [this.#tree];
    const unspent = (edit: Tree) => rebase(withoutSpentEdits(edit, sent), accepted);
    for (const later of laterSaves(state)) {
      const next = later.field(field as Attribute) as CapturedFragments;
      const tree = next.#tree;
      const left = next.isEdited ? unspent(tree) : undefined;
      next.isEdited = left !== undefined;
      next.#hold(next.isEdited ? left : accepted);
      sent.push(next.#tree);
    }
    const edit = state.edits?.has(field) ? unspent(state.edits.get(field) as Tree) : undefined;

    if (field.type.cache.timeline.claim(state, field, stamp)) state.saved[field.slot] = accepted;
    if (edit === undefined) state.edits?.delete(field);
    else state.edit(field, rebase(edit, state.saved[field.slot] as Tree));
    recordChanged(state, field);
  }

  #hold(tree: Tree): void {
    this.held = tree;
    this.#take(tree);
  }

  #take(tree: Tree): void {
    const field = this.#field;
    const state = this.#state;
    this.#tree = tree;
    this.value = snapshotsOf(tree, {
      cache: field.type.cache,
      view: () => FragmentView.of(state, field),
      isUpdate: () => !!state.stamp && savesOf(state).some((save) => save.field(field as Attribute) === this),
    });
  }
}
