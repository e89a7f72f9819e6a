// Records that only storage still knows, and the server no longer has.
import { hasChanges } from '../core/cache/edits.ts';
import { hasPendingSave } from '../core/cache/pending-saves.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import { removeDeleted } from '../core/cache/removal.ts';
import { peekMembers, relatedTo } from '../core/cache/sides.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import type { Answer } from '../core/requests/operation.ts';
import { keysNamedByChanges } from './change-table.ts';
import { Merger } from './merge.ts';
import { isOnlyStored, relayed, storedFields } from './provenance.ts';
import { RecordRows } from './record-rows.ts';
import { parseRecord, recordKey, recordsKey, scan } from './rows.ts';
import type { Session } from './session.ts';

/** To remove such a one would cut an edge that the server has just given, and a save would then send that. */
const isNamedByServer = (state: RecordState): boolean =>
  state.type.allRelationships.some((field) =>
    relatedTo(state, field, false).some((other) => {
      const inverse = field.inverseOn(other.type);
      const isStated = inverse.many ? peekMembers(other, inverse)!.isListed : !!inverse.name;
      return other.isLoaded && isStated && !storedFields.peek(other)?.has(inverse);
    }),
  );

/** Takes a record out of the cache, unless anything but storage speaks for it. */
export function dropGhost(session: Session, state: RecordState, { age, time }: Stamp): void {
  if (!state.id || !isOnlyStored(state) || hasChanges(state) || hasPendingSave(state)) return;
  if (isNamedByServer(state) || session.keepers.some((keeps) => keeps(state))) return;
  // Its row is dealt with apart, since a change in another tab may name it.
  const stamp = { age, time };
  relayed.add(stamp);
  session.cache.batch(() => removeDeleted(state.type, state.id!, stamp, 'unlisted'));
}

/** `answer` lists every record of `type` that the server has. */
export function dropUnlisted(session: Session, type: RecordType, { stamp }: Answer): void {
  const { cache, writer, database } = session;
  cache.batch(() => {
    for (const state of type.loaded.values().filter(isOnlyStored)) dropGhost(session, state, stamp);
  });
  // Those that it lists are among these.
  const held = new Set(type.loaded.values().map(({ id }) => id));
  writer.later(async (transaction) => {
    const prefix = recordsKey(type.name);
    const rows = new RecordRows(transaction);
    await scan(
      prefix,
      (list) => list(transaction),
      (key, row) => {
        const id = key.slice(prefix.length);
        if (!held.has(id)) rows.set(key, parseRecord(key, row));
      },
    );
    const kept = rows.size ? await keysNamedByChanges(transaction) : undefined;
    const merger = new Merger(cache, rows);
    for (const row of rows.values()) {
      // One that was read since this page began has only been unloaded.
      if (!row!.gone && !row!.named && row!.time <= database.startedAt && !kept!.has(recordKey(row!)))
        merger.remove(row!, stamp.time, 'unlisted');
    }
    await merger.finish();
  });
}
