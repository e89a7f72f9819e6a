// A record that was not embedded in its owner when a save was asked for may be by the time that this is sent.
import type { RequestCapture } from '../requests/request-capture.ts';
import type { PendingSave } from '../writes/pending-save.ts';
import { type Place, queueOf } from '../writes/queue.ts';
import { unlessCalledBy } from '../writes/turn.ts';
import { embeddedIn } from './embedded.ts';

function* joinedIn({ captures, capture, hasWaited }: PendingSave): Iterable<RequestCapture> {
  const all = new Set(hasWaited && !capture.isDeleted ? captures : []);
  for (const owner of all) {
    for (const child of owner.state.type.relationships.flatMap((field) => embeddedIn(owner, field))) {
      if (!all.has(child)) yield child;
      all.add(child);
    }
  }
}

/** It is sent as the server has it. Nobody has asked to save its edits. */
export function refreshJoined(save: PendingSave): void {
  for (const child of joinedIn(save)) {
    const { own, editor } = child;
    child.collectSides();
    if (child.isOnServer) for (const change of [own, editor.storeChangeOf?.(own)]) change?.fields.clear();
    child.rebase(() => true);
  }
}

/** The save takes its turn too. It goes ahead of any write that may be waiting for it. */
export function takeTurnsOfJoined(saves: PendingSave[]): Promise<unknown> | undefined {
  const earlier = saves.flatMap((save) =>
    [...joinedIn(save)].flatMap(({ state }) => {
      const { places } = queueOf(state);
      if (places.includes(save.turn)) return [];
      const { queues } = save.turn;
      const mayWaitForThis = (place: Place) =>
        !place.operation && (!place.isAction || queues.some((queue) => queue.includes(place)));
      const behind = places.findIndex(mayWaitForThis);
      const ahead = behind < 0 ? [...places] : places.slice(0, behind);
      places.splice(ahead.length, 0, save.turn);
      queues.push(places);
      return ahead.map((place) => unlessCalledBy(place.ended, () => place.operation));
    }),
  );
  if (!earlier.length) return undefined;
  // More may join meanwhile.
  return Promise.all(earlier).then(() => {
    for (const save of saves) save.refresh();
    return takeTurnsOfJoined(saves);
  });
}
