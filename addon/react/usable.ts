// React's `use` keeps a promise's state in its `status` and `value`, and an async `belongsTo` passes those names on to its
// record, which may have such attributes. `use` is told apart by how it begins: it looks at `then`, and does not call it.
import { ListTraps } from '../core/lists/list-traps.ts';
import { belongsToTraps, contentBehind, loaderBehind } from '../core/relationships/async.ts';
import type { Loader } from '../core/relationships/loader.ts';
import { RelationshipField } from '../core/relationships/relationship-field.ts';

/** The relationship that `use` may be looking at, and whether it has gone on to ask for the status. */
let inspected: Loader | undefined;
let hasAskedStatus = false;

const forget = () => (inspected = undefined);

const ANSWERS: Record<PropertyKey, ((loader: Loader) => unknown) | undefined> = Object.setPrototypeOf(
  {
    // With a status of its own, a promise is never written to.
    status(loader: Loader) {
      hasAskedStatus = true;
      return loader.isPending ? 'pending' : loader.failure ? 'rejected' : 'fulfilled';
    },
    // So React's development build adds none.
    _debugInfo: () => null,
  },
  null,
) as never;

for (const traps of [belongsToTraps, ListTraps.prototype] as Required<ProxyHandler<object>>[]) {
  const { get } = traps;
  traps.get = function (target, key, proxy: object) {
    const loader = (inspected || key === 'then') && typeof key === 'string' ? loaderBehind(proxy) : undefined;
    if (loader && key === 'then') {
      if (!inspected) void Promise.resolve().then(forget);
      hasAskedStatus &&= inspected === loader;
      inspected = loader;
      const then = get.call(this, target, key, proxy) as (...args: unknown[]) => unknown;
      return (...args: unknown[]) => {
        if (!hasAskedStatus) forget();
        return then(...args);
      };
    }
    if (loader && loader === inspected) {
      const answer = ANSWERS[key];
      if (answer) return answer(loader);
      forget();
      if (key === 'value' && hasAskedStatus) return contentBehind(loader);
    }
    return get.call(this, target, key, proxy) as unknown;
  };
}

// In `task.owner.status`, it is the app that asks.
const { get } = RelationshipField.prototype;
RelationshipField.prototype.get = function (state) {
  forget();
  return get.call(this, state);
};
