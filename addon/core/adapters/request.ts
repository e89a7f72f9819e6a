// Adapter hooks have fixed arguments, and apps override them freely. So what the store and `ajax` must tell each other
// travels beside the arguments: by the snapshot or query that a hook was given, or by being the call under way.
import type { Hash } from '../support/values.ts';

export interface Exchange {
  method: string;
  url: string;
  status: number;
  headers: Record<string, string>;
  body: unknown;
}

export interface Reply {
  status: number;
  headers: Record<string, string>;
  text: string;
  redirectedTo?: string;
}

/** Sends a request until `signal` aborts, and calls `restart` as each retry leaves. */
export type StartSend = (signal: AbortSignal, restart: () => void) => Promise<Reply>;

export interface Request {
  signal?: AbortSignal;
  /** How a read sends. It may be given the reply to an equal read that has the same `signature`, and then never starts. */
  send?(signature: string | undefined, start: StartSend): Promise<Reply>;
  /** May still change a write's headers and body. */
  leaving?(options: { headers: Record<string, string>; body?: unknown }): Promise<void>;
  adapterOptions?: Hash;
  /** The last exchange that `ajax` made for it. */
  exchange?: Exchange & {
    redirectedTo?: string;
    /** What a refused write rejects with, unless the payload that a hook gave for it holds the saved record. */
    failure?: Error;
  };
}

/** Carries a request in `ajax`'s options, even through a copy of them. */
export const REQUEST = Symbol();

/** By payload, for a hook that calls `ajax` after an `await` and with options of its own. */
export const exchanges = new WeakMap<object, Request['exchange']>();

// `ajax` may be called with no store at hand, so these cannot belong to one.
const requests = new WeakMap<object, Request>();
let active: Request | undefined;

export const requestOf = (carrier: unknown): Request | undefined => requests.get(carrier as object) ?? active;

/** A copy of a finder's options by which `request` can be found, for a hook that passes on a query of its own. */
export function carrying<T extends object>(request: Request, options: T): T {
  const copy = { ...options };
  requests.set(copy, request);
  return copy;
}

export function during<T>(request: Request, carrier: object | undefined, call: () => T): T {
  const outer = active;
  if (carrier) requests.set(carrier, request);
  active = request;
  try {
    return call();
  } finally {
    active = outer;
  }
}
