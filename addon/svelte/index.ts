// Importing this makes what the store gives reactive in Svelte: each signal that is read gets a subscriber of its own.
import { untrack } from 'svelte';
import { createSubscriber } from 'svelte/reactivity';
import { ListTraps } from '../core/lists/list-traps.ts';
import { type Signal, trackers } from '../core/support/tracking.ts';
import { entryOf } from '../core/support/values.ts';

const subscribers = new WeakMap<Signal, () => void>();
/** For the signals that an effect has read. */
const updates = new WeakMap<Signal, () => void>();

const subscriberFor = (signal: Signal) =>
  createSubscriber((update) => {
    updates.set(signal, update);
    return () => updates.delete(signal);
  });

trackers.push({
  // Only a compiled module can ask.
  isTracking: () => true,
  read: (signal) => entryOf(subscribers, signal, () => subscriberFor(signal))(),

  changed(signal) {
    const update = updates.get(signal);
    // Svelte refuses a write from a template or a derived value, and either may start a request.
    if (update) untrack(update);
  },
});

// `$state` wraps a plain array in a proxy that keeps what it has read, which would never see a list change.
const LIST_PROTOTYPE = Object.create(Array.prototype) as object;
(ListTraps.prototype as ProxyHandler<object>).getPrototypeOf = () => LIST_PROTOTYPE;
