// Up to Ember Data 4.6, an async `belongsTo` had no `id` of its own, and held its record before that had loaded.
import { dirtyField, type RecordObserver } from '../core/cache/changes.ts';
import { recordFor } from '../core/cache/record-state.ts';
import { targetOf } from '../core/cache/sides.ts';
import { AsyncMembers } from '../core/relationships/async.ts';

/** The first payload for a record tells nobody, since as a rule nobody can have read its fields. */
const firstPayloads: RecordObserver = {
  added(state) {
    if (state.record) for (const field of state.type.attributes) dirtyField(state, field);
  },
};

function loadingRecord({ sideLoader: loader }: AsyncMembers): object | null {
  const target = targetOf(loader.state, loader.field, true);
  if (!target || target.phase !== 'named' || target.type.schema.isPlaceholder || !loader.isPending) return null;
  const { observers } = target.type;
  if (!observers.includes(firstPayloads)) observers.push(firstPayloads);
  return recordFor(target);
}

const content = Object.getOwnPropertyDescriptor(AsyncMembers.prototype, 'content')!;

Object.defineProperties(AsyncMembers.prototype, {
  content: {
    get(this: AsyncMembers): unknown {
      return content.get!.call(this) ?? loadingRecord(this);
    },
  },
  id: { get: () => undefined },
});
