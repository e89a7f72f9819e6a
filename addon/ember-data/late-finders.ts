// From Ember Data 4.12, a finder that answers from the cache takes long enough for the router to render a loading
// template. That makes the route's components anew, and apps have come to count on their `did-insert` running again.
import { Store } from '../core/store/store.ts';

/** With the promise's own, as many as Ember Data 5.8 takes. */
const MICROTASKS = 10;

async function late(finding: Promise<unknown>): Promise<unknown> {
  for (let count = 0; count < MICROTASKS; count++) await undefined;
  return finding;
}

for (const name of ['findRecord', 'findAll']) {
  const find = Reflect.get(Store.prototype, name) as (this: Store, ...args: unknown[]) => Promise<unknown>;
  Reflect.set(Store.prototype, name, function (this: Store, ...args: unknown[]) {
    return late(find.apply(this, args));
  });
}
