import { type DependencyList, useMemo, useState, useSyncExternalStore } from 'react';
import { changeCount, Watcher } from '../observe/watcher.ts';
import { snapshot } from './snapshot.ts';

/** What `useTracked` makes of a value: a list has lost all that a plain array lacks. */
export type Tracked<T> = T extends readonly (infer Item)[]
  ? keyof T extends keyof Item[] | `${number}`
    ? { [K in keyof T]: Tracked<T[K]> }
    : Item[]
  : T extends Record<string, unknown>
    ? { [K in keyof T]: Tracked<T[K]> }
    : T;

/** `last` outlasts a change of the dependencies, so that an equal result keeps its identity then too. */
function sourceOf(read: () => unknown, last: { value?: unknown }) {
  let notify: (() => void) | undefined;
  let value: unknown;
  let isStale = true;
  let readAt = 0;
  const watcher = new Watcher(() => {
    isStale = true;
    notify?.();
  });
  const readAgain = () => watcher.run(() => snapshot(read(), last.value));
  // Until React subscribes, which it may never do, nothing is watched, and any change at all may concern it.
  const mayHaveChanged = () => !notify && readAt !== changeCount;

  function get(): unknown {
    if (!isStale && !mayHaveChanged()) return value;
    try {
      value = last.value = readAgain();
    } finally {
      if (!notify) watcher.stop();
    }
    isStale = false;
    readAt = changeCount;
    return value;
  }

  function subscribe(listener: () => void): () => void {
    isStale ||= mayHaveChanged();
    notify = listener;
    try {
      readAgain();
    } catch {
      // React is about to ask for the value, and gives the error to a boundary.
      isStale = true;
    }
    return () => {
      notify = undefined;
      watcher.stop();
    };
  }

  return { get, subscribe };
}

/** Gives what `read` returns, and renders again when that changes. `deps` lists what it uses of the component's. */
export function useTracked<T>(read: () => T, deps: DependencyList = [read]): Tracked<T> {
  const [last] = useState({});
  const { get, subscribe } = useMemo(() => sourceOf(read, last), deps);
  return useSyncExternalStore(subscribe, get, get) as Tracked<T>;
}
