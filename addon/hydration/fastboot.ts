// Carries what a FastBoot server has read to the browser, in the shoebox.
import { interceptors } from '../core/reads/intercept.ts';
import { warn } from '../core/support/warn.ts';
import { dehydrate, type DehydrateOptions, hydrate, recordReads } from './index.ts';
import { type AnyStore, checkedCacheOf } from '../stored/check-store.ts';

interface FastBootService {
  isFastBoot: boolean;
  shoebox: { put(key: string, value: unknown): void; retrieve(key: string): unknown };
  deferRendering(promise: Promise<unknown>): void;
}

const KEY = 'ember-larder';

/** FastBoot takes its list of promises once, so one of them must outlast all that each new render asks for. */
function waitForRelationships(store: AnyStore, fastboot: FastBootService): void {
  const loading: Promise<unknown>[] = [];
  const related = new Set<string>();
  let isWaiting = false;
  async function untilQuiet(): Promise<void> {
    while (loading.length) {
      await Promise.allSettled(loading.splice(0));
      // The render that follows is over by the next task.
      await new Promise((done) => setTimeout(done));
    }
    isWaiting = false;
  }
  interceptors.of(checkedCacheOf(store, 'initialize')).unshift({
    // A relationship's request for a record is an ordinary find by the time that it is watched.
    answer: ({ isRelated, key }) => void (isRelated && related.add(key)),
    watch({ isRelated, key }, answering) {
      if (!isRelated && !related.has(key)) return;
      loading.push(answering);
      if (isWaiting) return;
      isWaiting = true;
      fastboot.deferRendering(untilQuiet());
    },
  });
}

export function initialize(owner: { lookup(name: `service:${string}`): unknown }, options?: DehydrateOptions): void {
  const fastboot = owner.lookup('service:fastboot') as FastBootService | undefined;
  if (!fastboot) return;
  const store = owner.lookup('service:store') as AnyStore;
  if (fastboot.isFastBoot) {
    recordReads(store);
    waitForRelationships(store, fastboot);
    // FastBoot turns its shoebox into JSON once the page is rendered.
    fastboot.shoebox.put(KEY, { toJSON: () => dehydrate(store, options) });
    return;
  }
  try {
    const text = fastboot.shoebox.retrieve(KEY);
    if (text) hydrate(store, text as string);
  } catch (error) {
    warn(`The page's data is not used, and is fetched again. ${(error as Error).message}`);
  }
}
