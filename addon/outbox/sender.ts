import type { AdapterError } from '../core/adapters/errors.ts';
import { delayFor } from '../core/adapters/transport.ts';
import { host } from '../core/support/host.ts';
import { dirty, type Signal, track } from '../core/support/tracking.ts';
import { noop } from '../core/support/values.ts';
import { limit } from '../save-all/limit.ts';
import { takeOver, takeOverUnresolved } from './claim.ts';
import type { Entry } from './entry.ts';
import { type Network, statusOf } from './network.ts';
import { Sending } from './send-entry.ts';
import type { StoredEntries } from './stored-entries.ts';

/** As many as a browser sends to one host over HTTP/1.1. */
const MAX_REQUESTS = 6;

/** Sends the entries in their order, now or once there is a chance. */
export class Sender {
  #isPaused = false;
  #signal: Signal | undefined;
  #running: Promise<void> | undefined;
  #isWanted = false;
  /** How many tries in a row have left an entry waiting. */
  #tries = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The time before which the server has asked not to be tried. */
  #notBefore = 0;

  constructor(
    private readonly stored: StoredEntries,
    private readonly network: Network,
  ) {}

  get isPaused(): boolean {
    this.#signal = track(this.#signal);
    return this.#isPaused;
  }

  /** Tries now, whatever has happened before. */
  send(): Promise<void> {
    this.#pause(false);
    this.#notBefore = 0;
    return this.wake();
  }

  /** Tries now, unless the user must sign in first, or the server has asked for time. */
  wake(): Promise<void> {
    if (this.#isPaused || Date.now() < this.#notBefore) return this.#running ?? Promise.resolve();
    this.#isWanted = true;
    this.#running ??= this.#run();
    host.wait?.(this.#running);
    return this.#running;
  }

  /** A request has been answered. If that is the sender's own read, to try at once could repeat a failing write for ever. */
  reached(): void {
    if (!this.#running) void this.wake();
  }

  /** Tries again after a while that grows, or as the error's `Retry-After` says. */
  later(error?: unknown): void {
    const headers = (error as AdapterError | undefined)?.headers;
    const delay = Math.min(Math.max(delayFor(this.#tries + 1, headers), 0), 2 ** 31 - 1);
    if (headers?.['retry-after']) this.#notBefore = Math.max(this.#notBefore, Date.now() + delay);
    else if (this.#timer) return;
    this.stop();
    if (this.stored.session.isStopped) return;
    this.#timer = setTimeout(
      () => {
        this.#timer = undefined;
        this.#notBefore = 0;
        void this.wake();
      },
      Math.max(delay, this.#notBefore - Date.now()),
    );
    // What waits is on disk, so a Node program need not stay for it.
    (this.#timer as unknown as { unref?(): void }).unref?.();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #pause(isPaused: boolean): void {
    if (isPaused === this.#isPaused) return;
    this.#isPaused = isPaused;
    dirty(this.#signal);
  }

  async #run(): Promise<void> {
    const { stored } = this;
    try {
      do {
        await (stored.isOutOfDate ? stored.refresh() : stored.caughtUp);
        this.#isWanted = false;
        await takeOverUnresolved(stored);
        await this.#sendAll();
      } while (this.#isWanted && !this.#isPaused && !stored.session.isStopped && Date.now() >= this.#notBefore);
    } finally {
      this.#running = undefined;
    }
    const isAnyLeft =
      stored.isOutOfDate ||
      stored.unresolved.size ||
      stored.display.entries.all.some(({ row, misfit }) => row.claim || (!row.status && !misfit));
    if (isAnyLeft && !this.#isPaused) this.later();
    else this.stop();
    this.#tries = isAnyLeft ? this.#tries + 1 : 0;
  }

  async #sendAll(): Promise<void> {
    const { stored, network } = this;
    const { entries } = stored.display;
    const inTurn = limit(MAX_REQUESTS);
    const sent = new Map<Entry, Promise<boolean>>();
    /** In a row. One endpoint may be down, but if all that were out have failed, so would the rest. */
    let failures = 0;
    const isHalted = () =>
      failures >= MAX_REQUESTS || this.#isPaused || stored.session.isStopped || Date.now() < this.#notBefore;
    const isReady = (entry: Entry) =>
      entries.has(entry) && !entry.row.status && !entry.row.claim && !entry.misfit && !isHalted();

    const ordered = new Set(entries.all.map(({ layer }) => layer));
    /** A later save may have merged into it since the order was made, and need more to go first. */
    const isPremature = ({ key, layer, row }: Entry) =>
      !ordered.has(layer) && [...entries.before(layer.changes, row.groups)].some((other) => other.key < key);

    const sendOne = async (entry: Entry) => {
      try {
        while (entry.unloads) await stored.caughtUp;
        const { layer } = entry;
        if (isPremature(entry)) return void (this.#isWanted = true);
        if (isReady(entry)) await new Sending(stored, network, entry).run();
        // The user has saved it again meanwhile, or the app has unloaded its record.
        this.#isWanted ||= isReady(entry) && (entry.layer !== layer || entry.unloads > 0);
        if (!entries.has(entry)) failures = this.#tries = 0;
      } catch (error) {
        failures += statusOf(error) === 429 ? MAX_REQUESTS : 1;
        if (statusOf(error) === 401) this.#pause(true);
        else this.later(error);
      }
    };
    /** Resolves with whether the entry has left, as have all before it. */
    const sendAfter = async (entry: Entry, earlier: Entry[]) => {
      if (!(await Promise.all(earlier.map((other) => sent.get(other)))).every(Boolean)) return false;
      if (entry.row.claim && entries.has(entry)) await takeOver(stored, entry.key, entry.row).catch(noop);
      if (isReady(entry)) await inTurn(() => sendOne(entry));
      return !entries.has(entry);
    };
    for (const [entry, earlier] of entries.order()) sent.set(entry, sendAfter(entry, earlier));
    await Promise.all(sent.values());
  }
}
