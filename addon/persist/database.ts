import { Problem } from '../core/support/problem.ts';
import { noop } from '../core/support/values.ts';
import type { Backend, Connection, Transaction, TransactionOptions } from './backend.ts';
import { checkHeader, HEADER, type Header, prepare, type Versioning } from './header.ts';
import { advancing, Hang, unlessHung } from './patience.ts';

/** It waits for nothing but its transaction. It may be run again, so it changes nothing outside that. */
export type Work<T> = (transaction: Transaction) => Promise<T>;

export interface DatabaseOwner {
  /** Runs in the transaction that opens it. */
  opening(transaction: Transaction): Promise<void>;
  /** It has opened, perhaps after a failure. */
  opened(header: Header): void;
  /** This page may not use it any more. */
  stop(reason: Error): void;
}

/** For a transaction that the browser has ended early: how often it is tried, and the milliseconds between. */
const MAX_TRIES = 5;
const PAUSE = 20;

export const signedOut = (): Problem => new Problem('The user has signed out, so the storage is closed');
export const removed = (): Problem => new Problem('The storage has been cleared, or taken over by another page');

export const isFull = (error: unknown): boolean => (error as Error | undefined)?.name === 'QuotaExceededError';

/** One page's use of a backend: it opens again what the browser has closed, and gives up on what hangs. */
export class Database {
  readonly startedAt = Date.now();
  #opening: Promise<Connection> | undefined;
  /** The header as this page first saw it. */
  #first: Header | undefined;
  #urgent: [string, string][] = [];
  #isOpen = false;
  #isBlocked = false;
  #isClosed = false;
  #reads: { works: Work<unknown>[]; results: Promise<unknown[]> } | undefined;

  constructor(
    readonly backend: Backend,
    readonly name: string,
    private readonly versioning: Versioning,
    private readonly owner: DatabaseOwner,
  ) {}

  /** The reads of one turn share a transaction and end together, so that their requests can still be coalesced. */
  async read<T>(work: Work<T>): Promise<T> {
    const works: Work<unknown>[] = [];
    const reads = (this.#reads ??= {
      works,
      results: Promise.resolve().then(() => {
        this.#reads = undefined;
        return this.transact((transaction) => Promise.all(works.map((one) => one(transaction))), {});
      }),
    });
    const index = reads.works.push(work) - 1;
    return (await reads.results)[index] as T;
  }

  async transact<T>(work: Work<T>, options: TransactionOptions, tries = 1): Promise<T> {
    if (this.#isClosed) throw new Problem('The storage is closed');
    if (this.#isBlocked) throw new Hang();
    const opening = (this.#opening ??= this.#open());
    try {
      return await unlessHung(async (advance) =>
        (await opening).transact((transaction) => this.#guard(advancing(transaction, advance), work), options),
      );
    } catch (error) {
      if (error instanceof Hang) this.#isBlocked = !this.#isOpen && opening === this.#opening;
      if (error instanceof Problem || (isFull(error) && this.#isOpen)) throw error;
      if (opening === this.#opening) this.#disconnect();
      // While a page closes, Firefox ends the transactions of its neighbours early.
      const isCutShort = (error as Error | undefined)?.name === 'TransactionInactiveError';
      if (tries >= (isCutShort ? MAX_TRIES : 2)) throw error;
      if (isCutShort) await new Promise((done) => setTimeout(done, PAUSE));
      return this.transact(work, options, tries + 1);
    }
  }

  /** Hands a row to the backend within this task, with no look at the header, and whatever comes of it. */
  putAtOnce(key: string, row: string): void {
    if (!this.#isOpen || this.#urgent.push([key, row]) > 1) return;
    const put: Work<void> = async (transaction) => this.#urgent.splice(0).forEach((one) => transaction.put(...one));
    this.#opening!.then((connection) => connection.transact(put, { isWrite: true })).catch(() => (this.#urgent = []));
  }

  close(): void {
    this.#isClosed = true;
    this.#disconnect();
  }

  #disconnect(): void {
    this.#opening?.then((connection) => connection.close()).catch(noop);
    this.#opening = undefined;
    this.#isOpen = false;
  }

  async #open(): Promise<Connection> {
    let connection: Connection | undefined;
    try {
      connection = await this.backend.open(this.name, () => this.#refuse(removed()));
      if (this.#isClosed) return connection;
      const open: Work<Header> = async (transaction) => {
        const prepared = await prepare(transaction, this.versioning);
        await this.owner.opening(transaction);
        return prepared;
      };
      const header = await connection.transact(open, { isWrite: true });
      this.#first ??= header;
      this.#isOpen = true;
      this.owner.opened(header);
      return connection;
    } catch (error) {
      connection?.close();
      if (error instanceof Problem) this.#refuse(error);
      // One that nobody waits for any more must not be kept.
      if (this.#isBlocked) this.#opening = undefined;
      throw error;
    } finally {
      this.#isBlocked = false;
    }
  }

  #refuse(reason: Error): void {
    this.close();
    this.owner.stop(reason);
  }

  /** A tab that was frozen may not have heard of an upgrade or a sign-out, so each transaction looks for itself. */
  async #guard<T>(transaction: Transaction, work: Work<T>): Promise<T> {
    const [header, result] = await Promise.allSettled([transaction.get([HEADER]), work(transaction)]);
    if (header.status === 'rejected') throw header.reason;
    try {
      const [row] = header.value;
      if (row === undefined) throw removed();
      const at = checkHeader(row, this.versioning).signedOut;
      if (at !== this.#first?.signedOut && at! > this.startedAt) throw signedOut();
    } catch (error) {
      this.#refuse(error as Error);
      throw error;
    }
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  }
}
