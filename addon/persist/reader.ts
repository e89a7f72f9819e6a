// Answers reads from storage: the first of each at once, and any other when the server cannot be reached.
import { abortable } from '../core/adapters/abortable.ts';
import { AbortError, type AdapterError, NetworkError, TimeoutError } from '../core/adapters/errors.ts';
import { dirtyField } from '../core/cache/changes.ts';
import { relatedTo } from '../core/cache/sides.ts';
import { peekKnown } from '../core/reads/aliases.ts';
import type { Interceptor, Question, Ways } from '../core/reads/intercept.ts';
import { inBackground } from '../core/reads/read.ts';
import { contextOf } from '../core/requests/context.ts';
import type { Answer } from '../core/requests/operation.ts';
import { singularEntry } from '../core/requests/singular.ts';
import { host } from '../core/support/host.ts';
import { noop, sameOrder } from '../core/support/values.ts';
import { stableKey } from '../stored/answers.ts';
import { keepAnswer } from './keep-answer.ts';
import { isOnlyStored, provenances, STORED } from './provenance.ts';
import type { Session } from './session.ts';
import { findAnswer, takeAnswer } from './stored-answer.ts';

/** How long a read waits for storage alone, before it asks the server too. */
const HEAD_START = 1000;

/** An adapter that calls `fetch` itself rejects with the `TypeError` of its browser. */
export const isUnreachable = (error: unknown): boolean =>
  error instanceof NetworkError ||
  error instanceof TimeoutError ||
  [502, 503, 504].includes((error as AdapterError | undefined)?.status as number) ||
  (error instanceof TypeError && /failed to fetch|fetch failed|^networkerror|^load failed/i.test(error.message));

/** Whether the page has the one record that a read asks for, and not only from storage. */
function isInCache({ type, id, singular }: Question): boolean {
  const state = id ? peekKnown(type, id) : singular && singularEntry(type, singular.segments)?.state;
  return !!state && !isOnlyStored(state);
}

/** The answer behind a stored one is not what the relationship's readers were waiting for, so they must hear of it. */
function followLink({ links }: Question, behind: Promise<unknown>): void {
  if (!links) return;
  const { state, field } = links;
  const before = relatedTo(state, field, true);
  behind.then(() => {
    if (!sameOrder(before, relatedTo(state, field, true))) state.type.cache.batch(() => dirtyField(state, field));
  }, noop);
}

export class Reader implements Interceptor {
  /** The keys of the reads that this page has made. */
  readonly #made = new Set<string>();
  /** How many reads have waited out their head start, and still wait. */
  #overdue = 0;

  constructor(
    private readonly session: Session,
    private readonly isInstant: boolean,
  ) {}

  answer<T>(question: Question, ways: Ways<T>): Promise<T> | undefined {
    const key = !question.reload && this.#keyOf(question);
    if (!key) return undefined;
    const context = contextOf(question.type.cache);
    const { clearedAt } = context;
    // A list cannot take a later page in place of a stored one.
    const isFirst = this.isInstant && !this.#made.has(key) && !question.isPage && !isInCache(question);
    const answering = isFirst
      ? this.#storageFirst(question, key, ways, () => context.clearedAt !== clearedAt)
      : this.#serverFirst(question, key, ways);
    return context.whileAlive(answering);
  }

  watch(question: Question, answering: Promise<Answer>): void {
    const key = this.#keyOf(question);
    if (key) this.#made.add(key);
    keepAnswer(this.session, question, key, answering);
  }

  clearing(): void {
    this.session.emptying();
  }

  #keyOf(question: Question): string | undefined {
    const { omissions } = this.session.codec;
    const { type, links, isRaw } = question;
    return isRaw || omissions.hasType(type) || (links && omissions.hasField(links.field))
      ? undefined
      : stableKey(question);
  }

  #find(question: Question, key: string): Promise<Answer | undefined> {
    const { session } = this;
    return session.load(
      (transaction) => findAnswer(session, transaction, question, key),
      (found) => (found && !question.signal?.aborted ? takeAnswer(session, question, found) : undefined),
    );
  }

  async #serverFirst<T>(question: Question, key: string, ways: Ways<T>, asking = ways.ask()): Promise<T> {
    try {
      return await asking;
    } catch (error) {
      if (!isUnreachable(error)) throw error;
      const finding = this.session.writer.flush().then(() => this.#find(question, key));
      host.wait?.(finding);
      const answer = await abortable(finding, question.signal);
      if (!answer) throw error;
      return ways.take(answer);
    }
  }

  async #storageFirst<T>(question: Question, key: string, ways: Ways<T>, isCleared: () => boolean): Promise<T> {
    const finding = this.#find(question, key);
    const waiting = this.#headStart(finding);
    host.wait?.(waiting);
    const answer = await abortable(waiting, question.signal);
    if (isCleared()) {
      if (question.requestType !== 'findAll') throw new AbortError();
      return ways.take({ states: [], stamp: STORED });
    }
    // No record cannot be updated in place.
    if (!answer || (question.requestType === 'queryRecord' && !answer.states.length)) {
      // Storage that is late may still have put records in the cache, which must not pass for the answer.
      return this.#serverFirst(question, key, ways, answer === null ? ways.request?.() : undefined);
    }
    const behind = (ways.request ?? ways.ask)();
    inBackground(`a stored '${question.type.name}' answer`, behind);
    followLink(question, behind);
    const out = provenances.of(this.session.cache).behind.add(behind);
    void behind.catch(noop).then(() => out.delete(behind));
    return ways.take(answer, behind);
  }

  /** Gives `null` if storage is too slow. */
  #headStart(finding: Promise<Answer | undefined>): Promise<Answer | undefined | null> {
    if (this.#overdue) return Promise.resolve(null);
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        this.#overdue++;
        void finding.then(() => this.#overdue--);
        resolve(null);
      }, HEAD_START);
      void finding.then(resolve).then(() => clearTimeout(timer));
    });
  }
}
