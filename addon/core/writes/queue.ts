// The writes of one record run in order.
import type { Change } from '../cache/change.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Movable } from '../cache/removal.ts';
import type { Operation } from '../requests/operation.ts';
import type { CaptureGroup, RequestCapture } from '../requests/request-capture.ts';
import { Attachment } from '../support/attachment.ts';

/** A write's place in the queues of the records that it changes. */
export interface Place {
  readonly ended: Promise<void>;
  /** Whether it is a custom action or a change of members, which a hook of another write may be waiting for. */
  readonly isAction: boolean;
  /** Its request, once the adapter has been asked. */
  operation?: Operation;
}

/** One of the records that an unfinished save has captured. */
export interface Save {
  readonly capture: RequestCapture;
  /** The record may have changed, by an action of its own or in any other way. */
  follow(isAction?: boolean): void;
  /** Unless it has been sent, it takes in all that has been learnt, of its lists too. */
  refresh(): void;
  /** What has changed is the doing of an `earlier` save that has succeeded, or of a read that this one asked for. */
  trust(earlier?: RequestCapture): void;
}

class Queue implements Movable {
  /** The writes that have not ended, oldest first. */
  places: Place[] = [];
  /** The saves that send this state's edits. */
  readonly held: RequestCapture[] = [];
  /** The saves that are about this state, a draft's too. */
  saves = new Set<Save>();

  /** Runs after each batch that may have changed the record, as long as it waits for the ids of its new children. */
  declare findChildren?: () => void;

  moveTo(state: RecordState): void {
    for (const capture of this.held) capture.holder = state;
    for (const { capture } of this.saves) capture.state = state;
  }
}

export const queues = new Attachment<RecordState, Queue>(() => new Queue());

/** By id: the writes of a record that was unloaded before they had ended. The next record's writes wait for them. */
const queuesOfUnloaded = new Attachment((type: RecordType) => {
  const byId = new Map<string | null, Queue>();
  type.observers.push({
    unloading(state) {
      const queue = byId.has(state.id) ? queueOf(state) : queues.peek(state);
      if (!queue?.places.length) return;
      // It is about to forget what the server has of its lists.
      for (const save of queue.saves) save.refresh();
      if (!state.id) return;
      for (const [id, { places }] of byId) if (!places.length) byId.delete(id);
      byId.set(state.id, queue);
    },
  });
  return byId;
});

export function queueOf(state: RecordState): Queue {
  const queue = queues.of(state);
  const former = !queue.places.length && queuesOfUnloaded.of(state.type).get(state.id);
  if (former) ({ places: queue.places, saves: queue.saves } = former);
  return queue;
}

/** The unfinished saves of a holder's edits, oldest first. */
export const savesOf = (holder: RecordState): readonly RequestCapture[] => queues.peek(holder)?.held ?? [];

/** The unfinished saves of one of the store's records, a draft's too. */
export const capturesOf = (state: RecordState): RequestCapture[] =>
  [...(queues.peek(state)?.saves ?? [])].map(({ capture }) => capture);

/** The changes of a holder's edits that the unfinished saves of other requests have. */
export function changesOutside(groups: CaptureGroup[], holder: RecordState): Change[] {
  return [...new Set([...savesOf(holder), ...capturesOf(holder)])].flatMap((save) => {
    if (groups.includes(save.group)) return [];
    return save.holder === holder ? save.own : (save.editor.storeChangeOf?.(save.own) ?? []);
  });
}

/** Whether an unfinished save carries a record, from its own edits or from a copy's. */
export const isBeingSaved = (state: RecordState): boolean =>
  !!(savesOf(state).length || queues.peek(state)?.saves.size);

/** Resolves when the writes that a record has so far have ended. */
export const writesOf = (holder: RecordState): Promise<unknown> =>
  Promise.all(queueOf(holder.type.cache.editor.stateOf(holder)).places.map(({ ended }) => ended));

/** The state may have changed. */
export function followSaves(state: RecordState, isAction?: boolean): void {
  const queue = queues.peek(state);
  queue?.findChildren?.();
  queue?.saves.forEach((save) => save.follow(isAction));
}
