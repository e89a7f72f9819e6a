import type { AdapterError } from '../adapters/errors.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Stamp } from '../cache/timeline.ts';
import { invalidate } from '../reads/freshness.ts';
import { contextOf, writeEnded } from '../requests/context.ts';
import type { Hash } from '../support/values.ts';

/**
 * Every write leaves through here, once its turn has come: a save, an atomic request, an action, or a change of members.
 * `ask` calls the adapter, and `accept` takes the answer in, as of the stamp that it is given.
 */
export async function send(
  types: RecordType[],
  ask: () => Promise<unknown>,
  accept: (stamp: Stamp) => void,
): Promise<void> {
  const { cache } = types[0]!;
  const { timeline, serial } = cache;
  const start = timeline.begin();
  try {
    try {
      await ask();
    } finally {
      // Even a request that failed may have reached the server.
      for (const type of types) invalidate(type);
      writeEnded(cache);
    }
    if (!contextOf(cache).isDestroyed) accept({ ...timeline.stamp(), since: start.age, serial });
  } finally {
    timeline.end(start);
  }
}

/** Whether the server may have done a write that failed so: no answer came, or none that could be read. */
export function isLost(error: unknown): boolean {
  const { code, status = 0, body } = Object(error) as Partial<AdapterError>;
  if (status) return status === 502 || status === 504 || (status < 300 && !(body as Hash | undefined)?.errors);
  // That is how `fetch` fails, in an adapter that calls it by itself.
  return code === 'NetworkError' || code === 'TimeoutError' || error instanceof TypeError;
}

/** Whether an error says that the server does not have the record. */
export function isNotFound(error: unknown): boolean {
  const { code, status } = Object(error) as Partial<AdapterError>;
  return code === 'NotFoundError' || status === 410;
}

export const isConflict = (error: unknown): boolean =>
  (Object(error) as Partial<AdapterError>).code === 'ConflictError';
