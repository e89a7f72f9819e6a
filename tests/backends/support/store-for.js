import { Store } from '../../../dist/core/index.js';
import { models } from './models.js';

/** A store of the common models on one adapter, with `profile` as a singular resource. */
export function storeFor(Adapter, options = {}) {
  return new Store({
    ...options,
    models: { ...models, ...options.models },
    adapters: { application: Adapter, profile: Adapter.extend({ singular: true }) },
  });
}
