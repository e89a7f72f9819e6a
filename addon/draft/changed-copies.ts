import { hasPendingSave } from '../core/cache/pending-saves.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { dirty, type Signal, track } from '../core/support/tracking.ts';
import { isDeletedInDraft, isOpen } from './copies.ts';

/** Whether the draft has changed a copy. What is unsaved in the store, even the record itself, does not count. */
function isChangedInDraft(copy: RecordState): boolean {
  if (!copy.isLoaded) return false;
  if (!copy.source || isDeletedInDraft(copy)) return true;
  return isOpen(copy) && [...copy.type.fields.values()].some((field) => field.isChanged(copy));
}

/** The copies that a draft has changed, in the order in which it began to. */
export class ChangedCopies {
  readonly states = new Set<RecordState>();
  /** Those that an unfinished save alters. An edit that undoes what it sends is no change until it has ended. */
  readonly saving = new Set<RecordState>();
  #signal: Signal | undefined;

  get watched(): Set<RecordState> {
    this.#signal = track(this.#signal);
    return this.states;
  }

  review(copy: RecordState): void {
    if (hasPendingSave(copy)) this.saving.add(copy);
    else this.saving.delete(copy);
    const isChanged = isChangedInDraft(copy);
    if (isChanged === this.states.has(copy)) return;
    if (isChanged) this.states.add(copy);
    else this.states.delete(copy);
    dirty(this.#signal);
  }
}
