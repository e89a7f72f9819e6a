import { Problem } from '../core/support/problem.ts';
import { Watcher } from './watcher.ts';

/** A store holds its live queries and drafts weakly. One that only an observer has must last as long as that does. */
const observers = new Set<Watcher>();

/**
 * Runs `read` now. After each batch that changes anything that it read, runs it again and gives `listener` the result.
 * Returns a function that stops it.
 */
export function observe<T>(read: () => T, listener: (value: T) => void): () => void {
  if (typeof read !== 'function' || typeof listener !== 'function')
    throw new Problem('observe() takes a function that reads, and one that listens');

  const watcher: Watcher = new Watcher(() => listener(watcher.run(read)));
  const stop = () => {
    observers.delete(watcher);
    watcher.stop();
  };
  observers.add(watcher);
  try {
    watcher.run(read);
  } catch (error) {
    stop();
    throw error;
  }
  return stop;
}
