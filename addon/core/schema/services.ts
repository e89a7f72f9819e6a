import type { Schema } from './schema.ts';

export const SERVICES = Symbol();

/** What the built-in adapters and serializers need of a store, beyond its public methods. */
export interface StoreServices {
  readonly schema: Schema;
  transformFor(name: string): object | undefined;
  /** How many requests that may change the server `ajax` has out. */
  writesOut: number;
  /** Tells that a request which may have changed the server has ended. */
  writeEnded(): void;
}

/** A store keeps all of its state under one symbol, so that a subclass may use any name. */
export const servicesOf = (store: object): StoreServices => (store as { [SERVICES]: StoreServices })[SERVICES];

export const schemaOf = (store: object): Schema => servicesOf(store).schema;
