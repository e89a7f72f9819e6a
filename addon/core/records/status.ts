// A record's flags are worked out together, as the bits of one number, so that it is cheap to tell which have changed.
import { hasChangedRelationships, hasDirtyAttributes } from '../cache/edits.ts';
import type { RecordState } from '../cache/record-state.ts';
import { isPreloaded } from '../reads/preload.ts';
import { isReloading } from '../reads/reload.ts';
import { isInvalidError, recordErrors } from '../requests/record-errors.ts';
import { savesOf } from '../writes/queue.ts';

/** In the order of their bits. */
export const FLAGS = {
  isLoaded: 1,
  isEmpty: 2,
  isNew: 4,
  isDeleted: 8,
  isSaving: 16,
  isReloading: 32,
  isError: 64,
  isValid: 128,
  hasDirtyAttributes: 256,
  hasChanges: 512,
  isLoading: 1024,
  isDestroying: 2048,
} as const;

export type DirtyType = 'created' | 'updated' | 'deleted' | '';

function requestFlags(state: RecordState): number {
  const errors = recordErrors.peek(state);
  let status = errors?.size ? 0 : FLAGS.isValid;
  if (errors?.adapterError && !isInvalidError(errors.adapterError)) status |= FLAGS.isError;
  if (savesOf(state).length) status |= FLAGS.isSaving;
  if (isReloading(state)) status |= FLAGS.isReloading;
  if (isPreloaded(state)) status |= FLAGS.isLoading;
  return status;
}

/** All but `hasChanges`, which may have to look through a long list. */
export function quickStatusOf(state: RecordState): number {
  let status = state.attachments ? requestFlags(state) : FLAGS.isValid;
  if (state.isDeleted) status |= FLAGS.isDeleted;
  if (state.phase === 'gone') {
    // A deleted record keeps its attributes, so a page that still shows it must not fall back to a spinner.
    if (state.isDeleted) status |= FLAGS.isLoaded;
    if (!state.isDeleted || !state.stamp) status |= FLAGS.isEmpty;
    return status | FLAGS.isDestroying;
  }
  if (state.phase === 'named') return status | FLAGS.isLoading;
  if (state.isNew) status |= FLAGS.isNew;
  if (hasDirtyAttributes(state)) status |= FLAGS.hasDirtyAttributes;
  return status | FLAGS.isLoaded;
}

export function statusOf(state: RecordState): number {
  const status = quickStatusOf(state);
  return status & FLAGS.hasDirtyAttributes || hasChangedRelationships(state) ? status | FLAGS.hasChanges : status;
}

export function dirtyTypeOf(status: number): DirtyType {
  if (status & FLAGS.isDestroying) return '';
  if (status & FLAGS.isDeleted) return 'deleted';
  if (status & FLAGS.isNew) return 'created';
  return status & (FLAGS.isSaving | FLAGS.hasDirtyAttributes) || !(status & FLAGS.isValid) ? 'updated' : '';
}

/** The last part of the state's name. */
export function stepOf(status: number): string {
  if (status & FLAGS.isDestroying) return status & FLAGS.isDeleted ? 'deleted.saved' : 'empty';
  if (!dirtyTypeOf(status)) return 'loaded.saved';
  if (status & FLAGS.isSaving) return 'inFlight';
  return status & FLAGS.isValid ? 'uncommitted' : 'invalid';
}

export function stateNameOf(status: number): string {
  const dirtyType = dirtyTypeOf(status);
  if (!dirtyType) return `root.${stepOf(status)}`;
  return `root.${dirtyType === 'deleted' ? '' : 'loaded.'}${dirtyType}.${stepOf(status)}`;
}
