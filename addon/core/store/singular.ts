// A singular resource is remembered by the segments of the path that it is nested under, if any.
import { segmentsOf } from '../adapters/nested-path.ts';
import type { Stamp } from '../cache/timeline.ts';
import { host } from '../host.ts';
import { recordFor } from '../records/materialize.ts';
import type { Model } from '../records/model.ts';
import { RecordState } from '../records/record-state.ts';
import type { RecordType } from '../records/record-type.ts';
import { type Hash, toArray } from '../support/values.ts';
import { adapterOf } from './answers.ts';
import { isFresh } from './freshness.ts';
import type { FindOptions, SaveOptions } from './options.ts';
import { queryRecord } from './query.ts';
import { readKey } from './read-key.ts';

const entryFor = (type: RecordType, segments: Hash | undefined) => type.singulars.get(readKey(segments));

/** The one record that a payload with no id stands for. */
export function idlessOf(type: RecordType, segments: Hash | undefined): RecordState {
  const state = entryFor(type, segments)?.state;
  return state && !state.id ? state : new RecordState(type, null);
}

export function rememberSingular(
  type: RecordType,
  segments: Hash | undefined,
  state: RecordState | undefined,
  stamp: Stamp,
): void {
  const key = readKey(segments);
  const known = type.singulars.get(key);
  if (known && known.stamp.age > stamp.age) return;
  const isSame = [...type.singulars.values()].at(-1)?.state === state;
  type.singulars.delete(key);
  type.singulars.set(key, { state, stamp });
  if (state && segments) state.more.segments = segments;
  if (!isSame && type.singularSignal) host.dirty!(type.singularSignal);
}

export function peekSingular(type: RecordType, options?: SaveOptions): Model | null {
  type.singularSignal = host.track?.(type.singularSignal);
  const entry = options ? entryFor(type, segmentsOf(adapterOf(type), options)) : [...type.singulars.values()].at(-1);
  return entry?.state ? recordFor(entry.state) : null;
}

export async function findSingular(type: RecordType, options: FindOptions = {}): Promise<Model | null> {
  const adapter = adapterOf(type);
  const { state, stamp } = entryFor(type, segmentsOf(adapter, options)) ?? {};
  if (state && !options.reload) {
    const newest = state.stamp!.age > stamp!.age ? state.stamp! : stamp!;
    if (adapter.staleAfter ? isFresh(type, newest, type.staleBefore) : stamp!.age > type.staleBefore)
      return recordFor(state);
  }
  const include = toArray(options.include).join();
  return queryRecord(type, { singular: true, ...(include && { include }) }, { ...options, reload: true });
}
