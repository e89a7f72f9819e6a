import type { Adapter } from '../core/adapters/adapter.ts';
import { type AdapterError, NetworkError } from '../core/adapters/errors.ts';
import { adapterOf, storeOf } from '../core/requests/context.ts';
import type { RequestCapture } from '../core/requests/request-capture.ts';
import { entryOf } from '../core/support/values.ts';
import { isUnreachable } from '../persist/reader.ts';

/** Whether the browser says that it has no network. */
export const isOffline = (): boolean => globalThis.navigator?.onLine === false;

export const statusOf = (error: unknown): number | undefined => (error as AdapterError | undefined)?.status;

/** Whether a request that failed so is to be tried again later. */
export const isPassing = (error: unknown): boolean => isUnreachable(error) || statusOf(error) === 429;

/** Whether an entry that meets this failure goes on waiting, for the server or for a sign-in. */
export const keepsWaiting = (error: unknown): boolean => isPassing(error) || statusOf(error) === 401;

/** Knows whether the last request reached the server. A create is only sent if that seems likely. */
export class Network {
  /** It is unknown until a request has ended. */
  isReachable: boolean | undefined;
  readonly #pings = new Map<Adapter, Promise<unknown>>();

  constructor(private readonly onReached: () => void) {}

  /** A request has ended, perhaps with this error. */
  note(error?: unknown): void {
    const wasUnreachable = this.isReachable === false;
    // An error with no status, such as a cancelled read's, tells nothing.
    if (error && !isUnreachable(error) && !statusOf(error)) return;
    this.isReachable = !isUnreachable(error);
    if (wasUnreachable && this.isReachable) this.onReached();
  }

  /** Rejects if the server of a record's adapter cannot be reached. The creates that wait share one request. */
  async ping({ state: { type }, snapshot }: RequestCapture): Promise<void> {
    const adapter = adapterOf(type);
    if (!adapter.ping) {
      if (isOffline()) throw new NetworkError();
      return;
    }
    const ask = async () => adapter.ping!(storeOf(type), type.model, snapshot);
    try {
      await entryOf(this.#pings, adapter, () => ask().finally(() => this.#pings.delete(adapter)));
    } catch (error) {
      this.isReachable = !isUnreachable(error);
      if (!this.isReachable) throw error;
    }
    this.isReachable = true;
  }
}
