import type { Attribute } from '../core/cache/attribute.ts';
import type { Cache } from '../core/cache/cache.ts';
import {
  type AttributeChange,
  type Change,
  type FieldChange,
  isRelationshipChange,
  type RelationshipChange,
  renameRecords,
} from '../core/cache/change.ts';
import { recordChanged } from '../core/cache/changes.ts';
import { combine } from '../core/cache/combine.ts';
import { Editor } from '../core/cache/editor.ts';
import type { Commit, Field } from '../core/cache/field.ts';
import { keepAsEdit, localEditOf } from '../core/cache/graph.ts';
import { identifierOf } from '../core/cache/identifiers.ts';
import { admit, identify } from '../core/cache/identity.ts';
import { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import type { SavedSide } from '../core/cache/saved-side.ts';
import { isRelated, membersOf, targetOf } from '../core/cache/sides.ts';
import type { SaveOptions } from '../core/schema/options.ts';
import { entryOf } from '../core/support/values.ts';
import { capturesOf, queueOf, savesOf } from '../core/writes/queue.ts';
import { runSave } from '../core/writes/save.ts';
import { GraphSave } from '../save-all/graph-save.ts';
import type { Conflicts } from './conflicts.ts';
import { copyOf, link } from './copies.ts';
import type { DeletedOriginals } from './deleted-originals.ts';
import { listsOf, sourceFieldOf, unshared } from './sources.ts';
import { endStoreEdits, isUnchanged, overwrittenBy, type Overwritten } from './store-edits.ts';

/** What an editor needs of its draft's cache. */
interface DraftParts extends Cache {
  readonly conflicts: Conflicts;
  readonly deletedOriginals: DeletedOriginals;
  writeToStore<T>(copies: Iterable<RecordState>, change: () => T): T;
}

/** The state that has the server's values for a copy. */
const baseOf = (copy: RecordState): RecordState => (copy.source?.isLoaded ? copy.source : copy);

/** An inverse with no name reads the store, so only once that has committed can it hold an edit back to what was there. */
function keepLaterEdits(copy: RecordState, field: Relationship): void {
  for (const other of field.collect(copy)?.added ?? [])
    if (other.isLoaded && !field.inverseOn(other.type).name) keepAsEdit(copy, field, other);
}

/** A record that has been unloaded no longer follows the server, so its waiting saves would undo what a draft has saved. */
function tellUnloaded(state: RecordState, field: Field, saved: FieldChange): void {
  for (const { capture } of queueOf(state).saves) {
    if (capture.holder.isLoaded) continue;
    if (!capture.changeOf(field)) (capture.withheld ??= new Set()).add(field);
    else if (field.meta.kind === 'hasMany') {
      const { base } = capture.side(field as Relationship);
      const removed = new Set((saved as RelationshipChange).removed.map(({ current }) => current));
      base.related = base.related.filter(({ current }) => !removed.has(current));
    }
  }
}

/** Gives a draft's changes to the store's write pipeline, in the store's terms. */
export class DraftEditor extends Editor {
  readonly #cache: DraftParts;
  /** A record that was made in the draft has a state set aside in the store, which nothing there can find yet. */
  readonly #reserved = new WeakMap<RecordState, RecordState>();
  readonly #reservedFor = new WeakMap<RecordState, RecordState>();
  /** By a copy's change: the store's own edits, as they were when that was collected. */
  readonly #storeChanges = new WeakMap<Change, Change>();
  readonly #overwritten = new WeakMap<Change, Map<string, Overwritten>>();

  constructor(cache: DraftParts) {
    super();
    this.#cache = cache;
  }

  override save(copy: RecordState, options?: SaveOptions): Promise<void> {
    return runSave(new GraphSave(copy, options));
  }

  override check(copy: RecordState): void {
    this.#cache.deletedOriginals.check(copy);
  }

  override stateOf(holder: RecordState): RecordState {
    if (holder.type.cache !== this.#cache || holder.isPart) return holder;
    const copy = holder.current;
    if (copy.source) return copy.source.current;
    const state = entryOf(this.#reserved, copy, () => new RecordState(copy.type.source!, null));
    this.#reservedFor.set(state, copy);
    state.id ??= copy.id;
    state.isDeletionSaved ||= copy.isDeletionSaved;
    return state;
  }

  override holderOf(state: RecordState): RecordState {
    if (state.type.cache === this.#cache) return state;
    const made = this.#reservedFor.get(state);
    return made && !made.source ? made : copyOf(this.#cache, state);
  }

  override savedValues(copy: RecordState): unknown[] {
    return super.savedValues(baseOf(copy));
  }

  override savedSide(copy: RecordState, { slot }: Relationship): SavedSide {
    const base = baseOf(copy);
    return super.savedSide(base, base.type.bySlot[slot] as Relationship);
  }

  override collect(own: Change, field: Field): void {
    super.collect(own, field);
    // A record that was made in the draft may take its members from the store's edits too.
    const state = this.stateOf(own.record);
    const theirs = state.isLoaded && sourceFieldOf(field).collect(state);
    const mine = own.fields.get(field.name);
    if (theirs) this.#storeChangeFor(own).fields.set(field.name, theirs);
    if (!mine || !isRelationshipChange(mine)) return;
    const overwritten = overwrittenBy(mine, state, sourceFieldOf(field as Relationship));
    entryOf(this.#overwritten, own, () => new Map()).set(field.name, overwritten);
  }

  override catchUp(own: Change, field: Attribute): void {
    const { source } = own.record;
    if (!source?.isLoaded) return field.catchUp!(own);
    const storeChange = this.#storeChanges.get(own);
    if (storeChange) sourceFieldOf(field).catchUp!({ ...storeChange, record: source });
    const theirs = this.#storeEdit(own, field) as AttributeChange | undefined;
    // The copy follows the store's later edits too, and those are not this save's to send.
    const base = theirs ? field.asSaved!(theirs.to) : source.saved[field.slot];
    const mine = own.fields.get(field.name) as AttributeChange | undefined;
    if (mine) own.fields.set(field.name, field.rebase!(own.record, mine, base));
  }

  override overrides(own: Change, field: Field): boolean {
    const { record, fields } = own;
    return fields.has(field.name) && !!this.#storeEdit(own, field) && record.type.bySlot[field.slot]!.isChanged(record);
  }

  /** Where the save is sending the store's edit, the server's value must stay as an edit, to outlast that. */
  override rolledBack(own: Change, fields: Field[]): void {
    const state = this.stateOf(own.record);
    // This save is creating it, so it goes back to what that sends.
    if (state.isNew) {
      for (const field of fields) {
        const sending = this.#storeEdit(own, field);
        if (sending && !isRelationshipChange(sending)) field.apply(state, sending);
        else field.rollback(state, sending);
      }
      return recordChanged(state);
    }
    for (const field of state.type.attributes) {
      const saved = state.saved[field.slot];
      const isSent = this.#storeEdit(own, field) && !own.fields.has(field.name);
      // An edit is sent, so an unknown value must not become one.
      if (isSent && fields.includes(field) && saved !== undefined && !field.rebase) state.edit(field, saved);
    }
  }

  /** An edit that the store has changed since a save's call outlasts that save, even if it is changed back. */
  storeChanged(copy: RecordState): void {
    for (const { own, state } of savesOf(copy)) {
      for (const overwritten of this.#overwritten.get(own)?.values() ?? [])
        overwritten.targets = overwritten.targets.filter(isUnchanged);
      for (const field of state.type.attributes.filter((field) => own.fields.has(field.name) && !field.rebase)) {
        const edit = this.#storeEdit(own, field) as AttributeChange | undefined;
        if (edit && !field.equals(edit.to, state.read(field))) this.#storeChanges.get(own)!.fields.delete(field.name);
      }
    }
  }

  override storeChangeOf(own: Change): Change | undefined {
    return this.#storeChanges.get(own);
  }

  override translate(own: Change, field: Field): FieldChange | undefined {
    const mine = own.fields.get(field.name);
    const theirs = this.#storeEdit(own, field);
    if (!mine) return theirs;
    const inStore = isRelationshipChange(mine) ? renameRecords(mine, (copy) => this.stateOf(copy)) : mine;
    return theirs ? combine(theirs, inStore, field.meta.kind === 'hasMany') : inStore;
  }

  override batch<T>(holders: RecordState[], accept: () => T): T {
    return this.#cache.writeToStore(holders, accept);
  }

  override created(copy: RecordState): void {
    if (copy.source || !copy.isLoaded) return;
    const state = this.stateOf(copy);
    for (const members of listsOf(copy))
      if (members.isListed) membersOf(state, sourceFieldOf(members.field)).isListed = true;
    link(copy, state);
    admit(state, 'new');
    // From now on, its `lid` finds it in the store.
    identifierOf(state);
    if (state.id) identify(state, state.id);
  }

  override handOver(own: Change, owner: RecordState, place: Relationship): void {
    const copy = own.record.current;
    if (!copy.isLoaded) return;
    this.created(copy);
    const state = this.stateOf(copy);
    for (const field of state.type.fields.values()) {
      const change = own.fields.has(field.name) && this.translate(own, field);
      if (!change) continue;
      if (isRelationshipChange(change)) field.apply(state, change);
      else field.initialize(state, unshared(field as Attribute, change.to));
    }
    // The server has it, so the saves of its owner that others have asked for must not leave it out.
    const addition = { added: [state], removed: [] };
    for (const { editor, own } of capturesOf(owner).filter(({ editor }) => editor !== this)) {
      const { fields } = editor instanceof DraftEditor ? editor.#storeChangeFor(own) : own;
      const later = fields.get(place.name);
      fields.set(place.name, later ? combine(addition, later, place.many) : addition);
    }
  }

  override editKeeper(member: RecordState, side: Relationship, owner: RecordState): () => void {
    const [copy, ownersCopy] = [this.holderOf(member), this.holderOf(owner)];
    const own = copy.type.bySlot[side.slot] as Relationship;
    // Once the copy's own save has ended, only the list may tell of its move.
    const isEdited =
      copy.edits?.has(own) || localEditOf(ownersCopy, own.inverseOn(ownersCopy.type), copy) !== undefined;
    const ofStore = super.editKeeper(member, side, owner);
    const ofCopy = super.editKeeper(copy, own, ownersCopy, isEdited);
    return () => {
      ofStore();
      this.#cache.batch(ofCopy);
    };
  }

  override commit(state: RecordState, field: Field, carried: FieldChange, commit: Commit, own: Change): void {
    if (!own.fields.has(field.name)) field.commit(state, carried, commit);
    else if (isRelationshipChange(carried))
      this.#commitRelationship(state, field as Relationship, carried, commit, own);
    else this.#commitAttribute(state, field as Attribute, carried, commit, own);
    tellUnloaded(state, field, carried);
  }

  #commitCopy(field: Field, change: FieldChange, commit: Commit, own: Change): void {
    const copy = own.record.current;
    if (!copy.isLoaded) return;
    const copyField = copy.type.bySlot[field.slot]!;
    copyField.commit(copy, change, commit);
    this.#cache.conflicts.settle(copy, copyField);
    // A later save that has nothing left to send here must not fall back on the store's edit, which this one ends.
    for (const later of commit.laterChanges(copy))
      if (!later.fields.has(field.name)) this.#storeChanges.get(later)?.fields.delete(field.name);
  }

  #commitAttribute(state: RecordState, field: Attribute, carried: AttributeChange, commit: Commit, own: Change): void {
    this.#commitCopy(field, own.fields.get(field.name)!, commit, own);
    // This ends the edit that the store had then, of which the draft has made something else.
    const edit = this.#storeEdit(own, field) as AttributeChange | undefined;
    if (edit && !savesOf(state).length) {
      const superseded = { ...(field.rebase?.(state, edit) ?? edit), supersededBy: carried };
      // A later save sends a fragment's other parts as the store's edit had them, so that must end there too.
      field.commit(state, superseded, field.rebase ? commit : { ...commit, laterChanges: () => [] });
    }
    field.commit(state, { ...carried, to: unshared(field, carried.to) }, commit);
  }

  #commitRelationship(
    state: RecordState,
    field: Relationship,
    carried: RelationshipChange,
    commit: Commit,
    own: Change,
  ): void {
    const copy = own.record.current;
    const mine = own.fields.get(field.name) as RelationshipChange;
    const overwritten = this.#overwritten.get(own)!.get(field.name)!;
    // The store may have moved a record here since the call.
    const takenOut = [...overwritten.takenOut, ...overwrittenBy(mine, state, field).takenOut];
    const inDraft = renameRecords(carried, (other) => this.holderOf(other));

    this.#commitCopy(field, inDraft, commit, own);
    field.commit(state, carried, commit);
    const addedInDraft = new Set(mine.added.map((other) => this.stateOf(other)));
    const added = carried.added.filter((other) => !field.many || addedInDraft.has(other.current));
    if (copy.isLoaded && state.isLoaded) this.#keepRefused(copy, state, field, added);
    endStoreEdits(state, field, carried, { ...overwritten, takenOut, change: this.#storeEdit(own, field) });
    keepLaterEdits(copy, copy.type.bySlot[field.slot] as Relationship);
  }

  /** A newer word on the other side may have kept a change out of the store. It then stays an edit, as it would there. */
  #keepRefused(copy: RecordState, state: RecordState, field: Relationship, added: RecordState[]): void {
    const own = copy.type.bySlot[field.slot] as Relationship;
    for (const { current: other } of added)
      if (other.isLoaded && !isRelated(state, field, other, false)) keepAsEdit(copy, own, this.holderOf(other));
    if (!field.many && !added.length && targetOf(state, field, false)) copy.edit(own, copy.read(own) || null);
  }

  #storeChangeFor(own: Change): Change {
    return entryOf(this.#storeChanges, own, () => ({ ...own, record: this.stateOf(own.record), fields: new Map() }));
  }

  #storeEdit(own: Change, field: Field): FieldChange | undefined {
    return this.#storeChanges.get(own)?.fields.get(field.name);
  }
}
