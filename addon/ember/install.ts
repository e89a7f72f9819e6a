// Joins the core to Ember. Every entry point but `core` imports this first.
import { getOwner, setOwner } from '@ember/application';
import { enableAdvice } from '../core/development.ts';
import { host, type Host } from '../core/support/host.ts';
import { trackers } from '../core/support/tracking.ts';
import { emberObjects } from './objects.ts';
import { classicReactivity, emberTracker, following } from './reactivity.ts';
import { waitInTests, withStacks } from './wait-in-tests.ts';

trackers.push(emberTracker);

Object.assign(host, classicReactivity, following, {
  objects: emberObjects,
  wait: waitInTests,
  waitForAjax: waitInTests,
  storeOf: (object) => getOwner(object)?.lookup('service:store'),
  own(object, from) {
    const owner = getOwner(from);
    if (owner) setOwner(object, owner);
  },
} satisfies Host);

if (process.env.NODE_ENV !== 'production') {
  enableAdvice();
  host.wait = host.waitForAjax = withStacks();

  // Counted by Ember, since separate apps on one page may each bring their own Ember and Larder.
  const embers = ((globalThis as Record<symbol, WeakSet<object>>)[Symbol.for('ember-larder')] ??= new WeakSet());
  if (embers.has(setOwner)) {
    console.warn(
      'ember-larder: this app has loaded two copies of Larder, which do not share models or inflection rules. ' +
        'Run `npm ls ember-larder ember-inflector` (or `pnpm why`, `yarn why`), and have every package ask for the same version of each.',
    );
  }
  embers.add(setOwner);
}
