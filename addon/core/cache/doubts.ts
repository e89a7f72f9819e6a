// A write that got no answer may have happened. Until a payload says, the server's values of its fields are in doubt.
import type { Resource } from '../schema/documents.ts';
import { Attachment } from '../support/attachment.ts';
import type { RecordState } from './record-state.ts';
import type { Stamp } from './timeline.ts';

/** Stands for the record's deletion, among the names of its fields. */
export const DELETION = '';

/** By field name, on the store's states: the age after which a payload can end the doubt. */
export const doubts = new Attachment<RecordState, Map<string, number>>(() => new Map());

export const isInDoubt = (state: RecordState, name: string): boolean => !!doubts.peek(state.source ?? state)?.has(name);

export function doubt(state: RecordState, name: string): void {
  doubts.of(state).set(name, state.type.cache.timeline.stamp().age);
}

/** A payload has given a record the fields of `resource`. Returns whether that has ended any doubt. */
export function endDoubts(state: RecordState, { attributes, relationships }: Resource, stamp: Stamp): boolean {
  const known = doubts.peek(state);
  const isGiven = (name: string) => attributes?.[name] !== undefined || relationships?.[name]?.data !== undefined;
  const ended = [...(known ?? [])].filter(([name, age]) => age < (stamp.since ?? stamp.age) && isGiven(name));
  for (const [name] of ended) known!.delete(name);
  return ended.length > 0;
}
