import { contextOf } from '../core/requests/context.ts';
import type { Store } from '../core/store/store.ts';
import { host } from '../core/support/host.ts';
import { Problem } from '../core/support/problem.ts';
import { entryOf, kindOf } from '../core/support/values.ts';
import type { Draft } from '../draft/draft.ts';
import { type AnyStore, checkedCacheOf } from '../stored/check-store.ts';
import { clear } from './clear.ts';
import { type PersistOptions, settingsOf } from './options.ts';
import { Session } from './session.ts';
import { openDraft } from './stored-draft.ts';

const sessions = new WeakMap<object, Session>();

/** What lies behind a storage that `caller` was given. */
export function sessionOf(storage: unknown, caller: string): Session {
  const session = sessions.get(storage as object);
  if (!session) throw new Problem(`${caller} takes what persist() returns, not ${kindOf(storage)}`);
  return session;
}

function awaitedInTests<T>(promise: Promise<T>): Promise<T> {
  // A promise of its own, so that a rejection which the app ignores is still reported.
  host.wait?.(promise);
  return promise.then();
}

export class Storage<S extends AnyStore = Store> {
  readonly #session: Session;
  readonly #drafts = new Map<string, Promise<unknown>>();
  #ready: { count: number; promise: Promise<void> } | undefined;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
    sessions.set(this, session);
  }

  /** @internal Keeps Vue from wrapping it. */
  get __v_skip(): boolean {
    return true;
  }

  /** Resolves once the database is open, or has failed, and the outbox's changes show in the store. */
  get ready(): Promise<void> {
    const { preparations } = this.#session;
    const prepared = async () => {
      for (const preparation of preparations) await Promise.allSettled([preparation]);
    };
    if (this.#ready?.count !== preparations.length)
      this.#ready = { count: preparations.length, promise: awaitedInTests(prepared()) };
    return this.#ready.promise;
  }

  /** Why nothing is being stored, else `null`. Tracked. */
  get error(): Error | null {
    return this.#session.error;
  }

  /** Resolves once all that is known so far is on disk, or `error` says why it is not. */
  flush(): Promise<void> {
    const session = this.#session;
    return awaitedInTests(session.ended ?? session.writer.flush());
  }

  /** A draft that is stored as it is edited, and comes back after a reload. A key gives the same one each time. */
  async draft(key: string): Promise<Draft<S>> {
    if (!key || typeof key !== 'string')
      throw new Problem(`storage.draft() takes a key that is text, not ${kindOf(key || undefined)}`);
    const opening = entryOf(this.#drafts, key, () => awaitedInTests(openDraft(this.#session, key, this.ready)));
    return contextOf(this.#session.cache).whileAlive(opening as Promise<Draft<S>>);
  }

  /** Deletes the database, and stops every tab from writing to it. It rejects if the outbox holds anything. */
  clear({ discardUnsent = false }: { discardUnsent?: boolean } = {}): Promise<void> {
    return awaitedInTests(clear(this.#session, discardUnsent));
  }

  /** Writes what is known so far, and stops. */
  close(): void {
    this.#session.stop();
  }
}

/** Keeps what the server tells a store on disk, and answers its reads from there. Call it before the first read. */
export function persist<S extends AnyStore>(store: S, options: PersistOptions): Storage<S> {
  return new Storage(new Session(checkedCacheOf(store, 'persist'), settingsOf(options)));
}
