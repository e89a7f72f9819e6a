// A write has created or deleted a record. Call these inside a batch.
import { removeDeleted, unload } from '../cache/removal.ts';
import { identifyCreated } from '../cache/reused-ids.ts';
import type { Stamp } from '../cache/timeline.ts';
import type { RequestCapture } from '../requests/request-capture.ts';

/** Takes a record that the server lacks, or has under an id that nobody knows, out of the store. */
export function discard({ holder, state }: RequestCapture): void {
  for (const side of [holder, state]) unload(side, 'deleted');
}

/** The server has deleted a record, or never had it. One that has taken its id since is not touched. */
export function commitDeletion(capture: RequestCapture, stamp: Stamp): void {
  const { type, id } = capture.state;
  const { isGone, isOnServer } = capture;
  capture.state.isDeletionSaved = capture.holder.isDeletionSaved = true;
  if (isOnServer && !isGone) {
    if (id) return removeDeleted(type, id, stamp);
    type.cache.timeline.addTombstone(type, id, stamp);
  }
  discard(capture);
}

/** The server has created a record. Returns the state that stands for it now. */
export function commitCreation({ editor, holder, state, group }: RequestCapture, id: string, stamp: Stamp) {
  // The same request may have freed the id.
  const former = group.captures.get(state.type.byId.get(id)!);
  if (former?.isDeleted && former.isOnServer) commitDeletion(former, stamp);
  editor.created(holder);
  return identifyCreated(state, id, stamp);
}
