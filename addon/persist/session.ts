// One page's use of one database. Drafts and the outbox build on it; apps see only `Storage`.
import type { Cache } from '../core/cache/cache.ts';
import type { Change } from '../core/cache/change.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { interceptors } from '../core/reads/intercept.ts';
import { contextOf } from '../core/requests/context.ts';
import { Attachment } from '../core/support/attachment.ts';
import { Problem } from '../core/support/problem.ts';
import { dirty, type Signal, track } from '../core/support/tracking.ts';
import { noop } from '../core/support/values.ts';
import { saveInterceptors } from '../core/writes/intercept.ts';
import { Codec } from '../stored/codec.ts';
import type { Name } from '../stored/form.ts';
import { Omissions } from '../stored/omissions.ts';
import type { Channel, Transaction } from './backend.ts';
import { Database, isFull, removed, signedOut, type Work } from './database.ts';
import { dropExpired } from './eviction.ts';
import { type Header, outdated, updateHeader } from './header.ts';
import { load, restoreRows } from './load.ts';
import type { Settings } from './options.ts';
import { provenances } from './provenance.ts';
import { readFirst } from './read-first.ts';
import { Reader } from './reader.ts';
import { RecordRows } from './record-rows.ts';
import { finishRemovals } from './removals.ts';
import { Damage, SERVER, under } from './rows.ts';
import { Follower, type Notice } from './tabs.ts';
import { Writer } from './writer.ts';

const DAY = 86_400_000;

export interface SessionListener {
  /** The database has opened, perhaps long after `ready`, or for a second time. */
  opened?(): void;
  /** It is about to stop. This is the last moment to `commit`. */
  stopping?(reason: Error): void;
  /** Another tab has posted this. */
  heard?(topic: string, data: unknown): void;
}

/** Each store's latest. */
export const sessions = new Attachment<Cache, Session | undefined>(() => undefined);

export class Session {
  readonly codec: Codec;
  readonly database: Database;
  readonly writer = new Writer(this);
  readonly follower = new Follower(this);
  readonly listeners: SessionListener[] = [];
  /** Each tells whether a change names a record, which is then no ghost. */
  readonly keepers: ((state: RecordState) => boolean)[] = [];
  /** By a draft's copy: the change of it that an entry of the outbox holds, and that its stored draft leaves out. */
  readonly entrusted = new WeakMap<RecordState, Change>();
  /** What `ready` waits for. */
  readonly preparations: Promise<unknown>[] = [];
  /** Whether what the server says is stored and restored. */
  isCaching = true;
  isStopped = false;
  /** Once it has stopped: resolves when its last write has ended. */
  ended: Promise<void> | undefined;

