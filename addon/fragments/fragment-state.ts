import type { Attribute } from '../core/cache/attribute.ts';
import { dirtyKey, fieldChanged, recordChanged, type RecordObserver } from '../core/cache/changes.ts';
import type { Field } from '../core/cache/field.ts';
import type { Members } from '../core/cache/members.ts';
import { hasPendingSave } from '../core/cache/pending-saves.ts';
import { RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import { Relationship } from '../core/cache/relationship.ts';
import { absent, unload } from '../core/cache/removal.ts';
import { neighbours, PRESUMED_EMPTY } from '../core/cache/sides.ts';
import { showOnceLoaded } from '../core/cache/unloaded-choices.ts';
import { holdsFragments } from './declaration.ts';
import { cutLinks, type Link, type Links, linksIn, peekLinked, showLinks } from './links.ts';
import type { FragmentNode } from './tree.ts';
import { endViews, innerFragments } from './views.ts';

/** The field of a record, or of another fragment, that a fragment is in. */
export interface Place {
  readonly state: RecordState;
  readonly field: Attribute;
  /** One of its fragments has been edited. */
  replace(before: FragmentNode, node: FragmentNode): void;
  release(child: FragmentState): void;
  syncErrors(): void;
}

/** The names that `fragmentOwner` has been given, on any class. */
export const ownerKeys = new Set<string>();

const editKeeper: RecordObserver = {
  changed(state, field) {
    if (!(state instanceof FragmentState)) return;
    if (field) state.fieldChanged(field);
    state.place?.syncErrors();
  },
};

/**
 * A copy of one node as a record's state, so that a fragment's attributes, flags and errors are a record's. The cache
 * never admits it. It follows the owner's tree, and hands each edit back to it.
 */
export class FragmentState extends RecordState {
  override readonly isPart = true;
  node: FragmentNode;
  /** Where it is or, once it has been removed, where it last was. */
  place: Place | undefined;
  /** Whether its place shows it. */
  isPlaced = false;
  #isFollowing = false;
  #isDetached = false;

  constructor(type: RecordType, node: FragmentNode, place?: Place) {
    super(type, null);
    // An edit must reach the tree before any view looks at it.
    if (type.observers[0] !== editKeeper) type.observers.unshift(editKeeper);
    this.node = node;
    this.place = place;
    this.phase = node.isNew ? 'new' : 'saved';
    for (const field of type.attributes) this.#copy(field);
    if (type.relationships.length) type.cache.batch(() => this.#following(() => this.#copyLinks()));
  }

  /** The record that it is a part of, or else its topmost fragment. */
  get root(): RecordState {
    const owner = this.isPlaced && this.place!.state;
    return owner instanceof FragmentState ? owner.root : owner || this;
  }

  /** Shows another node of the same fragment. Call it inside a batch. */
  follow(node: FragmentNode): void {
    const before = this.node;
    if (node === before) return;
    this.node = node;
    this.#following(() => {
      if (this.isLoaded) this.phase = node.isNew ? 'new' : 'saved';
      const changed = this.type.attributes.filter((field) => {
        const shown = this.read(field);
        this.#copy(field);
        return holdsFragments(field.meta) ? shown !== this.read(field) : !field.equals(shown, this.read(field));
      });
      for (const field of changed) {
        if (holdsFragments(field.meta)) recordChanged(this, field);
        else fieldChanged(this, field);
      }
      if (this.isLoaded) this.#copyLinks(before);
      recordChanged(this);
    });
  }

  /** Hands a field's edit to the tree, if it is the app that has changed it. */
  fieldChanged(field: Field): void {
    if (this.#isFollowing) return;
    const { node } = this;
    const edits = new Map(node.edits);
    if (field instanceof Relationship) {
      const saved = this.saved[field.slot];
      const isCut = field.many ? (saved as Members | undefined)?.unloaded?.saved.size : saved === PRESUMED_EMPTY;
      if (isCut && node.values[field.name]) cutLinks.add(node.values[field.name] as object);
      // Its record may merely have loaded or gone.
      const isEdited = this.edits?.has(field) || field.isChanged(this) || edits.has(field.name);
      if (!isEdited) return;
      if (this.read(field) === PRESUMED_EMPTY) {
        const chosen = edits.get(field.name) as Link | undefined;
        if (!chosen) return;
        if (!absent.has(peekLinked(field, chosen)!))
          return showOnceLoaded(this, field, field.typeNamed(chosen.type), chosen.id);
        // The choice of one that the server does not have ends with it.
        edits.delete(field.name);
      } else edits.set(field.name, linksIn(this, field));
    } else if (this.#holdsEdit(field)) edits.set(field.name, this.edits!.get(field));
    else edits.delete(field.name);
    this.node = node.withEdits(edits);
    if (this.isPlaced) this.place!.replace(node, this.node);
  }

  /** Takes a node that the app has made of its own. Call it inside a batch. */
  replace(node: FragmentNode): void {
    const before = this.node;
    this.follow(node);
    if (this.isPlaced) this.place!.replace(before, node);
  }

  moveTo(place: Place | undefined): void {
    this.place = place;
    for (const key of ownerKeys) dirtyKey(this, key);
  }

  /** It has been removed for good. It still shows its related records, but they no longer keep it alive. */
  detach(): void {
    this.#isDetached = true;
    for (const inner of innerFragments(this)) inner.detach();
    for (const field of this.type.relationships) {
      for (const other of neighbours(this, field)) {
        const inverse = field.inverseOn(other.type);
        const members = inverse.name ? undefined : (other.saved[inverse.slot] as Members);
        members?.saved.delete(this);
        members?.edits?.delete(this);
        this.type.cache.enqueue(other);
      }
    }
  }

  /** It has a place again. Call it inside a batch. */
  attach(): void {
    if (!this.#isDetached) return;
    this.#isDetached = false;
    for (const inner of innerFragments(this)) inner.attach();
    for (const field of this.type.relationships) {
      const members = field.many && (this.saved[field.slot] as Members | undefined);
      if (members) Object.assign(members, { saved: new Set(), edits: undefined }).observer?.markStale();
      else this.saved[field.slot] = undefined;
      this.edits?.delete(field);
    }
    this.#following(() => this.#copyLinks());
  }

  /** Destroys the fragment. It keeps its values, for whatever still shows it. Call it inside a batch. */
  end(): void {
    if (!this.isLoaded) return;
    endViews(this);
    // No list has it, so none must be told.
    this.phase = 'named';
    this.#following(() => unload(this));
  }

  /** An edit that matches the server is no edit, unless a save is about to change what the server has. */
  #holdsEdit(field: Field): boolean {
    return !!this.edits?.has(field) && (hasPendingSave(this.root) || !field.isSaved(this, this.edits.get(field)));
  }

  #following(change: () => void): void {
    const wasFollowing = this.#isFollowing;
    this.#isFollowing = true;
    try {
      change();
    } finally {
      this.#isFollowing = wasFollowing;
    }
  }

  #copy(field: Attribute): void {
    const { values, edits } = this.node;
    this.saved[field.slot] = values[field.name];
    if (edits?.has(field.name)) this.edit(field, edits.get(field.name));
    else this.edits?.delete(field);
  }

  #copyLinks(before?: FragmentNode): void {
    const { values, edits } = this.node;
    for (const field of this.type.relationships) {
      const [saved, edit] = [values[field.name] as Links, edits?.get(field.name) as Links];
      if (saved !== before?.values[field.name] || edit !== before?.edits?.get(field.name))
        showLinks(this, field, saved, edit);
    }
  }
}
