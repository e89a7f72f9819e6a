import type Owner from '@ember/owner';
import type { Adapter } from '../../core/adapters/adapter.ts';
import type { RequestOptions } from '../../core/adapters/ajax-adapter.ts';
import { NetworkError } from '../../core/adapters/errors.ts';
import type { HTTPAdapter } from '../../core/adapters/http-adapter.ts';
import { callHandler, MemoryAdapter } from '../../core/memory/adapter.ts';
import { backendOf, type MemoryBackend } from '../../core/memory/backend.ts';
import { Store } from '../../core/store/store.ts';
import { define } from '../../core/support/define.ts';
import { Problem } from '../../core/support/problem.ts';
import type { Backend } from '../../persist/backend.ts';
import { testing } from '../../persist/default-backend.ts';
import { memoryBackend } from '../../persist/memory-backend.ts';

/** What `setupLarder` adds to a test's `this`. */
export interface LarderTestContext {
  /** From `setupTest`, or its kin. */
  owner: Owner;
  backend: MemoryBackend;
  /** Cuts the network, and has the browser say so, until `goOnline()` or the end of the test. */
  goOffline(): void;
  goOnline(): void;
}

type Hook = (callback: (this: LarderTestContext) => void) => void;

const REQUEST_METHODS = [
  'findRecord',
  'findAll',
  'findMany',
  'findPage',
  'query',
  'queryRecord',
  'createRecord',
  'updateRecord',
  'deleteRecord',
  'addToHasMany',
  'removeFromHasMany',
  'invoke',
] as const;

/** Replaces only the requests, so the adapter keeps its own methods and its rules for reloading and ids. */
function divert(store: Store, adapter: Adapter): void {
  const buildQuery = (adapter as Partial<HTTPAdapter>).buildQuery?.bind(adapter);
  const memory = MemoryAdapter.create({ store, singular: adapter.singular, path: adapter.path, buildQuery });
  for (const name of REQUEST_METHODS) define(adapter, name, memory[name].bind(memory));
  // An adapter that could not make an atomic request must not seem to in a test.
  if ('urlForOperations' in adapter) define(adapter, 'performOperations', memory.performOperations.bind(memory));
  define(adapter, 'isNormalized', true);
  define(adapter, 'ping', async () => {
    if (memory.backend.isOffline) throw new NetworkError();
  });
  define(adapter, 'ajax', (url: string, method = 'GET', { data }: RequestOptions = {}) => {
    const search = /\?([^#]+)/.exec(url)?.[1];
    return callHandler(memory.backend, {
      requestType: 'ajax',
      action: `${method} ${url}`,
      ...(search && { query: Object.fromEntries(new URLSearchParams(search)) }),
      ...(data !== undefined && { data }),
    });
  });
}

function setOnline(backend: MemoryBackend, isOnline: boolean): void {
  backend.isOffline = !isOnline;
  if (isOnline) Reflect.deleteProperty(navigator, 'onLine');
  else Object.defineProperty(navigator, 'onLine', { value: false, configurable: true });
  dispatchEvent(new Event(isOnline ? 'online' : 'offline'));
}

/** Sends every model's requests to `this.backend`, which is new and empty for each test, as is what `persist` stores. */
export function setupLarder(hooks: { before?: Hook; beforeEach: Hook; afterEach: Hook; after?: Hook }): void {
  let disk: Backend | undefined;
  const keepInMemory = () => void (testing.backend = () => (disk ??= memoryBackend()));
  // The app's initializers run before this `beforeEach`, and may call `persist`.
  hooks.before?.(keepInMemory);
  hooks.after?.(() => void (testing.backend = undefined));

  hooks.beforeEach(function () {
    keepInMemory();
    if (!this.owner) {
      throw new Problem('Call setupLarder(hooks) after setupTest, setupRenderingTest or setupApplicationTest');
    }
    const store = this.owner.lookup('service:store') as unknown;
    if (!(store instanceof Store)) throw new Problem("The app's services/store is not ember-larder's");

    const adapterFor = store.adapterFor.bind(store);
    const diverted = new WeakSet<Adapter>();
    define(store, 'adapterFor', (modelName: string) => {
      const adapter = adapterFor(modelName);
      if (!diverted.has(adapter)) divert(store as Store, adapter);
      diverted.add(adapter);
      return adapter;
    });
    this.backend = backendOf(store as Store);
    this.goOffline = () => setOnline(this.backend, false);
    this.goOnline = () => setOnline(this.backend, true);
  });

  hooks.afterEach(function () {
    // A request left paused would keep every later `settled()` waiting.
    this.backend?.resume();
    if (this.backend?.isOffline) Reflect.deleteProperty(navigator, 'onLine');
    disk = undefined;
  });
}
