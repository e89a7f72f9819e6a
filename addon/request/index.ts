// It imports nothing of Ember, so the one module serves an Ember app and any other.
import { installStoreMethods } from './store-methods.ts';

installStoreMethods();

export { LegacyNetworkHandler } from './adapter-handler.ts';
export { CacheHandler } from './cache-handler.ts';
export { RequestManager as default, RequestManager } from './manager.ts';
export type {
  Future,
  Handler,
  NextFn,
  RequestContext,
  RequestError,
  RequestInfo,
  RequestResult,
  ResponseInfo,
} from './types.ts';
// Brings the types of the store's new members along.
export type {} from './store-methods.ts';
