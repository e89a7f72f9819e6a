import type { Adapter } from '../adapters/adapter.ts';
import type { Cache } from '../cache/cache.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Store } from '../schema/public-types.ts';
import type { Serializer } from '../serializers/serializer.ts';
import { Attachment } from '../support/attachment.ts';
import { Reads } from './reads-in-flight.ts';

/** What the requests of one cache have in common. */
export class RequestContext {
  readonly reads: Reads;
  /** The age of the last `unloadAll()`. */
  clearedAt = 0;
  isDestroyed = false;
  /** Whether the whole app has ended, and not only this store. */
  isTornDown = false;

  constructor(
    readonly store: Store,
    cache: Cache,
  ) {
    this.reads = new Reads(cache.timeline);
  }

  /** Settles as `promise` does, unless the app has ended by then: whoever waits for it could only fail. */
  whileAlive<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      promise.then(
        (value) => this.isTornDown || resolve(value),
        (error: Error) => this.isTornDown || reject(error),
      );
    });
  }
}

export const contexts = new Attachment<Cache, RequestContext>();

export const contextOf = (cache: Cache): RequestContext => contexts.peek(cache)!;

export const storeOf = (type: RecordType): Store => contextOf(type.cache).store;

export const adapterOf = (type: RecordType): Adapter => storeOf(type).adapterFor(type.name);

export const serializerOf = (type: RecordType): Serializer => storeOf(type).serializerFor(type.name);

/** A request that may have changed the server has ended, so what was read before it may be out of date. */
export function writeEnded(cache: Cache): void {
  cache.timeline.writeEnded();
  contextOf(cache).reads.close();
}
