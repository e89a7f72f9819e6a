import { Attribute, confirmedDefaults, type FieldCodec } from '../core/cache/attribute.ts';
import type { Change } from '../core/cache/change.ts';
import { dirtyField, recordChanged } from '../core/cache/changes.ts';
import { isInDoubt } from '../core/cache/doubts.ts';
import type { Editor } from '../core/cache/editor.ts';
import type { Commit } from '../core/cache/field.ts';
import { copyOrShare, isChangedInPlace } from '../core/cache/in-place.ts';
import { keepsEdits } from '../core/cache/pending-saves.ts';
import { recordFor, type RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import { recordErrors } from '../core/requests/record-errors.ts';
import type { RequestCapture } from '../core/requests/request-capture.ts';
import type { Resource } from '../core/schema/documents.ts';
import type { AttributeMeta } from '../core/schema/metas.ts';
import type { SnapshotDetails } from '../core/schema/snapshot.ts';
import { Attachment } from '../core/support/attachment.ts';
import { clone, entryOf, isObject } from '../core/support/values.ts';
import { Assignment, checkAssignment, type Range, treeOf } from './assign.ts';
import { afterServerMembers, commitTree, type FragmentChange, overlaps, recordsNamedBy } from './changes.ts';
import { formOf, FRAGMENT } from './declaration.ts';
import { type ExportedTree, exportTree, importTree, type Places, placesIn, withKeysOf } from './exported.ts';
import { FragmentState } from './fragment-state.ts';
import { ownerFrom } from './fragment-type.ts';
import { FragmentView, type TreeField } from './fragment-view.ts';
import { asEdits, follow, matchPayload, rebase, rebaseSince, withoutSpentEdits, withoutUndoneEdits } from './merge.ts';
import { parse } from './parse.ts';
import { snapshotsOf } from './snapshot.ts';
import { asSaved, type FragmentNode, hasNodes, leavesOf, sameTree, toPlain, type Tree } from './tree.ts';
import { keepViewsOf, peekView } from './views.ts';

const NONE: FragmentNode[] = [];

const savedForms = new WeakMap<object, Tree>();

/** The declared defaults that a state has shown. */
const defaults = new Attachment<RecordState, Map<FragmentField, Tree>>(() => new Map());

/** The lists that were unknown when the app began to add to them, and that it has not assigned since. */
const addedTo = new Attachment<RecordState, Set<FragmentField>>(() => new Set());

/** `fragment` and `fragmentArray`. Its values are trees, so ages, saves and rollback are those of any attribute. */
export class FragmentField extends Attribute implements TreeField {
  override readonly isVerbatim = false;
  /** What `check` made of each value, for the `receive` that follows. */
  readonly #parsed = new WeakMap<object, Tree>();

  constructor(type: RecordType, meta: AttributeMeta) {
    super(type, meta);
    keepViewsOf(type);
    type.observers.push({ changed: (state, field) => this.#watchUnread(state, field === this) });
  }

  override get(state: RecordState): unknown {
    return FragmentView.of(state, this).value;
  }

  override peek(state: RecordState): Tree {
    return super.peek(state) as Tree;
  }

  override report(value: unknown): unknown {
    return toPlain(value as Tree);
  }

  override asSaved(value: unknown): Tree {
    const tree = value as Tree;
    // Whoever asks compares the answers by identity.
    return tree && entryOf(savedForms, tree, () => asSaved(tree));
  }

  override savedChanged(state: RecordState, before: unknown): void {
    const edit = this.#withServerMembers(state, state.edits?.get(this) as Tree, before);
    this.#show(state, follow(edit, before as Tree, state.saved[this.slot] as Tree));
  }

  override exportValue(value: unknown, encode: FieldCodec): unknown {
    return exportTree(this.type, value as Tree, encode);
  }

  override importValue(exported: unknown, decode: FieldCodec): unknown {
    return importTree(this.type, exported as ExportedTree, decode);
  }

  override exportChange({ from, to, isAddition }: FragmentChange): object {
    return { places: placesIn(to as Tree, from as Tree), isAddition };
  }

  override importChange(state: RecordState, change: FragmentChange & { places?: Places }): FragmentChange {
    const saved = state.saved[this.slot] as Tree;
    const treeOf = (value: unknown) => parse(this, value, () => recordFor(state));
    const from = change.from === saved ? saved : withKeysOf(treeOf(change.from), saved);
    const to = asEdits(withKeysOf(treeOf(change.to), from, change.places), from);
    return { from, to: follow(to, from, saved), isAddition: change.isAddition, isDefault: change.isDefault };
  }

  override equals(a: unknown, b: unknown): boolean {
    return sameTree(a as Tree, b as Tree);
  }

  override defaultFor(state: RecordState): Tree {
    const { options } = this.meta;
    const { defaultValue } = options;
    const empty = formOf(this.meta) === FRAGMENT ? null : NONE;
    if (defaultValue === undefined) return empty;
    if (!state.isLoaded && !defaults.peek(state)?.has(this)) return empty;
    return entryOf(defaults.of(state), this, () => {
      const value: unknown =
        typeof defaultValue === 'function' ? defaultValue(recordFor(state), options, this.name) : clone(defaultValue);
      return parse(this, value ?? null, () => recordFor(state));
    });
  }

  override prepare(value: unknown, newProperties?: object): unknown {
    return hasNodes(value) ? value : checkAssignment({ field: this, owner: () => ownerFrom(newProperties) }, value);
  }

  override set(state: RecordState, value: unknown): void {
    addedTo.peek(state)?.delete(this);
    if (hasNodes(value)) super.set(state, value);
    else this.#assign(state, value, true);
  }

  setMembers(state: RecordState, items: unknown[], range?: Range): void {
    if (state.stamp && state.read(this) === undefined) addedTo.of(state).add(this);
    this.#assign(state, items, false, range);
  }

  override edit(state: RecordState, prepared: unknown): void {
    const tree =
      prepared instanceof Assignment
        ? treeOf(prepared, FragmentView.of(state, this))
        : asEdits(prepared as Tree, this.#baseline(state));
    if (state.read(this) === undefined && sameTree(tree, this.peek(state))) {
      // A sparse read shows a default where the server may well have something else.
      if (state.isSparse) this.#show(state, tree);
      else confirmedDefaults.of(state).add(this);
    } else if (!sameTree(tree, this.peek(state))) this.write(state, tree);
  }

  override initialize(state: RecordState, prepared: unknown): void {
    if (!(prepared instanceof Assignment)) return this.#show(state, asEdits(prepared as Tree, undefined));
    // The view must not ask for a default, which may need the record that is yet to be made.
    state.edit(this, null);
    this.#show(state, treeOf(prepared, FragmentView.of(state, this)));
  }

  write(state: RecordState, tree: Tree): void {
    const baseline = this.#baseline(state);
    const edit = rebase(tree, baseline);
    const isPending = keepsEdits(state instanceof FragmentState ? state.root : state, this);
    this.#show(state, isPending ? edit : withoutUndoneEdits(edit, baseline));
    peekView<FragmentView>(state, this)?.edited();
  }

  override check(value: unknown, resource?: Resource): void {
    if (value == null || hasNodes(value)) return;
    const owner = () => {
      const known = resource && this.type.peek(String(resource.id));
      const values = known ? this.type.attributes.map((field) => [field.name, known.read(field)]) : [];
      return ownerFrom({ id: resource?.id, ...Object.fromEntries(values), ...resource?.attributes });
    };
    this.#parsed.set(value, parse(this, value, owner));
  }

  override receive(state: RecordState, value: unknown, stamp: Stamp): void {
    const before = state.saved[this.slot] as Tree;
    let edit = state.edits?.get(this) as Tree;
    if (edit !== undefined && !keepsEdits(state, this) && !state.isSparse)
      edit = withoutSpentEdits(edit, [this.#baseline(state)]);

    // A tree has been matched already: it is what a save sent, or what another state has.
    const tree = hasNodes(value) ? asSaved(value) : this.#match(state, value, edit, !!stamp.since);
    if (!this.type.cache.timeline.claim(state, this, stamp, tree === before) || tree === before) return;
    state.saved[this.slot] = tree;
    this.#show(state, rebase(this.#withServerMembers(state, edit, before), tree));
  }

  /** Only the root of a tree can tell whether an edit inside it is spent. */
  override isSaved(state: RecordState, value: unknown): boolean {
    return state instanceof FragmentState ? value === state.saved[this.slot] : super.isSaved(state, value);
  }

  override isChanged(state: RecordState): boolean {
    if (!state.edits?.has(this)) return false;
    const saved = state.isNew || state.isSparse ? state.saved[this.slot] : this.#baseline(state);
    return !this.equals(state.edits.get(this), saved) || isInDoubt(state, this.name);
  }

  override collect(state: RecordState): FragmentChange | undefined {
    const change = super.collect(state);
    const isAddition = state.saved[this.slot] === undefined && addedTo.peek(state)?.has(this);
    // The app can only have got hold of an object through a view.
    const objects = peekView(state, this) ? [...leavesOf(this.peek(state))].filter(isChangedInPlace) : [];
    if (!objects.length) return change && { ...change, isAddition };
    const changedInPlace = objects.map((value): [unknown, unknown] => [value, copyOrShare(value)]);
    return { ...this.changeTo(state, this.peek(state)), isAddition, isInPlace: true, changedInPlace };
  }

  override apply(state: RecordState, change: FragmentChange): void {
    if (change.isAddition && state.read(this) === undefined) addedTo.of(state).add(this);
    super.apply(state, change.isAddition ? this.rebase(state, change) : change);
    // Only a fragment that has been made hears that a record which it names is deleted.
    if (this.namedBy(change.to).length) FragmentView.of(state, this).members();
  }

  override commit(state: RecordState, change: FragmentChange, commit: Commit): void {
    commitTree(state, this, change, commit);
  }

  override rebase(state: RecordState, change: FragmentChange, saved = state.saved[this.slot] as Tree): FragmentChange {
    // An object that was changed in place is in no other tree.
    if (saved === undefined || change.isDefault || (change.isInPlace && change.to === change.from)) return change;
    const edit = change.isAddition ? afterServerMembers(change.to as Tree, saved) : (change.to as Tree);
    const to = rebaseSince(edit, change.base ?? (change.from as Tree), saved);
    return { ...change, to, base: saved, isAddition: false };
  }

  override catchUp(own: Change, editor?: Editor): void {
    if (editor?.catchUp) return editor.catchUp(own, this);
    const change = own.fields.get(this.name) as FragmentChange | undefined;
    if (change) own.fields.set(this.name, this.rebase(own.record, change));
  }

  override overlaps(mine: unknown, before: unknown, now: unknown): boolean {
    return overlaps(mine as Tree, before as Tree, now as Tree);
  }

  override editsOver(value: unknown, base: unknown): Tree {
    return asEdits(value as Tree, base as Tree);
  }

  override namedBy(value: unknown): RecordState[] {
    return recordsNamedBy(this.type.cache, value as Tree);
  }

  override forSnapshot(value: unknown, state: RecordState, details: SnapshotDetails): unknown {
    const capture = details as RequestCapture;
    const { group, isOnServer, editor } = capture;
    const namesDeleted = (other: RecordState, isSaved: boolean) => capture.namesDeleted(editor.stateOf(other), isSaved);
    const view = () => FragmentView.of(state, this);
    const saved = () => (state.source ?? state).saved[this.slot] as Tree;
    return snapshotsOf(value as Tree, {
      cache: this.type.cache,
      view,
      saved,
      isSave: !!group.age,
      isOnServer,
      namesDeleted,
    });
  }

  override rollback(state: RecordState): void {
    confirmedDefaults.peek(state)?.delete(this);
    if (state.edits?.has(this)) this.#show(state, FragmentView.of(state, this).sending());
    for (const child of peekView<FragmentView>(state, this)?.children ?? []) {
      recordErrors.peek(child)?.clear();
    }
  }

  /** What the field shows when it is not edited. */
  #baseline(state: RecordState): Tree {
    const saved = state.saved[this.slot] as Tree;
    return saved === undefined ? this.defaultFor(state) : saved;
  }

  /** `before` is what the server's value was until now. */
  #withServerMembers(state: RecordState, edit: Tree, before: unknown): Tree {
    const isAddition = addedTo.peek(state)?.delete(this) && before === undefined;
    return isAddition ? afterServerMembers(edit, state.saved[this.slot] as Tree) : edit;
  }

  #match(state: RecordState, value: unknown, edit: Tree, isAnswer: boolean): Tree {
    if (!isObject(value)) return value as Tree;
    const given = this.#parsed.get(value) ?? parse(this, value, () => recordFor(state));
    this.#parsed.delete(value);
    // A record that has been in the store has been showing its default, which the payload then updates.
    return matchPayload(given, state.stamp ? this.#baseline(state) : (state.saved[this.slot] as Tree), edit, isAnswer);
  }

  #assign(state: RecordState, value: unknown, reuses: boolean, range?: Range): void {
    const assignment = checkAssignment({ field: this, state, owner: () => recordFor(state), reuses, range }, value);
    this.type.cache.batch(() => this.edit(state, assignment));
  }

  /** `undefined` is no edit. */
  #show(state: RecordState, edit: Tree): void {
    if (edit === undefined) state.edits?.delete(this);
    else state.edit(this, edit);
    recordChanged(state, this);
  }

  /** A view tells the field's watchers and routes its errors, but there is none until the field is read. */
  #watchUnread(state: RecordState, hasChanged: boolean): void {
    if (!state.record || peekView(state, this)) return;
    if (hasChanged) dirtyField(state, this);
    if (recordErrors.peek(state)?.has(this.name)) FragmentView.of(state, this).sync();
  }
}