  readonly #reader: Reader;
  #channel: Channel | undefined;
  #error: Error | null = null;
  /** A fault that no later success mends. */
  #lasting: Error | undefined;
  #signal: Signal | undefined;
  #sweeping: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly cache: Cache,
    readonly settings: Settings,
  ) {
    const { backend, name } = settings;
    this.codec = new Codec(new Omissions(cache, settings.omit));
    this.database = new Database(backend, name, settings, this);
    this.#reader = new Reader(this, settings.instant);

    const previous = sessions.peek(cache);
    previous?.stop(new Problem('persist() has been called again'));
    sessions.set(cache, this);
    // It stays for as long as the restored values do.
    saveInterceptors.of(cache).prepare = readFirst;
    provenances.of(cache).next = this.writer;
    interceptors.of(cache).push(this.#reader);
    // Such as the user whose id is in `name`. What an earlier session has left may be another user's.
    for (const type of previous ? [] : cache.types.values())
      for (const state of type.loaded.values()) if (state.stamp?.age) this.writer.note(state, { stamp: state.stamp });

    try {
      this.#channel = backend.channel?.(name, (message) => this.#hear(...(JSON.parse(message) as [string, never])));
    } catch {
      // A page that may have no channel may have no database either, which `error` will tell.
    }
    this.preparations.push(this.database.read(async () => {}).catch((error: unknown) => this.failed(error)));
  }

  get error(): Error | null {
    this.#signal = track(this.#signal);
    return this.#error;
  }

  get expiredBefore(): number {
    return Date.now() - this.settings.maxAge;
  }

  /** A row that the server only repeats is written again if it is older than this. */
  get renewBefore(): number {
    return Date.now() - Math.min(this.settings.maxAge / 10, DAY);
  }

  /** Runs a transaction that only reads. */
  read<T>(work: Work<T>): Promise<T> {
    return this.isStopped ? Promise.reject(this.#error!) : this.database.transact(work, {});
  }

  /** Runs a durable transaction, which also stores what writes have settled so far, and what is known of `records`. */
  commit<T>(work: Work<T>, records?: RecordState[]): Promise<T> {
    return this.isStopped ? Promise.reject(this.#error!) : this.writer.commit(work, records);
  }

  /** Reads what the server said, and has `take` put it in the cache. It gives nothing if storage has failed or stopped. */
  async load<Rows, T>(find: Work<Rows>, take: (rows: Rows) => T): Promise<T | undefined> {
    const { timeline } = this.cache;
    // As for a request, so that a record which is deleted meanwhile does not come back.
    const held = timeline.begin();
    try {
      await this.writer.catchUp();
      const rows = this.isCaching && !this.isStopped && ([await this.database.read(find)] as const);
      return rows && !this.isStopped ? take(rows[0]) : undefined;
    } catch (error) {
      this.failed(error);
      return undefined;
    } finally {
      timeline.end(held);
    }
  }

  /** Puts those of the named records that are stored in the cache, however old they are. */
  restore(names: Name[]): Promise<void> {
    return this.load(
      (transaction) => load(this.cache, new RecordRows(transaction), names, { since: 0 }),
      (rows) => restoreRows(this.cache, rows, this.codec),
    );
  }

  /** Tells the other tabs. `data` is JSON. */
  post(topic: string, data?: unknown): void {
    this.#channel?.post(JSON.stringify([topic, data]));
  }

  async opening(transaction: Transaction): Promise<void> {
    try {
      await finishRemovals(this.cache, transaction);
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      this.failed(error);
    }
  }

  opened({ swept, version }: Header): void {
    if (this.isStopped) return;
    this.succeeded();
    this.post('version', version);
    for (const listener of this.listeners) listener.opened?.();
    if (this.#sweeping || Math.abs(Date.now() - swept) < Math.min(this.settings.maxAge, DAY)) return;
    // Once the page has started.
    this.#sweeping = setTimeout(() => void this.#sweep().catch(noop), 2000);
  }

  succeeded(): void {
    this.#show(this.#lasting ?? null);
  }

  /** Shows a fault until the page ends. */
  report(error: Error): void {
    this.#show((this.#lasting ??= error));
  }

  /** Returns whether it has given up what the server said, so that a change may be tried again without. */
  failed(cause: unknown): boolean {
    if (cause instanceof Damage && cause.isServerData) {
      this.report(cause);
      this.isCaching = false;
      const drop: Work<void> = async (transaction) => transaction.deleteRange(...under(SERVER));
      this.database.transact(drop, { isWrite: true }).catch(noop);
      return true;
    }
    const why = isFull(cause) ? 'The storage is full' : `The storage cannot be used: ${cause}`.replace(/\.$/, '');
    this.#show(cause instanceof Problem ? cause : Object.assign(new Problem(why), { cause }));
    return false;
  }

  /** `unloadAll()` is about to empty the store. Unless that is being destroyed, the user is signing out. */
  emptying(): void {
    if (contextOf(this.cache).isDestroyed) return this.stop();
    const time = Date.now();
    this.post('signOut', time);
    this.stop(signedOut(), (transaction) => updateHeader(transaction, { signedOut: time }));
  }

  /** Writes what is waiting, runs `last`, and closes. */
  stop(reason: Error = new Problem('The storage is closed'), last?: Work<void>): void {
    if (this.isStopped) return;
    for (const listener of this.listeners.splice(0)) listener.stopping?.(reason);
    this.#show(reason);
    this.isStopped = true;
    clearTimeout(this.#sweeping);
    provenances.of(this.cache).next = undefined;
    const all = interceptors.of(this.cache);
    all.splice(all.indexOf(this.#reader), 1);
    this.writer.exportAll();
    this.ended = (async () => {
      await this.writer.flush();
      if (last) await this.writer.commit(last).catch(noop);
      this.database.close();
      this.#channel?.close();
      this.#channel = undefined;
    })();
  }

  #show(error: Error | null): void {
    if (this.isStopped || error?.message === this.#error?.message) return;
    this.#error = error;
    dirty(this.#signal);
  }

  #hear(topic: string, data: never): void {
    if (this.isStopped) return;
    // A page may sign out and persist again at once, and then hears its own word.
    const isLater = data > this.database.startedAt;
    if (topic === 'records') this.follower.hear(data as Notice[]);
    else if (topic === 'signOut' && isLater) this.stop(signedOut());
    else if (topic === 'version' && data > this.settings.version) this.stop(outdated(data));
    else if (topic === 'clear' && isLater) {
      this.database.close();
      this.stop(removed());
    } else for (const listener of this.listeners) listener.heard?.(topic, data);
  }

  async #sweep(): Promise<void> {
    await dropExpired(this.database, this.expiredBefore);
    await this.database.transact((transaction) => updateHeader(transaction, { swept: Date.now() }), { isWrite: true });
  }
}
