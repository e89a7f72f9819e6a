import type { Cache } from '../core/cache/cache.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import { type Interceptor, interceptors, type Question, type Ways } from '../core/reads/intercept.ts';
import type { Answer } from '../core/requests/operation.ts';
import { Attachment } from '../core/support/attachment.ts';
import { entryOf, noop } from '../core/support/values.ts';
import { stableKey } from '../stored/answers.ts';
import { type AnyStore, checkedCacheOf } from '../stored/check-store.ts';

export interface RecordedRead {
  question: Question;
  /** One for each time that it has succeeded. */
  stamps: Stamp[];
  /** The server's last. The cache may have answered in its place. */
  answer?: Answer;
}

class Recorder implements Interceptor {
  readonly reads = new Map<string, RecordedRead>();

  async answer<T>(question: Question, ways: Ways<T>): Promise<T> {
    const stamp = question.type.cache.timeline.stamp();
    const read = this.#readOf(question);
    const result = await ways.ask();
    // A relationship that is hydrated lacks nothing, so it asks again only to reload.
    if (!question.isRelated || question.reload) read?.stamps.push(stamp);
    return result;
  }

  watch(question: Question, answering: Promise<Answer>): void {
    const read = this.#readOf(question);
    if (read) answering.then((answer) => (read.answer = answer), noop);
  }

  #readOf(question: Question): RecordedRead | undefined {
    const key = stableKey(question);
    return key ? entryOf(this.reads, key, () => ({ question, stamps: [] })) : undefined;
  }
}

export const recorders = new Attachment((cache: Cache) => {
  const recorder = new Recorder();
  interceptors.of(cache).push(recorder);
  return recorder;
});

/** Has the store remember its reads from now on, for `dehydrate`. */
export function recordReads(store: AnyStore): void {
  recorders.of(checkedCacheOf(store, 'recordReads'));
}
