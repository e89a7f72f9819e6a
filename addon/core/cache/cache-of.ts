import type { Cache } from './cache.ts';

export const CACHE = Symbol();

/** A store keeps all of its state under one symbol, so that a subclass may use any name. */
export const cacheOf = (store: object): Cache => (store as { [CACHE]: Cache })[CACHE];
