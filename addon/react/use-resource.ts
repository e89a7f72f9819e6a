import { type DependencyList, useEffect, useMemo, useState } from 'react';
import { observe } from '../observe/observe.ts';
import { isTracked } from '../observe/watcher.ts';
import { Resource, type ResourceFunction } from '../resource/resource.ts';
import type { ScheduleOptions } from '../resource/schedule.ts';

export type ResourceState<T> = Pick<Resource<T>, 'value' | 'error' | 'isLoading' | 'isUpdating' | 'reload'>;

type Shown<T> = Pick<Resource<T>, 'value' | 'error' | 'isUpdating'> & { hasResult?: boolean; key?: object };

/** Shows a resource until the returned function is called. It carries on from what the one before it showed. */
function show<T>(resource: Resource<T>, update: (next: (last: Shown<T>) => Shown<T>) => void): () => void {
  const stopState = observe(
    () => [resource.error, resource.isUpdating] as const,
    ([error, isUpdating]) => {
      // A result of `undefined` is no change of value.
      const isEmpty = !isUpdating && !error && resource.value === undefined;
      update((last) => ({ ...last, error, isUpdating, ...(isEmpty && { value: undefined, hasResult: true }) }));
    },
  );
  const stopValue = observe(
    () => {
      const { value } = resource;
      const list = value as unknown as { length: number; isUpdating?: boolean };
      // A list changes in place, and React would not see that. A new view of it has all of its members.
      return Array.isArray(value) && isTracked(() => [list.length, list.isUpdating]) ? new Proxy(value, {}) : value;
    },
    (value) => update((last) => ({ ...last, value, hasResult: true })),
  );
  return () => {
    stopState();
    stopValue();
    resource.destroy();
  };
}

/** Runs `run` as a resource while the component is mounted, and again when `deps` change. It never runs on a server. */
export function useResource<T>(
  run: ResourceFunction<T>,
  deps: DependencyList = [],
  { every, onFocus, onReconnect }: ScheduleOptions = {},
): ResourceState<T> {
  const [shown, setShown] = useState<Shown<T>>({ value: undefined, error: null, isUpdating: true });
  const key = useMemo(() => ({}), [...deps, every, onFocus, onReconnect]);
  const [current] = useState(() => ({
    resource: undefined as Resource<T> | undefined,
    reload: async (): Promise<void> => current.resource?.reload(),
  }));

  useEffect(() => {
    current.resource = new Resource(run, { every, onFocus, onReconnect });
    return show(current.resource, (next) => setShown((last) => ({ ...next(last), key })));
  }, [key]);

  return useMemo(() => {
    const { value, error, hasResult } = shown;
    const isUpdating = shown.isUpdating || shown.key !== key;
    return { value, error, isLoading: isUpdating && !hasResult, isUpdating, reload: current.reload };
  }, [shown, key]);
}
