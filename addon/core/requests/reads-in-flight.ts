// Equal reads share a request. Those of one turn share their adapter's call too. A later one must first prove that it
// would send the same: by what `ajax` is about to fetch or, if the adapter does not use that, by the adapter's settings.
import type { Adapter } from '../adapters/adapter.ts';
import type { AjaxAdapter } from '../adapters/ajax-adapter.ts';
import type { Reply, Request, StartSend } from '../adapters/request.ts';
import type { Stamp, Timeline } from '../cache/timeline.ts';
import type { QueryOptions } from '../schema/options.ts';
import { host } from '../support/host.ts';
import type { Answer } from './operation.ts';
import { readKey } from './read-key.ts';
import { SharedRun } from './shared-run.ts';

export interface ReadOptions extends Pick<QueryOptions, 'signal' | 'reload'> {
  /** Equal for reads that ask the same thing. */
  key: string;
  adapter: Adapter;
}

/** One call of an adapter, as the function that makes it sees it. */
export interface Read {
  /** How old its answer is. That is known only once the answer has come. */
  stamp: Stamp;
  /** Aborts when nobody wants the answer any more. */
  signal: AbortSignal;
  send: NonNullable<Request['send']>;
}

interface RunningRead extends Read {
  key: string;
  run: SharedRun<Answer>;
  isReload: boolean;
  /** The stamps that the timeline must keep ages for, until this ends. The first is its own. */
  held: Stamp[];
  sendCount: number;
  hasSucceeded: boolean;
  settings?: string;
}

interface RunningSend {
  run: SharedRun<Reply>;
  began: Stamp;
  /** When its last attempt left. */
  stamp: Stamp;
}

function settingsOf(adapter: Adapter): string | undefined {
  const { headers, host, namespace } = adapter as Partial<AjaxAdapter>;
  return readKey([headers, host, namespace]);
}

const isOpen = <T extends { run: { signal: AbortSignal } }>(shared: T | undefined): shared is T =>
  !!shared && !shared.run.signal.aborted;

/** The reads in flight. */
export class Reads {
  readonly #all = new Set<RunningRead>();
  /** By key: those that have yet to call their adapter, and those that have. */
  readonly #starting = new Map<string, RunningRead>();
  readonly #started = new Map<string, RunningRead>();
  readonly #sends = new Map<string, RunningSend>();

  constructor(private readonly timeline: Timeline) {}

  share(options: ReadOptions, fetch: (read: Read) => Promise<Answer>): Promise<Answer> {
    const starting = this.#starting.get(options.key);
    const read = isOpen(starting) ? starting : this.#begin(options, fetch);
    read.isReload ||= !!options.reload;
    return read.run.join(options.signal);
  }

  /** Something has changed since the reads in flight began, so no new one may join them. */
  close(): void {
    if (!this.#all.size && !this.#sends.size) return;
    this.#starting.clear();
    this.#started.clear();
    this.#sends.clear();
  }

  cancel(): void {
    for (const read of this.#all) read.run.cancel();
  }

  #begin({ key, adapter }: ReadOptions, fetch: (read: Read) => Promise<Answer>): RunningRead {
    const stamp = this.timeline.begin();
    // A turn later, so that no hook runs inside a render that asked for data.
    const run = new SharedRun(() => Promise.resolve().then(() => this.#start(read, adapter, fetch)));
    const read: RunningRead = {
      key,
      run,
      stamp,
      signal: run.signal,
      send: (signature, start) => this.#send(read, signature, start),
      isReload: false,
      held: [stamp],
      sendCount: 0,
      hasSucceeded: false,
    };
    const end = () => {
      this.#all.delete(read);
      if (this.#started.get(key) === read) this.#started.delete(key);
      for (const held of read.held) this.timeline.end(held);
    };
    const ended = run.result.then(end, end);
    host.wait?.(ended);
    this.#all.add(read);
    this.#starting.set(key, read);
    return read;
  }

  #start(read: RunningRead, adapter: Adapter, fetch: (read: Read) => Promise<Answer>): Promise<Answer> {
    const { key, signal } = read;
    const isJoinable = this.#starting.get(key) === read;
    if (isJoinable) this.#starting.delete(key);
    signal.throwIfAborted();

    const earlier = this.#started.get(key);
    if (isOpen(earlier) && !read.isReload && !earlier.sendCount && earlier.settings === settingsOf(adapter)) {
      return earlier.run.join(signal);
    }
    if (isJoinable) this.#started.set(key, read);
    const answering = fetch(read);
    try {
      if (!read.sendCount) read.settings = settingsOf(adapter);
    } catch {
      // A getter that throws is for the request itself to report.
    }
    return answering;
  }

  async #send(read: RunningRead, signature: string | undefined, start: StartSend): Promise<Reply> {
    const key = `${read.key} ${signature}`;
    const earlier = this.#sends.get(key);
    const isRepeat = read.sendCount++ > 0;
    let send: RunningSend;
    if (isOpen(earlier) && !read.isReload && !isRepeat && this.#all.has(read)) {
      send = earlier;
      read.held.push(this.timeline.begin(send.began));
    } else {
      send = this.#beginSend(read, start, isRepeat);
      if (signature && this.#started.get(read.key) === read) this.#offer(key, send);
    }

    const reply = await send.run.join(read.signal);
    // An attempt that failed brought no data, so the answer is as old as the oldest that did.
    if (!read.hasSucceeded || send.stamp.age < read.stamp.age) read.stamp = send.stamp;
    read.hasSucceeded ||= reply.status < 400;
    return reply;
  }

  #beginSend(read: RunningRead, start: StartSend, isRepeat: boolean): RunningSend {
    const restart = () => {
      send.stamp = this.timeline.stamp();
    };
    const send: RunningSend = {
      began: read.held[0]!,
      stamp: isRepeat ? this.timeline.stamp() : read.stamp,
      run: new SharedRun((signal) => start(signal, restart)),
    };
    return send;
  }

  #offer(key: string, send: RunningSend): void {
    const withdraw = () => this.#sends.get(key) === send && this.#sends.delete(key);
    this.#sends.set(key, send);
    send.run.result.then(withdraw, withdraw);
  }
}
