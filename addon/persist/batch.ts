import type { RecordState } from '../core/cache/record-state.ts';
import type { Work } from './database.ts';
import { Merger } from './merge.ts';
import type { Patch } from './patch.ts';
import { RecordRows } from './record-rows.ts';
import { noteKey, type Removal } from './removals.ts';
import type { Session } from './session.ts';
import type { Notice } from './tabs.ts';

/** A draft's write. It goes with the transaction that stores its answer, or its entry of the outbox. */
export interface Rider {
  /** Those that it needs on disk. */
  records: RecordState[];
  write: Work<void>;
  failed(): void;
}

/** What one transaction stores of what the server has said. */
export interface Batch {
  removals: Removal[];
  /** By the record's key. They are newer than any removal of it. */
  patches: Map<string, Patch[]>;
  works: Work<void>[];
  riders: Rider[];
}

export const emptyBatch = (): Batch => ({ removals: [], patches: new Map(), works: [], riders: [] });

const earliestOf = ({ spoken, time }: Patch): number =>
  Math.min(time, ...Array.from(spoken.values(), (word) => word.time));

/** Writes a batch and runs `work`, in one transaction, and then tells the other tabs. */
export async function writeBatch(session: Session, batch: Batch, work?: Work<unknown>): Promise<unknown> {
  const { removals, patches: byKey, works } = session.isCaching ? batch : emptyBatch();
  const patches = [...byKey.values()].flat();
  let notices: Notice[] = [];
  const result = await session.database.transact(
    async (transaction) => {
      const rows = new RecordRows(transaction);
      const merger = new Merger(session.cache, rows, session.renewBefore);
      await rows.fetch([...removals.map(([name]) => name), ...patches.map(({ record }) => record)]);
      for (const removal of removals) transaction.delete(noteKey(removal));
      notices = removals.map(([name, time, gone]) => {
        merger.remove(name, time, gone);
        return [name, time, true];
      });
      await merger.mirror.apply();
      for (const patch of patches) {
        const { type, id, segments } = patch.record;
        if (merger.merge(patch)) notices.push([{ type, id, segments }, earliestOf(patch), patch.isNews]);
      }
      await merger.finish();
      for (const other of works) await other(transaction);
      for (const rider of batch.riders) await rider.write(transaction);
      return work?.(transaction);
    },
    { isWrite: true, isDurable: !!work || batch.riders.length > 0 },
  );
  session.succeeded();
  if (notices.length) session.post('records', notices);
  return result;
}
