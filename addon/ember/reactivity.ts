// The core's signals are Glimmer's tags. `@tracked` would cost each record a map of its own.
import { setProxy } from '@ember/-internals/utils';
import { notifyPropertyChange } from '@ember/object';
import { setCustomTagFor } from '@glimmer/manager';
import { consumeTag, createTag, dirtyTag, isTracking, tagFor, tagMetaFor, track } from '@glimmer/validator';
import type { Host } from '../core/host.ts';

type Tag = ReturnType<typeof createTag>;

/** Dirties without the backtracking assertion, since a render may create records and start requests. */
const invalidate = (tag: object) => dirtyTag(tag as Tag, true);

export const reactivity: Pick<Host, 'track' | 'dirty' | 'notify' | 'adopt'> = {
  track(signal) {
    if (isTracking()) consumeTag((signal ??= createTag()) as Tag);
    return signal;
  },

  dirty(signal, shared) {
    invalidate(signal);
    // The render under way takes what it has already shown for current, so it must be told again afterwards.
    if (shared && isTracking()) void Promise.resolve(signal).then(invalidate);
  },

  // Computed properties and observers depend on a tag for each key, and only keys that have one need telling.
  notify(object, keys) {
    const tags = tagMetaFor(object);
    for (const key of keys) {
      const tag = tags.get(key);
      if (!isTracking()) {
        // A list's observers hang on its own tag, but only this call runs them.
        if (tag || key === '[]') notifyPropertyChange(object, key);
      } else if (tag) invalidate(tag);
    }
  },

  adopt(proxy, watch, mayBeEmpty) {
    setCustomTagFor(proxy, (_, key) =>
      track(() => {
        const record = watch(key);
        if (record) consumeTag(tagFor(record, key));
      }),
    );
    // Private, but the only way to make an object false in `{{#if}}`.
    if (mayBeEmpty) setProxy(proxy as never);
  },
};
