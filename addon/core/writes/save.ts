import { stateOf } from '../cache/record-state.ts';
import { adapterOf, contextOf } from '../requests/context.ts';
import { Operation } from '../requests/operation.ts';
import type { SaveOptions } from '../schema/options.ts';
import type { Model } from '../schema/public-types.ts';
import { Problem } from '../support/problem.ts';
import { discard } from './existence.ts';
import { doubtSave } from './failure.ts';
import { saveInterceptors, type SaveRequest } from './intercept.ts';
import { completeLists } from './partial-lists.ts';
import { PendingSave } from './pending-save.ts';
import { acceptAnswer } from './save-answer.ts';
import { isLost, isNotFound, send } from './send.ts';

/** Every `save()` goes through here. */
export async function save<T extends Model>(record: T, options?: SaveOptions): Promise<T> {
  const holder = stateOf(record);
  const { cache } = holder.type;
  cache.editor.check?.(holder);
  if (!holder.isLoaded) {
    if (holder.isDeleted) return record;
    throw new Problem(`Cannot save ${holder}, which is no longer in the store`);
  }
  // 1. Collect the record's change, and join the queue of its writes.
  const saving = cache.editor.save?.(holder, options) ?? runSave(new PendingSave(holder, options));
  await contextOf(cache).whileAlive(saving);
  return record;
}

/** Sends a save as a request of its own. */
export async function runSave(pending: PendingSave): Promise<void> {
  // 2. Wait for the writes before it.
  await pending.turn.waiting;
  try {
    await sendSaves(requestFor(pending));
    pending.end();
  } catch (error) {
    // The record keeps its edits, and shows the error.
    pending.end(error);
    throw error;
  }
}

export function requestFor(pending: PendingSave): SaveRequest {
  const { capture, turn } = pending;
  const { snapshot, holder } = capture;
  const { type } = holder;
  return {
    saves: [pending],
    async ask() {
      const requestType = pending.requestType!;
      const operation = new Operation(type, requestType, { id: snapshot.id, adapterOptions: snapshot.adapterOptions });
      turn.operation = operation;
      operation.leaving = pending.leaving;
      try {
        await operation.ask(adapterOf(type), requestType, snapshot, type.model, snapshot);
      } catch (error) {
        if (!capture.isDeleted || !pending.mayBeDeleted || !isNotFound(error)) throw error;
        operation.exchange = undefined;
      }
    },
    accept: (stamp) => acceptAnswer(pending, turn.operation!, stamp),
  };
}

async function attempt(request: SaveRequest): Promise<void> {
  const { editor, state, carrying } = request.saves[0]!.capture;

  // 3. Load the rest of any changed list that is known only in part, and whatever an opt-in part asks for.
  for (const prepare of [saveInterceptors.of(state.type.cache).prepare, completeLists, carrying?.takeTurnsOfJoined]) {
    const loading = prepare?.(request.saves);
    if (!loading) continue;
    for (const pending of request.saves) pending.postpone();
    await loading;
    // More may have been learnt meanwhile, and another list may have gone stale.
    for (const pending of request.saves) pending.refresh();
    await completeLists(request.saves);
    if (!review(request)) return;
  }
  const { saves } = request;
  for (const pending of saves) pending.freeze();

  const holders = saves.flatMap(({ captures }) => captures.map(({ holder }) => holder));
  try {
    await send(
      [...new Set(saves.map(({ capture }) => capture.state.type))],
      // 4. The adapter has the serializer write the snapshot, and sends that.
      () => request.ask(),
      // 5. What was carried becomes the server's state, and the answer is written over that.
      (stamp) => editor.batch(holders, () => request.accept(stamp)),
    );
  } catch (error) {
    if (isLost(error)) state.type.cache.batch(() => saves.forEach(doubtSave));
    throw error;
  }
}

/** Sends a request whose saves have their turn. If it fails, it is for the caller to end them. */
export function sendSaves(request: SaveRequest): Promise<void> | undefined {
  const { cache } = request.saves[0]!.turn;
  if (!review(request)) return undefined;
  return saveInterceptors.of(cache).outbox?.deliver(request, attempt) ?? attempt(request);
}

/** Brings a request's saves up to date. Returns how many still have anything to send. */
function review(request: SaveRequest): number {
  for (const pending of request.saves) pending.refresh();
  for (const pending of request.saves) pending.check();
  for (const pending of request.saves) if (!pending.requestType) endUnsent(pending);
  request.saves = request.saves.filter(({ hasEnded }) => !hasEnded);
  return request.saves.length;
}

/** Ends the save of a record that the server does not have, and is not to. */
function endUnsent(pending: PendingSave): void {
  const { capture } = pending;
  capture.editor.batch([capture.holder], () => {
    discard(capture);
    pending.accepted(pending.turn.cache.timeline.stamp());
    pending.end();
  });
}
