// An entry's read may contradict what the other side has told the server. Only a read of that side tells why: the server
// keeps the sides apart, or someone else has undone the change.
import type { Change } from '../core/cache/change.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { Relationship } from '../core/cache/relationship.ts';
import { isRelated } from '../core/cache/sides.ts';
import { entryOf } from '../core/support/values.ts';
import { isNotFound } from '../core/writes/send.ts';
import { basedOnServer } from './conflicts.ts';
import { ifUnchanged, withChanges } from './decisions.ts';
import type { Entry } from './entry.ts';
import { decides, type Edge, type Inverse } from './inverses.ts';
import { mergeChanges } from './merge.ts';
import { keepingInPlace } from './moves.ts';
import { keepsWaiting } from './network.ts';
import type { ServerState } from './overlay/server-state.ts';
import type { StoredEdge } from './rows.ts';
import type { StoredEntries } from './stored-entries.ts';

const isOnServer = (server: ServerState, [state, field, other, isPresent]: Edge): boolean =>
  (server.edgesOf(state, field)?.get(other)?.isOnServer ?? isRelated(state, field, other, false)) === isPresent;

/** It is `undefined` if this version of the app lacks the model or the field. */
function importEdge({ session: { cache }, display }: StoredEntries, edge: StoredEdge): Edge | undefined {
  const [state, other] = cache.batch(() => [display.find(edge[0]), display.find(edge[2])]);
  const field = state?.type.fields.get(edge[1]);
  return other && field instanceof Relationship ? [state!, field, other, edge[3]] : undefined;
}

/** The inverses of an entry that its records' reads have contradicted. Removals come first, so that a `belongsTo` has room. */
export function contradictedIn(stored: StoredEntries, { row }: Entry): Inverse[] {
  return Object.values(row.inverses ?? {})
    .flatMap((one) => {
      const [told, inverse] = [importEdge(stored, one.told), importEdge(stored, one.inverse)];
      return told && inverse && !isOnServer(stored.display.overlay.server, inverse) ? { told, inverse } : [];
    })
    .sort((a, b) => Number(a.inverse[3]) - Number(b.inverse[3]));
}

/** Those whose other sides the server still has as it was told. */
async function standingOf(server: ServerState, inverses: Inverse[], read: (state: RecordState) => Promise<void>) {
  const byRecord = new Map<RecordState, Inverse[]>();
  for (const one of inverses) entryOf(byRecord, one.told[0], () => []).push(one);
  const standing = new Set<Inverse>();
  for (const [state, own] of byRecord) {
    try {
      await read(state);
    } catch (error) {
      if (keepsWaiting(error)) throw error;
      if (isNotFound(error)) continue;
    }
    for (const one of own) if (isOnServer(server, one.told)) standing.add(one);
  }
  return standing;
}

/** Has an entry send the inverses that the server lacks, and give up the second half of a move that has been undone. */
export async function settleInverses(
  stored: StoredEntries,
  entry: Entry,
  contradicted: Inverse[],
  read: (state: RecordState) => Promise<void>,
): Promise<void> {
  const { server } = stored.display.overlay;
  const { row, layer } = entry;
  // Before any other read changes what the server is known to have.
  const asChanges = contradicted.map(({ inverse: [record, field, other, isPresent] }): Change => {
    const change = { added: isPresent ? [other] : [], removed: isPresent ? [] : [other] };
    return {
      record,
      operation: 'update',
      fields: new Map([[field.name, basedOnServer(server, record, field, change)]]),
    };
  });
  const standing = await standingOf(server, contradicted, read);
  if (entry.row.revision !== row.revision || entry.layer !== layer || entry.unloads) return;

  let { changes } = layer;
  for (const [index, one] of contradicted.entries()) {
    const [state, , other, isPresent] = one.inverse;
    const isUpdated = changes.some(({ record, operation }) => record === state && operation === 'update');
    if (!isUpdated) continue;
    if (!decides(layer.changes, one.inverse)) {
      if (standing.has(one)) changes = mergeChanges(changes, [asChanges[index]!]);
    } else if (!standing.has(one) && !isPresent) changes = keepingInPlace(changes, new Set([other])) ?? changes;
  }
  const values = {
    ...withChanges(stored.session, entry, changes),
    inverses: undefined,
    claim: undefined,
    idempotency: undefined,
  };
  await stored.updateAll([[entry.key, ifUnchanged(entry, values)]]);
  await stored.refresh([entry.key]);
}
