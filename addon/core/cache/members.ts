import { sameOrder } from '../support/values.ts';
import { recordChanged, sideChanged } from './changes.ts';
import { isInDoubt } from './doubts.ts';
import { hasPendingSave, keepsEdits } from './pending-saves.ts';
import type { RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';
import type { UnloadedMembers } from './unloaded-relatives.ts';

/** Hears how a `hasMany` changes, as the app sees it. */
export interface MembersObserver {
  memberAppended(state: RecordState): void;
  memberRemoved(state: RecordState): void;
  markStale(): void;
}

/** One record's `hasMany`: what the server has, and the app's edits as a difference from that. */
export class Members {
  saved = new Set<RecordState>();
  /** The members that the app added (true) or removed (false). */
  edits: Map<RecordState, boolean> | undefined;
  /** The order to show, where the server's followed by the additions would be wrong. It may name former members. */
  order: Set<RecordState> | undefined;
  /** Whether the app chose that order. */
  isReordered = false;
  /** Whether the server has listed the members, as opposed to inverses naming some. */
  isListed = false;
  /** Whether the app made an edit on this side, as opposed to only on the inverse. */
  isEditedHere = false;
  /** Whether the app assigned a list in place of one that it did not wholly know. */
  isReplaced = false;
  unloaded: UnloadedMembers | undefined;
  /** Counts the additions that were not loaded, so that a check for such members need not run on every read. */
  namedAdditions = 0;
  observer: MembersObserver | undefined;
  /** The edits that differed from the server when all were last gone through. */
  #differing: RecordState[] | undefined;

  constructor(
    readonly owner: RecordState,
    readonly field: Relationship,
  ) {}

  has(state: RecordState): boolean {
    return this.edits?.get(state) ?? this.saved.has(state);
  }

  /** The members as the app sees them. */
  visible(): RecordState[] {
    const { saved, edits, order } = this;
    if (!edits?.size && !order) return [...saved];
    return [...new Set([...(order ?? []), ...saved, ...(edits?.keys() ?? [])])].filter((state) => this.has(state));
  }

  get isChanged(): boolean {
    if (this.edits && this.#hasDifferingEdit(this.edits)) return true;
    if (this.isReplaced || this.unloaded?.currentEdits().length) return true;
    if ((this.edits?.size || this.isReordered) && isInDoubt(this.owner, this.field.name)) return true;
    return this.isReordered && !sameOrder(this.saved, this.visible());
  }

  setSaved(state: RecordState, isPresent: boolean): void {
    const { saved, edits, observer } = this;
    const edit = edits?.get(state);
    if (isPresent) {
      // A member that the server accepts ahead of an earlier addition must not jump past it.
      if (edit && !this.order?.has(state) && edits!.keys().next().value !== state) this.order = new Set(this.visible());
      saved.add(state);
      this.unloaded?.saved.delete(String(state));
      if (!state.isLoaded) this.namedAdditions++;
    } else saved.delete(state);

    if (edit === false || edit === isPresent) return recordChanged(this.owner);
    if (isPresent ? edits?.size || this.order : edit) observer?.markStale();
    else if (isPresent) observer?.memberAppended(state);
    else observer?.memberRemoved(state);
    sideChanged(this.owner, this.field);
  }

  setLocal(state: RecordState, isPresent: boolean): void {
    const edits = (this.edits ??= new Map<RecordState, boolean>());
    const isSaved = this.saved.has(state);
    const wasPresent = this.has(state);
    if (!edits.size && !this.isReordered) this.isEditedHere = false;
    if (isPresent && !wasPresent && !isSaved) {
      edits.delete(state);
      this.order?.delete(state);
    }
    if (state.phase !== 'gone') this.unloaded?.edits.delete(String(state));
    // No save of its owner sends a side that has no name.
    if (isPresent === isSaved && !(this.field.name && keepsEdits(this.owner, this.field))) edits.delete(state);
    else edits.set(state, isPresent);

    if (isPresent === wasPresent) return recordChanged(this.owner);
    if (!isPresent) this.observer?.memberRemoved(state);
    else if (isSaved) this.observer?.markStale();
    else this.observer?.memberAppended(state);
    sideChanged(this.owner, this.field);
  }

  /** Shows the members in the app's order. */
  reorder(states: RecordState[]): void {
    this.#rearrange(() => {
      this.order = new Set(states);
      this.isReordered = true;
    });
  }

  /** Puts the server's members in its order, with any that `states` lacks last. */
  reorderSaved(states: RecordState[]): void {
    const { saved } = this;
    if (sameOrder(saved, states)) return;
    this.#rearrange(() => (this.saved = new Set([...states.filter((state) => saved.has(state)), ...saved])));
  }

  /** Follows the server's order again, unless the app has chosen another. */
  releaseOrder(): void {
    if (!this.order || (this.isReordered && (hasPendingSave(this.owner) || this.isChanged))) return;
    this.#rearrange(() => {
      this.order = undefined;
      this.isReordered = false;
    });
  }

  dropSpentEdits(): void {
    for (const [state, isPresent] of this.edits ?? [])
      if (isPresent === this.saved.has(state)) this.edits!.delete(state);
  }

  /** It is asked after each change. To search the map each time is quadratic, since that steps over its deleted entries. */
  #hasDifferingEdit(edits: Map<RecordState, boolean>): boolean {
    const differs = (state: RecordState) => this.has(state) !== this.saved.has(state);
    for (const known = this.#differing; known?.length; known.pop()) if (differs(known.at(-1)!)) return true;
    this.#differing = [...edits.keys()].filter(differs);
    return this.#differing.length > 0;
  }

  #rearrange(change: () => unknown): void {
    const before = this.visible();
    change();
    if (sameOrder(before, this.visible())) return recordChanged(this.owner);
    this.observer?.markStale();
    sideChanged(this.owner, this.field);
  }
}
