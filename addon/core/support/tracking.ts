// The one way in which state is tracked, for any number of frameworks at once.

/** Stands for one piece of tracked state. */
export class Signal {
  /** For the use of Ember's tracker, to which a signal is a tag. Any other keeps its notes beside the signal. */
  declare revision: number;
  /** What must stay alive for the signal to change, if nothing else holds that. */
  declare source?: object;

  // Not a field's initializer, which is one more call for each signal.
  constructor() {
    this.revision = 0;
  }
}

/** A framework's part in tracking. */
export interface Tracker {
  /** Whether a read would be of use to it now. */
  isTracking(): boolean;
  read(signal: Signal): void;
  /** Called in the middle of a batch, so it must run none of the app's code. */
  changed(signal: Signal): void;
  /** The outermost batch has ended. */
  flush?(): void;
  /** The batch under way has destroyed a store, which is no change that a listener should act on. */
  discard?(): void;
}

// Classes are declared before any store exists, and a draft's batch spans two caches, so these belong to no store.
export const trackers: Tracker[] = [];
let depth = 0;

/** Notes a read, and returns the signal to keep. Given none, it makes one only if someone is tracking. */
export function track(signal: Signal | undefined): Signal | undefined {
  for (let index = 0; index < trackers.length; index++) {
    const tracker = trackers[index]!;
    if (tracker.isTracking()) tracker.read((signal ??= new Signal()));
  }
  return signal;
}

/** Tells of a change. Outside a batch it is a batch of its own, so make the change first. */
export function dirty(signal: Signal | undefined): void {
  if (!signal) return;
  beginBatch();
  for (let index = 0; index < trackers.length; index++) trackers[index]!.changed(signal);
  endBatch();
}

/** Makes several changes, of which nobody sees only some. */
export function batch<T>(change: () => T): T {
  beginBatch();
  try {
    return change();
  } finally {
    endBatch();
  }
}

export function beginBatch(): void {
  depth++;
}

export function endBatch(): void {
  if (!--depth) for (let index = 0; index < trackers.length; index++) trackers[index]!.flush?.();
}
