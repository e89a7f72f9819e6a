// The writes of one record run in order.
import { recordChanged } from '../cache/changes.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Movable } from '../cache/removal.ts';
import { Attachment } from '../support/attachment.ts';
import { host } from '../support/host.ts';
import { noop } from '../support/values.ts';
import type { RequestCapture } from '../requests/request-capture.ts';

class SaveQueue implements Movable {
  /** The saves that have not finished, oldest first. */
  readonly saves: RequestCapture[] = [];
  /** Resolves when the last write ends, if any has not. */
  last: Promise<unknown> | undefined;

  moveTo(state: RecordState): void {
    for (const capture of this.saves) capture.state = state;
  }
}

const saveQueues = new Attachment<RecordState, SaveQueue>(() => new SaveQueue());

/** By id: the last write of a record that was unloaded before that had ended. The next record's writes wait for it. */
const writesOfUnloaded = new Attachment((type: RecordType) => {
  const writes = new Map<string | null, Promise<unknown>>();
  type.observers.push({
    removed(state) {
      const { id } = state;
      const last = saveQueues.peek(state)?.last;
      if (!last || !id) return;
      writes.set(id, last);
      void last.then(() => writes.get(id) === last && writes.delete(id));
    },
  });
  return writes;
});

export const savesOf = (state: RecordState): readonly RequestCapture[] => saveQueues.peek(state)?.saves ?? [];

export const lastWriteOf = (state: RecordState): Promise<unknown> | undefined =>
  saveQueues.peek(state)?.last ?? writesOfUnloaded.peek(state.type)?.get(state.id);

/** A write's place in the queues of the records that it changes. */
export interface Turn {
  /** The writes that must end first. */
  earlier: Promise<unknown>[];
  /** Call it inside a batch. */
  end(): void;
}

/** Joins the queues of `states`. Those that have one of `captures` show that they are being saved. Call it inside a batch. */
export function takeTurn(states: RecordState[], captures: RequestCapture[] = []): Turn {
  let resolve = noop;
  const ended = new Promise<void>((done) => (resolve = done));
  host.wait?.(ended);

  const earlier: Promise<unknown>[] = [];
  const queues: SaveQueue[] = [];
  const join = (state: RecordState) => {
    const last = lastWriteOf(state);
    if (last && last !== ended) earlier.push(last);
    writesOfUnloaded.of(state.type);
    const queue = saveQueues.of(state);
    queue.last = ended;
    queues.push(queue);
  };
  for (const state of states) {
    join(state);
    if (state.source) join(state.source);
  }
  const places = captures.map((capture) => ({ capture, saves: saveQueues.of(capture.state).saves }));
  for (const { capture, saves } of places) {
    saves.push(capture);
    recordChanged(capture.state);
  }

  const end = () => {
    for (const queue of queues) if (queue.last === ended) queue.last = undefined;
    for (const { capture, saves } of places) {
      saves.splice(saves.indexOf(capture), 1);
      recordChanged(capture.state);
    }
    resolve();
  };
  return { earlier, end };
}
