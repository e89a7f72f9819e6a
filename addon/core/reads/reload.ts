import { AbortError } from '../adapters/errors.ts';
import { recordChanged } from '../cache/changes.ts';
import { type RecordState, stateOf } from '../cache/record-state.ts';
import { recordErrors } from '../requests/record-errors.ts';
import { singularSegments } from '../requests/singular.ts';
import type { FindOptions } from '../schema/options.ts';
import type { Model } from '../schema/public-types.ts';
import { Attachment } from '../support/attachment.ts';
import { Problem } from '../support/problem.ts';
import { fetchRecord } from './find-record.ts';
import { findSingular } from './query.ts';
import { finder } from './read.ts';

const reloads = new Attachment<RecordState, { count: number }>(() => ({ count: 0 }));

export const isReloading = (state: RecordState): boolean => !!reloads.peek(state)?.count;

export function refetch(state: RecordState, options: FindOptions): Promise<unknown> {
  state = state.source ?? state;
  const { type, id } = state;
  if (id) return fetchRecord(type, id, { ...options, reload: true });
  const segments = singularSegments.peek(state);
  const adapterOptions = segments ? { ...segments, ...options.adapterOptions } : options.adapterOptions;
  return findSingular(type, { ...options, adapterOptions, reload: true });
}

export function reload<T extends Model>(record: T, options: FindOptions = {}): Promise<T> {
  const state = stateOf(record);
  const { cache } = state.type;
  return finder(cache, options.signal, async () => {
    const isGone = state.phase === 'gone';
    if (isGone || !(state.stamp || state.id))
      throw new Problem(`Cannot reload ${state}, which is ${isGone ? 'no longer in the store' : 'not saved yet'}`);

    const running = reloads.of(state);
    const count = (step: number) =>
      cache.batch(() => {
        running.count += step;
        recordChanged(stateOf(record));
      });
    count(1);
    try {
      await refetch(state, options);
      recordErrors.peek(stateOf(record))?.recover();
      return record;
    } catch (error) {
      if (!(error instanceof AbortError)) recordErrors.of(stateOf(record)).setAdapterError(error);
      throw error;
    } finally {
      count(-1);
    }
  });
}
