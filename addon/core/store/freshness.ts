import type { Stamp } from '../cache/timeline.ts';
import type { RecordType } from '../records/record-type.ts';
import { adapterOf, type Answer } from './answers.ts';
import type { QueryOptions } from './options.ts';
import type { Read } from './reads.ts';

/** Whether the adapter's `staleAfter` still covers data of this age. */
export const isFresh = (type: RecordType, stamp: Stamp | undefined, staleBefore: number): boolean =>
  !!stamp && stamp.age > staleBefore && Date.now() - stamp.time < adapterOf(type).staleAfter!;

export function recall(type: RecordType, key: string): Answer | undefined {
  const answer = type.remembered.get(key);
  return isFresh(type, answer?.stamp, type.listsStaleBefore) ? answer : undefined;
}

/** Runs a read, and keeps its answer for as long as `staleAfter` allows. */
export async function runRemembered(
  type: RecordType,
  key: string,
  { signal }: QueryOptions,
  fetch: (read: Read) => Promise<Answer>,
): Promise<Answer> {
  const answer = await type.cache.reads.run(key, signal, fetch);
  const { remembered } = type;
  if (isFresh(type, answer.stamp, type.listsStaleBefore) && (remembered.get(key)?.stamp.age ?? 0) <= answer.stamp.age) {
    remembered.delete(key);
    remembered.set(key, answer);
    for (const oldKey of remembered.keys()) {
      if (recall(type, oldKey)) break;
      remembered.delete(oldKey);
    }
  }
  return answer;
}

/** Makes a type's lists stale and, if `records`, its records too. */
export function invalidate(type: RecordType, records?: boolean): void {
  const { timeline, reads, catalog } = type.cache;
  const { age } = timeline.stamp();
  // A list of a parent class may hold records of this one.
  for (const other of catalog.types) {
    if (!type.isA(other)) continue;
    other.listsStaleBefore = age;
    other.remembered.clear();
  }
  if (records) type.staleBefore = age;
  reads.close();
}
