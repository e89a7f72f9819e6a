// A write that got no answer may have happened. Until a payload says, the server's values of its fields are in doubt.
import type { Resource } from '../schema/documents.ts';
import { Attachment } from '../support/attachment.ts';
import { noop } from '../support/values.ts';
import type { RecordState } from './record-state.ts';
import type { Stamp } from './timeline.ts';

interface Doubt {
  /** Only a payload that is newer than this can end it. */
  age: number;
  /** Runs once such a payload has been written. */
  onPayload?(): void;
}

/** Stands for the record's deletion, among the names of its fields. */
export const DELETION = '';

/** By field name, on the store's states. */
export const doubts = new Attachment<RecordState, Map<string, Doubt>>(() => new Map());

export const isInDoubt = (state: RecordState, name: string): boolean => !!doubts.peek(state.source ?? state)?.has(name);

export function doubt(state: RecordState, name: string, onPayload?: () => void): void {
  doubts.of(state).set(name, { age: state.type.cache.timeline.stamp().age, onPayload });
}

/** A payload has given a record the fields of `resource`. Returns what is to run once all of it is written. */
export function endDoubts(state: RecordState, { attributes, relationships }: Resource, stamp: Stamp): (() => void)[] {
  const known = doubts.peek(state);
  const isGiven = (name: string) => attributes?.[name] !== undefined || relationships?.[name]?.data !== undefined;
  const ended = [...(known ?? [])].filter(([name, { age }]) => age < (stamp.since ?? stamp.age) && isGiven(name));
  for (const [name] of ended) known!.delete(name);
  return ended.map(([, { onPayload = noop }]) => onPayload);
}
