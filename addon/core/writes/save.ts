import { stateOf } from '../cache/record-state.ts';
import { unload } from '../cache/removal.ts';
import type { Stamp } from '../cache/timeline.ts';
import type { SaveOptions } from '../schema/options.ts';
import type { Model } from '../schema/public-types.ts';
import { Problem } from '../support/problem.ts';
import { adapterOf, contextOf } from '../requests/context.ts';
import { writing } from '../reads/freshness.ts';
import { Operation } from '../requests/operation.ts';
import { completeLists } from './partial-lists.ts';
import { PendingSave } from './pending-save.ts';
import { acceptDelete, acceptSave } from './save-answer.ts';

/** Every save goes through here. */
export async function save<T extends Model>(record: T, options?: SaveOptions): Promise<T> {
  const state = stateOf(record);
  if (!state.isLoaded) {
    if (state.isDeleted) return record;
    throw new Problem(`Cannot save ${state}, which is no longer in the store`);
  }
  // 1. Capture the record as it is now, and join the queue of its saves.
  const pending = new PendingSave(state, options);
  await contextOf(state.type.cache).whileAlive(runSave(pending));
  return record;
}

export async function runSave(pending: PendingSave): Promise<void> {
  // 2. Wait for the saves before it.
  await pending.waitForTurn();
  const { capture, requestType } = pending;
  const { snapshot } = capture;
  const { type, id } = capture.state;
  const { cache } = type;
  let start: Stamp | undefined;
  try {
    if (!requestType) return cache.batch(() => discard(pending));

    // 3. Load the rest of any changed list that is known only in part.
    const completing = requestType !== 'deleteRecord' && completeLists(pending.captures);
    if (completing) await pending.waitForLists(completing);

    // 4. The adapter has the serializer write the snapshot, and sends that.
    const operation = new Operation(type, requestType, { id, adapterOptions: snapshot.adapterOptions });
    start = cache.timeline.begin();
    await writing(type, operation.ask(adapterOf(type), requestType, snapshot, type.model, snapshot));

    // 5. What was sent becomes the server's state, and the answer is written over that.
    const stamp = cache.timeline.stamp();
    stamp.since = start.age;
    const accept = requestType === 'deleteRecord' ? acceptDelete : acceptSave;
    cache.batch(() => {
      if (!contextOf(cache).isDestroyed) operation.reading(() => accept(capture, operation, stamp));
      pending.end();
    });
  } catch (error) {
    // Or the record keeps its edits, and shows the error.
    pending.end(error);
    throw error;
  } finally {
    if (start) cache.timeline.end(start);
  }
}

/** Ends the save of a deleted record that the server does not have. */
function discard(pending: PendingSave): void {
  unload(pending.capture.state, 'deleted');
  pending.end();
}
