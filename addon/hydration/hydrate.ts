import type { Cache } from '../core/cache/cache.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import { peekKnown, recognize } from '../core/reads/aliases.ts';
import { isValidList } from '../core/reads/freshness.ts';
import { type Interceptor, interceptors, watched } from '../core/reads/intercept.ts';
import { rememberSingular } from '../core/requests/singular.ts';
import { Problem } from '../core/support/problem.ts';
import { kindOf } from '../core/support/values.ts';
import { answerFrom, importAnswer, stableKey } from '../stored/answers.ts';
import { type AnyStore, checkedCacheOf } from '../stored/check-store.ts';
import { Codec } from '../stored/codec.ts';
import { expect, FORMAT, peekNamed, RESTORED_AGE, type StoredAnswer } from '../stored/form.ts';
import { importRecord, isName } from '../stored/import-record.ts';
import { Omissions } from '../stored/omissions.ts';
import { restore } from '../stored/restore.ts';
import type { Page } from './page.ts';

/** By key, each with how often it may still be given. */
type Answers = Map<string, { count: number; answer: StoredAnswer }>;

/** Checks the whole text before any of it is used. */
function parse(cache: Cache, text: string) {
  try {
    if (typeof text !== 'string') throw new TypeError(`it takes text, not ${kindOf(text)}`);
    const page = JSON.parse(text) as Page;
    if (page?.larder > FORMAT) throw new TypeError(`a newer Larder wrote the text, in format ${page.larder}`);
    expect(page?.larder === FORMAT && Number.isFinite(page.time), 'The text');
    for (const { type, record } of [...page.aliases, ...page.singulars])
      expect(isName({ type, id: null }) && isName(record), 'A name');
    const codec = new Codec(new Omissions(cache));
    const records = page.records.flatMap((record) => importRecord(cache, record, codec) ?? []);
    const answers: Answers = new Map(page.reads.map((read) => [read.key, { ...read, answer: importAnswer(read) }]));
    return { ...page, records, answers };
  } catch (cause) {
    // What JSON.parse says may quote the data.
    const why = cause instanceof SyntaxError ? 'the text is not whole JSON' : (cause as Error).message;
    throw Object.assign(new Problem(`hydrate() changed nothing: ${why}`), { cause });
  }
}

function answering(cache: Cache, answers: Answers, stamp: Stamp): Interceptor {
  return {
    answer(question, ways) {
      const recorded = answers.size && answers.get(stableKey(question)!);
      if (!recorded) return undefined;
      if (--recorded.count <= 0) answers.delete(stableKey(question)!);
      const answer = isValidList(question.type, stamp) && answerFrom(cache, recorded.answer, stamp);
      // Storage hears of it as of any answer.
      return answer ? watched(question, Promise.resolve(answer)).then(ways.take) : undefined;
    },
    clearing: () => answers.clear(),
  };
}

/** Puts what `dehydrate` gave in the store, and answers each of its reads once with no request. */
export function hydrate(store: AnyStore, text: string): void {
  const cache = checkedCacheOf(store, 'hydrate');
  const { time, records, answers, aliases, singulars } = parse(cache, text);
  const stamp = { age: RESTORED_AGE, time: Math.min(time, Date.now()) };

  interceptors.of(cache).unshift(answering(cache, answers, stamp));
  cache.batch(() => {
    restore(cache, records, stamp);
    for (const { type: name, id, record } of aliases) {
      const [type, state] = [cache.find(name), peekNamed(cache, record)];
      if (type && state && !peekKnown(type, id)) recognize(type, id, state);
    }
    for (const { type: name, segments, record } of singulars) {
      const [type, state] = [cache.find(name), peekNamed(cache, record)];
      if (type && state) rememberSingular(type, segments, state, stamp);
    }
  });
}
