// A singular resource is remembered by the segments of the path that it is nested under, if any.
import { segmentsOf } from '../adapters/nested-path.ts';
import type { RecordObserver } from '../cache/changes.ts';
import { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Stamp } from '../cache/timeline.ts';
import type { SaveOptions } from '../schema/options.ts';
import { Attachment } from '../support/attachment.ts';
import { dirty, type Signal, track } from '../support/tracking.ts';
import type { Hash } from '../support/values.ts';
import { adapterOf } from './context.ts';
import { readKey } from './read-key.ts';

interface SingularEntry {
  state: RecordState | undefined;
  stamp: Stamp;
}

class Singulars implements RecordObserver {
  /** The last found comes last. */
  readonly entries = new Map<string, SingularEntry>();
  signal: Signal | undefined;

  constructor(type: RecordType) {
    type.observers.push(this);
  }

  get last(): SingularEntry | undefined {
    return [...this.entries.values()].at(-1);
  }

  removed(state: RecordState, successor?: RecordState): void {
    for (const entry of this.entries.values()) {
      if (entry.state !== state) continue;
      entry.state = successor;
      dirty(this.signal);
    }
  }
}

export const singulars = new Attachment((type: RecordType) => new Singulars(type));

/** The path segments that a singular resource was found under. */
export const singularSegments = new Attachment<RecordState, Hash>();

export const singularEntry = (type: RecordType, segments: Hash | undefined): SingularEntry | undefined =>
  singulars.peek(type)?.entries.get(readKey(segments));

/** The one record that a payload with no id stands for. */
export function idlessOf(type: RecordType, segments: Hash | undefined): RecordState {
  const state = singularEntry(type, segments)?.state;
  return state && !state.id ? state : new RecordState(type, null);
}

export function rememberSingular(
  type: RecordType,
  segments: Hash | undefined,
  state: RecordState | undefined,
  stamp: Stamp,
): void {
  const known = singulars.of(type);
  const key = readKey(segments);
  if ((known.entries.get(key)?.stamp.age ?? 0) > stamp.age) return;
  const before = known.last?.state;
  known.entries.delete(key);
  known.entries.set(key, { state, stamp });
  if (before !== state) dirty(known.signal);
  if (!state) return;
  if (segments) singularSegments.set(state, segments);
  // A record of a subclass is unloaded under its own type.
  if (!state.type.observers.includes(known)) state.type.observers.push(known);
}

export function peekSingular(type: RecordType, options?: SaveOptions): RecordState | undefined {
  const known = singulars.of(type);
  known.signal = track(known.signal);
  return (options ? singularEntry(type, segmentsOf(adapterOf(type), options)) : known.last)?.state;
}
