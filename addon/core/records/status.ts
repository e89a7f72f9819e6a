import { Attribute } from './attribute.ts';
import { type RecordState } from './record-state.ts';

/** The record's flags, in the order of their bits in `statusOf`. */
export const FLAGS = [
  'isLoaded',
  'isEmpty',
  'isNew',
  'isDeleted',
  'isSaving',
  'isReloading',
  'isError',
  'isValid',
  'hasDirtyAttributes',
] as const;

export const IS_LOADED = 1;

export const isInvalidError = (error: unknown): boolean => (error as { code?: string })?.code === 'InvalidError';

export function hasDirtyAttributes(state: RecordState): boolean {
  if (!state.isLoaded) return false;
  if (state.isNew || state.isDeleted) return true;
  if (state.edits) {
    for (const [field, value] of state.edits) {
      if (field instanceof Attribute && !field.isSaved(state, value)) return true;
    }
  }
  return false;
}

export function statusOf(state: RecordState): number {
  const { extras, phase } = state;
  return (
    (phase === 'gone' ? 2 : 1) |
    (+state.isNew << 2) |
    (+state.isDeleted << 3) |
    (+!!extras?.saves?.length << 4) |
    (+!!extras?.reloads << 5) |
    (+(!!extras?.error && !isInvalidError(extras.error)) << 6) |
    (+!extras?.errors?.items.length << 7) |
    (+hasDirtyAttributes(state) << 8)
  );
}

export function dirtyTypeOf(state: RecordState): 'created' | 'updated' | 'deleted' | '' {
  if (!state.isLoaded) return '';
  if (state.isDeleted) return 'deleted';
  if (state.isNew) return 'created';
  const { saves, errors } = state.extras ?? {};
  return saves?.length || errors?.items.length || hasDirtyAttributes(state) ? 'updated' : '';
}

export function stateNameOf(state: RecordState): string {
  const dirtyType = dirtyTypeOf(state);
  if (!dirtyType) return `root.${state.isLoaded ? 'loaded.saved' : state.isDeleted ? 'deleted.saved' : 'empty'}`;
  const { saves, errors } = state.extras ?? {};
  const step = saves?.length ? 'inFlight' : errors?.items.length ? 'invalid' : 'uncommitted';
  return `root.${state.isDeleted ? '' : 'loaded.'}${dirtyType}.${step}`;
}
