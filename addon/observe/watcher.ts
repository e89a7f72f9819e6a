import { host } from '../core/support/host.ts';
import { Problem } from '../core/support/problem.ts';
import { batch, Signal, trackers } from '../core/support/tracking.ts';
import { entryOf } from '../core/support/values.ts';

/** A listener that changes what it watches, each time, would never come to rest. */
const MAX_CALLS = 100;

const watchersOf = new WeakMap<Signal, Set<Watcher>>();
/** Those that have read state of Ember's own, which has no signal, and so must be asked about. */
const asking = new Set<Watcher>();
const changed = new Set<Watcher>();
let current: Watcher | undefined;
let readCount = 0;
let isFlushing = false;
let isAskingAfterRenders = false;

/** Grows with each change to anything that has ever been tracked. */
export let changeCount = 0;

/** Whether `read` reads any tracked state. Call it inside a watcher's run. */
export function isTracked(read: () => unknown): boolean {
  const before = readCount;
  read();
  return readCount > before;
}

/** Notes what a function reads, and calls `onChange` after each batch that changes any of it. */
export class Watcher {
  readonly #signals = new Set<Signal>();
  /** Whether the state of Ember's own that it read has changed. */
  isOutdated: (() => boolean) | undefined;

  constructor(readonly onChange: () => void) {}

  /** Forgets what the last function read. If this one throws, what it had read by then still counts. */
  run<T>(read: () => T): T {
    const outer = current;
    let outcome!: { value: T } | { error: unknown };
    const attempt = () => {
      try {
        outcome = { value: read() };
      } catch (error) {
        outcome = { error };
      }
    };
    this.stop();
    // Reading may start a request, of which no listener must hear before this has ended.
    batch(() => {
      // eslint-disable-next-line @typescript-eslint/no-this-alias -- the tracker must find it
      current = this;
      if (host.sourcesOf) this.#follow(host.sourcesOf(attempt));
      else attempt();
      current = outer;
      if (this.isOutdated) ask(this);
    });
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  }

  add(signal: Signal): void {
    this.#signals.add(signal);
    entryOf(watchersOf, signal, () => new Set()).add(this);
  }

  /** Passes over what the batch under way has changed so far. */
  ignoreChanges(): void {
    changed.delete(this);
  }

  stop(): void {
    for (const signal of this.#signals) watchersOf.get(signal)!.delete(this);
    this.#signals.clear();
    this.isOutdated = undefined;
    asking.delete(this);
    this.ignoreChanges();
  }

  #follow(sources: object[]): void {
    const revisions = new Map<object, number>();
    for (const source of sources) {
      if (source instanceof Signal) this.add(source);
      else if (host.revisionOf!(source)) revisions.set(source, host.revisionOf!(source));
    }
    if (revisions.size) this.isOutdated = changeDetector(revisions);
  }
}

/** A function of its own, so that what it returns holds nothing else. */
function changeDetector(revisions: Map<object, number>): () => boolean {
  return () => [...revisions].some(([source, revision]) => host.revisionOf!(source) > revision);
}

function ask(watcher: Watcher): void {
  asking.add(watcher);
  if (!isAskingAfterRenders) host.afterRenders!(flush);
  isAskingAfterRenders = true;
}

function flush(): void {
  if (isFlushing || !(changed.size + asking.size)) return;
  isFlushing = true;
  for (const watcher of asking) if (watcher.isOutdated!()) changed.add(watcher);
  const calls = new Map<Watcher, number>();
  // What a listener changes joins this same loop.
  for (const watcher of changed) {
    changed.delete(watcher);
    const count = calls.get(watcher) ?? 0;
    calls.set(watcher, count + 1);
    try {
      if (count >= MAX_CALLS) throw new Problem('An observer keeps changing what it reads');
      watcher.onChange();
    } catch (error) {
      // The change has happened, so whoever made it must not see it fail.
      void Promise.reject(error as Error);
    }
  }
  isFlushing = false;
}

trackers.push({
  isTracking: () => !!current,
  read(signal) {
    readCount++;
    current!.add(signal);
  },
  changed(signal) {
    changeCount++;
    watchersOf.get(signal)?.forEach((watcher) => changed.add(watcher));
  },
  flush,
  discard: () => changed.clear(),
});
