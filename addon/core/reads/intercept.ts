// Where hydration and storage join in: they may answer a read in the server's place, and hear what the server answers.
import type { Cache } from '../cache/cache.ts';
import type { Answer } from '../requests/operation.ts';
import { Attachment } from '../support/attachment.ts';
import { activity } from './activity.ts';
import type { ReadPlan } from './read.ts';

/** What a read asks. */
export type Question = Omit<ReadPlan, 'ask' | 'write'>;

/** The ways to answer a question. */
export interface Ways<T> {
  /** As if nobody had stepped in: from the cache or from the server. */
  ask(): Promise<T>;
  /** From the server, whatever the cache has. It is `ask`, unless given. */
  request?(): Promise<T>;
  /** With an answer whose records are in the cache already. `behind` is a request that will replace it. */
  take(answer: Answer, behind?: Promise<T>): T;
}

export interface Interceptor {
  /** Gives nothing to leave the question to the next. */
  answer?<T>(question: Question, ways: Ways<T>): Promise<T> | undefined;
  /** A request has begun. */
  watch?(question: Question, answering: Promise<Answer>): void;
  /** `unloadAll()` is about to empty the store. */
  clearing?(): void;
}

export const interceptors = new Attachment<Cache, Interceptor[]>(() => []);

export function intercept<T>(question: Question, ways: Ways<T>): Promise<T> {
  let answering: Promise<T> | undefined;
  for (const interceptor of interceptors.of(question.type.cache)) answering ??= interceptor.answer?.(question, ways);
  answering ??= ways.ask();
  activity.read?.(question, answering);
  return answering;
}

/** For a read whose caller takes the answer as it is. */
export const interceptAnswer = (question: Question, ask: () => Promise<Answer>): Promise<Answer> =>
  intercept(question, { ask, take: (answer, behind) => ({ ...answer, behind }) });

export function watched(question: Question, answering: Promise<Answer>): Promise<Answer> {
  for (const interceptor of interceptors.of(question.type.cache)) interceptor.watch?.(question, answering);
  return answering;
}
