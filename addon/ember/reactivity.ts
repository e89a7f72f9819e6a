// The core's signals are Glimmer's tags. `@tracked` would cost each record a map of its own.
import { setProxy } from '@ember/-internals/utils';
import { notifyPropertyChange } from '@ember/object';
import { setCustomTagFor } from '@glimmer/manager';
import {
  consumeTag,
  createTag,
  CURRENT_TAG,
  dirtyTag,
  dirtyTagFor,
  isTracking,
  tagFor,
  tagMetaFor,
  track,
  valueForTag,
} from '@glimmer/validator';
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

  // Computed properties and observers depend on a tag for each key, which few records have.
  notify(object, keys) {
    if (isTracking()) {
      const tags = tagMetaFor(object);
      for (const key of keys ?? ['[]']) if (tags.has(key)) invalidate(tags.get(key)!);
    } else if (keys) {
      const before = valueForTag(CURRENT_TAG);
      for (const key of keys) dirtyTagFor(object, key);
      // This is the only way to run synchronous observers.
      if (valueForTag(CURRENT_TAG) !== before) notifyPropertyChange(object, '');
    } else notifyPropertyChange(object, '[]');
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
