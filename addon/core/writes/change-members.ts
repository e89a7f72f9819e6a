import { forgetEdit, setEdge } from '../cache/graph.ts';
import { hasPendingSave } from '../cache/pending-saves.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { setSavedEdge } from '../cache/server-edges.ts';
import { successorsOf } from '../cache/state-lookup.ts';
import type { Stamp } from '../cache/timeline.ts';
import type { SaveOptions } from '../schema/options.ts';
import { Problem } from '../support/problem.ts';
import { adapterOf } from '../requests/context.ts';
import { invalidate, writing } from '../reads/freshness.ts';
import { Operation } from '../requests/operation.ts';
import { snapshotOf } from '../requests/request-capture.ts';
import { lastWriteOf, takeTurn } from './save-queue.ts';

/** Adds members to a `hasMany` on the server (true), or removes them (false), without sending the others. */
export async function changeMembers(
  state: RecordState,
  field: Relationship,
  related: RecordState[],
  isPresent: boolean,
  options: SaveOptions = {},
): Promise<void> {
  const { type } = state;
  const { cache } = type;
  const turn = cache.batch(() => takeTurn([state]));
  let start: Stamp | undefined;
  try {
    await Promise.all([...turn.earlier, ...related.map(lastWriteOf)]);
    const unsaved = [state, ...related].find((other) => other.current.phase !== 'saved');
    if (unsaved) throw new Problem(`Cannot change ${field} on the server, since ${unsaved} is not saved`);
    if (!related.length) return;

    const snapshot = snapshotOf(state.current, options);
    const members = related.map((other) => snapshotOf(other.current));
    const operation = new Operation(type, 'updateRecord', { ...options, id: state.id });
    const hook = isPresent ? 'addToHasMany' : 'removeFromHasMany';
    start = cache.timeline.begin();
    await writing(type, operation.ask(adapterOf(type), hook, snapshot, snapshot, members, field.meta));
    const { failure, redirectedTo } = operation.exchange ?? {};
    if (failure) throw failure;
    if (redirectedTo) throw new Problem(`The change of ${field} was redirected`, 'redirect');

    const stamp = { ...cache.timeline.stamp(), since: start.age, isSent: true };
    if (state.current.isLoaded)
      cache.batch(() => commitMembers(state.current, field, successorsOf(related, stamp), isPresent, stamp));
  } finally {
    if (start) cache.timeline.end(start);
    cache.batch(turn.end);
  }
}

function commitMembers(
  state: RecordState,
  field: Relationship,
  related: RecordState[],
  isPresent: boolean,
  stamp: Stamp,
): void {
  state.type.cache.timeline.claim(state, field, stamp);
  for (const other of related) {
    invalidate(other.type);
    if (!setSavedEdge(state, field, other, isPresent, stamp)) continue;
    // This is the app's latest word on that member, so it ends an earlier edit.
    setEdge(state, field, other, isPresent, true);
    if (!hasPendingSave(state)) forgetEdit(state, field, other);
  }
}
