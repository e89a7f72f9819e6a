import { AbortError } from '../adapters/errors.ts';
import type { Stamp, Timeline } from '../cache/timeline.ts';
import { host } from '../host.ts';
import { noop } from '../support/values.ts';
import type { Answer } from './answers.ts';

export interface Read {
  stamp: Stamp;
  /** Aborts when nobody wants the answer any more. */
  signal: AbortSignal;
}

interface Flight extends Read {
  controller: AbortController;
  answer: Promise<Answer>;
  callers: number;
}

/** Settles as `promise` does, or rejects as soon as `signal` aborts. */
export function abortable<T>(promise: Promise<T>, signal: AbortSignal | undefined, onAbort = noop): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = () => {
      reject(Object.assign(new AbortError(), { cause: signal.reason as unknown }));
      onAbort();
    };
    signal.addEventListener('abort', abort);
    void promise.then(resolve, reject).then(() => signal.removeEventListener('abort', abort));
    if (signal.aborted) abort();
  });
}

/** The reads in flight. Equal ones share a request, which ends when its last caller cancels. */
export class Reads {
  readonly #flights = new Set<Flight>();
  readonly #joinable = new Map<unknown, Flight>();

  constructor(private readonly timeline: Timeline) {}

  run(key: unknown, signal: AbortSignal | undefined, fetch: (read: Read) => Promise<Answer>): Promise<Answer> {
    let flight = this.#joinable.get(key);
    if (!flight || flight.signal.aborted) flight = this.#start(key, fetch);
    flight.callers++;
    return abortable(flight.answer, signal, () => --flight.callers || flight.controller.abort());
  }

  /** Something has changed since the reads in flight began, so no new one may join them. */
  close(): void {
    this.#joinable.clear();
  }

  cancel(): void {
    for (const flight of this.#flights) flight.controller.abort();
  }

  #start(key: unknown, fetch: (read: Read) => Promise<Answer>): Flight {
    const controller = new AbortController();
    const { signal } = controller;
    const read = { stamp: this.timeline.begin(), signal };
    // A turn later, so that no hook runs inside a render that asked for data.
    const fetching = Promise.resolve().then(() => (signal.throwIfAborted(), fetch(read)));
    const flight = { ...read, controller, callers: 0, answer: abortable(fetching, signal) };
    const land = () => {
      this.#flights.delete(flight);
      if (this.#joinable.get(key) === flight) this.#joinable.delete(key);
      this.timeline.end(read.stamp);
    };
    const landing = flight.answer.then(land, land);
    host.wait?.(landing);
    this.#flights.add(flight);
    this.#joinable.set(key, flight);
    return flight;
  }
}
