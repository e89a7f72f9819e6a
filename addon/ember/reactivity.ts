// The core's signals are Glimmer's tags. `@tracked` would cost each record a map of its own.
import { setProxy } from '@ember/-internals/utils';
import { notifyPropertyChange } from '@ember/object';
import { _backburner } from '@ember/runloop';
import { setCustomTagFor } from '@glimmer/manager';
import {
  COMPUTE,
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
import type { Host } from '../core/support/host.ts';
import { Signal, type Tracker } from '../core/support/tracking.ts';
import { afterRender, isRendering } from './rendering.ts';

type Tag = Parameters<typeof dirtyTag>[0];

/** Glimmer's first revision. */
const INITIAL = 1;

// A signal is a third of the size of Glimmer's own tag, which matters since each field that is read has one.
Object.defineProperty(Signal.prototype, COMPUTE, {
  value(this: Signal): number {
    return (this.revision ||= INITIAL);
  },
});

/** Only dirtying one of Glimmer's own tags advances its revision, and schedules a render. */
const CLOCK = createTag();

/** Dirties without the backtracking assertion, since a render may create records and start requests. */
function invalidate(tag: Signal | Tag): void {
  if (!(tag instanceof Signal)) return dirtyTag(tag, true);
  dirtyTag(CLOCK, true);
  tag.revision = valueForTag(CURRENT_TAG);
}

/** The render under way takes what it has already shown for current, so it must be told again afterwards. */
function invalidateTwice(tag: Signal | Tag): void {
  invalidate(tag);
  afterRender(() => invalidate(tag));
}

// A frame asks for its tags' revisions as it ends. If none has, the only reader is the code that is now writing, such as
// a getter that makes a record and fills it in, which must not run again.
const hasReaders = (tag: Signal | Tag): boolean =>
  tag instanceof Signal ? tag.revision > 0 : (tag as { lastChecked?: number }).lastChecked !== INITIAL;

export const emberTracker: Tracker = {
  isTracking,
  read: (signal) => consumeTag(signal as object as Tag),
  changed(signal) {
    if (!hasReaders(signal)) return;
    if (isRendering()) invalidateTwice(signal);
    else invalidate(signal);
  },
};

function leavesOf(tag: object): object[] {
  const { subtag } = tag as { subtag?: unknown };
  return Array.isArray(subtag) ? (subtag as object[]).flatMap(leavesOf) : [tag];
}

export const following: Pick<Host, 'sourcesOf' | 'revisionOf' | 'afterRenders'> = {
  sourcesOf: (read) => leavesOf(track(read)),
  revisionOf: valueForTag as Host['revisionOf'],
  afterRenders: (listener) => _backburner.on('end', listener),
};

const NOBODY = {};

/** Glimmer's revision when the observers last ran. Like them, it is the same for all stores. */
let observedRevision = 0;

export const classicReactivity: Pick<Host, 'dirtyKey' | 'runObservers' | 'adopt'> = {
  dirtyKey(object, key) {
    if (!isRendering()) return dirtyTagFor(object, key);
    const tag = tagMetaFor(object).get(key);
    if (tag && hasReaders(tag)) invalidateTwice(tag);
  },

  runObservers() {
    const revision = valueForTag(CURRENT_TAG);
    if (revision === observedRevision || isTracking()) return;
    observedRevision = revision;
    // This is the only way to run synchronous observers.
    notifyPropertyChange(NOBODY, '');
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
