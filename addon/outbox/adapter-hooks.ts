// What an adapter can tell an outbox.
import { HTTPAdapter } from '../core/adapters/http-adapter.ts';
import type { ModelClass, Store } from '../core/schema/public-types.ts';
import type { Snapshot } from '../core/schema/snapshot.ts';

declare module '../core/adapters/adapter.ts' {
  interface Adapter {
    /** Whether the server does a request with an `Idempotency-Key` that it has seen only once. */
    idempotencyKeys?: boolean;
    /** Any answer but a 502, 503 or 504 shows that a create can reach the server. */
    ping?(store: Store, type: ModelClass, snapshot: Snapshot): Promise<unknown>;
    /** The payload of the record, if a create whose answer was lost has made it, and else `null`. */
    findCreated?(store: Store, type: ModelClass, snapshot: Snapshot): Promise<unknown>;
  }
}

/** Only an app with an outbox needs it. */
export function installPing(): void {
  HTTPAdapter.prototype.ping ??= function (this: HTTPAdapter, _store, type, snapshot) {
    return this.ajax(this.buildURL(type.modelName, null, snapshot, 'createRecord'), 'HEAD');
  };
}
