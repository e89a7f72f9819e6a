import { AbortError } from '../adapters/errors.ts';
import { requestOf } from '../adapters/request.ts';
import type { Cache } from '../cache/cache.ts';
import type { RecordState } from '../cache/record-state.ts';
import { activity } from '../reads/activity.ts';
import { contextOf, type RequestContext, storeOf } from '../requests/context.ts';
import type { Operation } from '../requests/operation.ts';
import { servicesOf } from '../schema/services.ts';
import { host } from '../support/host.ts';
import { noop } from '../support/values.ts';
import { type Place, queueOf } from './queue.ts';

/** How long a hook may do nothing that shows before it is taken to be waiting for a later write of its own record. */
const STALL = 1000;

/**
 * Resolves when `ended` does, or else when the hook of the write that is `running` seems to be the very caller: it is being
 * called, or it has no request out.
 */
export async function unlessCalledBy(ended: Promise<void>, running: () => Operation | undefined): Promise<void> {
  let hasEnded = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  void ended.then(() => (hasEnded = true));
  if (running() && running() === requestOf(undefined)) return;
  for (let delay = 0; !hasEnded; delay = STALL) {
    const before = running();
    await Promise.race([ended, new Promise((done) => (timer = setTimeout(done, delay)))]);
    clearTimeout(timer);
    const isIdle = before && before === running() && !servicesOf(storeOf(before.type)).writesOut;
    if (isIdle && (delay || before.exchange)) return;
  }
}

/** A write's turn among the others of its records. */
export class Turn implements Place {
  readonly ended: Promise<void>;
  /** Resolves when the turn has come. There is none if no write is ahead. */
  readonly waiting: Promise<unknown> | undefined;
  /** Those that it has a place in. */
  readonly queues: Place[][];
  operation: Operation | undefined;

  readonly #context: RequestContext;
  readonly #clearedAt: number;
  #resolve = noop;

  /** `states` are the store's. */
  constructor(
    readonly cache: Cache,
    states: RecordState[],
    readonly isAction = false,
    types = states.map(({ type }) => type),
  ) {
    this.ended = new Promise((resolve) => (this.#resolve = resolve));
    host.wait?.(this.ended);
    activity.write?.(types, this.ended);
    this.#context = contextOf(cache);
    this.#clearedAt = this.#context.clearedAt;
    this.queues = [...new Set(states.map((state) => queueOf(state).places))];

    const earlier: Promise<void>[] = [];
    for (const places of this.queues) {
      // A save has waited for those before it. An action may not have.
      const lastSave = places.findLastIndex((place) => !place.isAction);
      for (const place of places.slice(Math.max(lastSave, 0))) {
        const running = () => (isAction ? places[0] : place)?.operation;
        earlier.push(isAction || place.isAction ? unlessCalledBy(place.ended, running) : place.ended);
      }
      places.push(this);
    }
    this.waiting = earlier.length ? Promise.all(earlier) : undefined;
  }

  /** Whether `unloadAll()` has emptied the store since the write was asked for. */
  get isCleared(): boolean {
    return this.#clearedAt !== this.#context.clearedAt;
  }

  /** A write that has waited must not go with the next user's token. */
  checkNotCleared(): void {
    if (this.isCleared) throw new AbortError(undefined, 'The store was emptied while this write waited');
  }

  /** Lets the next write go. */
  end(): void {
    for (const places of this.queues.splice(0)) places.splice(places.indexOf(this), 1);
    this.#resolve();
  }
}
