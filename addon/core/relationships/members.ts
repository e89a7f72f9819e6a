import type { RecordState } from '../records/record-state.ts';
import { sameOrder } from '../support/values.ts';
import type { HasManyList } from './has-many-list.ts';
import type { Relationship } from './relationship.ts';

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
  isKnown = false;
  /** Counts the additions that were not loaded, so that a check for such members need not run on every read. */
  strangers = 0;
  list: HasManyList | undefined;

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
    for (const [state, isPresent] of this.edits ?? []) if (isPresent !== this.saved.has(state)) return true;
    return this.isReordered && !sameOrder(this.saved, this.visible());
  }

  setSaved(state: RecordState, isPresent: boolean): void {
    const { saved, edits, list } = this;
    if (!isPresent) saved.delete(state);
    else {
      // A member that the server accepts ahead of an earlier addition must not jump past it.
      if (edits?.get(state) && !this.order?.has(state) && edits.keys().next().value !== state) {
        this.order = new Set(this.visible());
      }
      saved.add(state);
      if (!state.isLoaded) this.strangers++;
    }
    const wish = edits?.get(state);
    if (!list || wish === false || wish === isPresent) return;
    if (isPresent ? edits?.size || this.order : wish) list.invalidate();
    else if (isPresent) list.appended(state);
    else list.removed(state);
  }

  setLocal(state: RecordState, isPresent: boolean): void {
    const edits = (this.edits ??= new Map<RecordState, boolean>());
    const isSaved = this.saved.has(state);
    const wasPresent = this.has(state);
    if (isPresent && !wasPresent && !isSaved) {
      edits.delete(state);
      this.order?.delete(state);
    }
    if (isPresent === isSaved && !this.owner.extras?.holds) edits.delete(state);
    else edits.set(state, isPresent);

    if (isPresent === wasPresent) return;
    if (!isPresent) this.list?.removed(state);
    else if (isSaved) this.list?.invalidate();
    else this.list?.appended(state);
  }

  /** Shows the members in the app's order. */
  reorder(states: RecordState[]): void {
    this.order = new Set(states);
    this.isReordered = true;
    this.list?.invalidate();
  }

  /** Puts the server's members in its order, with any that `states` lacks last. */
  reorderSaved(states: RecordState[]): void {
    const { saved } = this;
    if (sameOrder(saved, states)) return;
    this.saved = new Set([...states.filter((state) => saved.has(state)), ...saved]);
    this.list?.invalidate();
  }

  /** Follows the server's order again, unless the app has chosen another. */
  releaseOrder(): void {
    if (!this.order || (this.isReordered && (this.owner.extras?.holds || this.isChanged))) return;
    this.order = undefined;
    this.isReordered = false;
    this.list?.invalidate();
  }

  dropSpentEdits(): void {
    for (const [state, isPresent] of this.edits ?? [])
      if (isPresent === this.saved.has(state)) this.edits!.delete(state);
  }
}
