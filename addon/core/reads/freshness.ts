// What an adapter's `staleAfter` may serve again without asking.
import type { RecordObserver } from '../cache/changes.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Stamp } from '../cache/timeline.ts';
import { adapterOf, contextOf } from '../requests/context.ts';
import type { Answer } from '../requests/operation.ts';
import { Attachment } from '../support/attachment.ts';
import { activity } from './activity.ts';
import { read, type ReadPlan } from './read.ts';

class Freshness implements RecordObserver {
  /** By their read's key, oldest first. */
  readonly answers = new Map<string, Answer>();
  /** Records older than this are stale, and lists older than `listsStaleBefore`. */
  staleBefore = 0;
  listsStaleBefore = 0;

  constructor(type: RecordType) {
    type.observers.push(this);
  }

  removed(): void {
    if (this.answers.size) this.answers.clear();
  }
}

const freshness = new Attachment((type: RecordType) => new Freshness(type));

const isWithinLimit = (type: RecordType, { time }: Stamp): boolean => Date.now() - time < adapterOf(type).staleAfter!;

/** Whether nothing has invalidated the type's records since. */
export const isValid = (type: RecordType, { age }: Stamp): boolean => age > (freshness.peek(type)?.staleBefore ?? 0);

export const isFresh = (type: RecordType, stamp: Stamp | undefined): boolean =>
  !!stamp && isValid(type, stamp) && isWithinLimit(type, stamp);

/** The same for its lists, which a write invalidates too. */
export const isValidList = (type: RecordType, { age }: Stamp): boolean => age > freshness.of(type).listsStaleBefore;

const isFreshList = (type: RecordType, { stamp }: Answer): boolean =>
  isWithinLimit(type, stamp) && isValidList(type, stamp);

export function recall(type: RecordType, key: string): Answer | undefined {
  const answer = freshness.peek(type)?.answers.get(key);
  return answer && isFreshList(type, answer) ? answer : undefined;
}

export function forgetAnswer(type: RecordType, key: string): void {
  freshness.peek(type)?.answers.delete(key);
}

/** Runs a read, and keeps its answer for as long as `staleAfter` allows. */
export async function readAndRemember(plan: ReadPlan): Promise<Answer> {
  const { type, key } = plan;
  const answer = await read(plan);
  if (!isFreshList(type, answer)) return answer;
  const { answers } = freshness.of(type);
  if ((answers.get(key)?.stamp.age ?? 0) > answer.stamp.age) return answer;
  answers.delete(key);
  answers.set(key, answer);
  for (const oldKey of answers.keys()) {
    if (recall(type, oldKey)) break;
    answers.delete(oldKey);
  }
  return answer;
}

/** Makes a type's lists stale and, if `records`, its records too. */
export function expire(type: RecordType, records?: boolean): void {
  type = type.source ?? type;
  const { cache } = type;
  const { age } = cache.timeline.stamp();
  // A list of a parent class may hold records of this one.
  for (const other of cache.types.values()) {
    if (!type.isA(other)) continue;
    const lists = freshness.of(other);
    lists.listsStaleBefore = age;
    lists.removed();
  }
  if (records) freshness.of(type).staleBefore = age;
  contextOf(cache).reads.close();
}

/** The same, and has the resources that read them run again. */
export function invalidate(type: RecordType, records?: boolean): void {
  expire(type, records);
  activity.stale?.(type.source ?? type, records);
}
