// Where storage and the outbox join in.
import type { Cache } from '../cache/cache.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Stamp } from '../cache/timeline.ts';
import { Attachment } from '../support/attachment.ts';
import type { PendingSave } from './pending-save.ts';

/** The saves that one request carries: one, unless it is atomic. */
export interface SaveRequest {
  saves: PendingSave[];
  isAtomic?: boolean;
  /** Calls the adapter. */
  ask(): Promise<unknown>;
  /** Commits the saves, and ends them. It is called inside a batch of their editor. */
  accept(stamp: Stamp): void;
}

/** Sends a request once. */
export type Attempt = (request: SaveRequest) => Promise<void>;

export interface SaveInterceptor {
  /** Saves have been asked for together. They are sent in this order, as far as it matters. */
  expect(saves: PendingSave[], isAtomic: boolean): void;
  /** Sends a request by `attempt`, or else ends its saves in some other way. */
  deliver(request: SaveRequest, attempt: Attempt): Promise<void>;
  /** An action or a change of members is about to be sent. It throws to prevent that. */
  checkAction(states: RecordState[]): void;
}

interface SaveInterceptors {
  /** Storage's. Gives what a request must wait for, if anything. */
  prepare?: (saves: PendingSave[]) => Promise<unknown> | undefined;
  outbox?: SaveInterceptor;
}

/** On the store's cache. */
export const saveInterceptors = new Attachment<Cache, SaveInterceptors>(() => ({}));
