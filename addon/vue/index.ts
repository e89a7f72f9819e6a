// Importing this makes what the store gives reactive in Vue: each signal that is read gets a ref of its own.
import { computed, type Ref, shallowRef } from 'vue';
import type { BaseObject } from '../core/object/base-object.ts';
import { type Signal, trackers } from '../core/support/tracking.ts';
import { entryOf } from '../core/support/values.ts';

declare module '@vue/reactivity' {
  // Vue leaves these as they are, so `ref(record).value` has the record's own type.
  interface RefUnwrapBailTypes {
    larder: BaseObject | { readonly __v_skip: true };
  }
}

interface Version {
  written: Ref<number>;
  read: Readonly<Ref<unknown>>;
}

const versions = new WeakMap<Signal, Version>();
const changed = new Set<Version>();
let clock = 0;

function versionFor(signal: Signal): Version {
  const written = shallowRef(0);
  // An effect holds the computeds that it has read, but not the refs.
  return { written, read: signal.source ? computed(() => [written.value, signal]) : written };
}

trackers.push({
  // Vue has no public way to ask.
  isTracking: () => true,
  read: (signal) => void entryOf(versions, signal, () => versionFor(signal)).read.value,

  changed(signal) {
    const version = versions.get(signal);
    if (version) changed.add(version);
  },

  // Not sooner, since a watcher may be synchronous.
  flush() {
    for (const version of changed) {
      changed.delete(version);
      try {
        version.written.value = ++clock;
      } catch (error) {
        // The change has happened, so whoever made it must not see it fail.
        void Promise.reject(error as Error);
      }
    }
  },
});
