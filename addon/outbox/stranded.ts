// While an entry waits, someone else may take a child out of the owner whose request was to carry its change.
import { type Change, isRelationshipChange } from '../core/cache/change.ts';
import { uniqueName } from '../core/cache/identifiers.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { relatedTo } from '../core/cache/sides.ts';
import { hasSentChange, isNested } from '../core/nested/sent-changes.ts';
import { isEmbedded, type RequestCapture } from '../core/requests/request-capture.ts';
import { isCarrying } from '../save-all/owners.ts';
import { ifUnchanged, withChanges } from './decisions.ts';
import { type Entry, rootsOf } from './entry.ts';
import { fieldsOf } from './overlay/layer.ts';
import type { ServerState } from './overlay/server-state.ts';
import { type EntryRow, table } from './rows.ts';
import type { StoredEntries } from './stored-entries.ts';

/** The records that `owners` embed or nest at any depth, on the server or after the entry, and the fields that do so. */
function carriedBy(owners: RequestCapture[]): { states: Set<RecordState>; places: Set<Relationship> } {
  const reached = new Set(owners);
  const places = new Set<Relationship>();
  for (const owner of reached) {
    for (const field of owner.state.type.relationships.filter(isCarrying)) {
      const { saved, related } = owner.side(field);
      places.add(field);
      for (const child of [...saved, ...related].map((state) => owner.relative(state)))
        if (related.has(child.state) || child.isDeleted || isNested(field)) reached.add(child);
    }
  }
  return { states: new Set(Array.from(reached, ({ state }) => state)), places };
}

/** Whether the user has taken a child out of its owner for no other, so that it loses its changes. */
function isTakenOut(child: Change, changes: Change[]): boolean {
  return [...fieldsOf(changes)].some(([, field, change]) => {
    if (!isRelationshipChange(change) || !change.removed.includes(child.record)) return false;
    // Another entry may have given it the new one.
    const inverse = (field as Relationship).inverseOn(child.record.type);
    return !relatedTo(child.record, inverse, false).length;
  });
}

/** An embedded record is deleted only by being left out. This is that change of its owner, if the owner is known. */
function leavingOut(server: ServerState, { record, operation }: Change): Change | undefined {
  for (const [side, edges] of operation === 'delete' ? (server.held.get(record)?.edges ?? []) : []) {
    for (const [owner, { isOnServer }] of edges) {
      const field = side.inverseOn(owner.type);
      if (isOnServer && owner.isLoaded && isEmbedded(field))
        return {
          record: owner,
          operation: 'update',
          fields: new Map([[field.name, { added: [], removed: [record] }]]),
        };
    }
  }
  return undefined;
}

/** The changes of a request that saves one such child, and what it carries in turn. It is empty if there is none. */
export function strandedIn(server: ServerState, entry: Entry, captureOf: (change: Change) => RequestCapture): Change[] {
  const { changes } = entry.layer;
  const roots = rootsOf(entry);
  if (roots.length === changes.length) return [];
  const { states, places } = carriedBy(roots.map(captureOf));
  const unreached = changes.filter((change) => !states.has(captureOf(change).state));

  // A serializer may embed other models by hand.
  const placesFor = ({ type }: RecordState) =>
    [...places].filter(({ meta }) => meta.options.polymorphic || type.isA(type.cache.find(meta.type)));
  for (const change of unreached) {
    const ofOwner = leavingOut(server, change);
    if (ofOwner) return [ofOwner, change];
  }
  const isStranded = (change: Change) =>
    change.operation === 'delete'
      ? captureOf(change).isOnServer && placesFor(change.record).some(isNested)
      : placesFor(change.record).length > 0 && !isTakenOut(change, changes) && hasSentChange(captureOf(change));
  const first = unreached.find(isStranded);
  if (!first) return [];
  const below = carriedBy([captureOf(first)]).states;
  return [first, ...unreached.filter((change) => change !== first && below.has(captureOf(change).state))];
}

/** Makes some of an entry's changes an entry of their own, which comes right after it. */
export async function splitOff(stored: StoredEntries, entry: Entry, stranded: Change[]): Promise<void> {
  const { session } = stored;
  const kept = entry.layer.changes.filter((change) => !stranded.includes(change));
  const values: Partial<EntryRow> = {
    ...withChanges(session, entry, kept),
    claim: undefined,
    idempotency: undefined,
  };
  const key = `${entry.key}+${uniqueName()}`;
  const row = { ...entry.row, ...values, ...withChanges(session, entry, stranded), operations: undefined };
  await stored.updateAll([[entry.key, ifUnchanged(entry, values)]], async (transaction) =>
    table.put(transaction, key, row),
  );
  stored.announce([key]);
  await stored.refresh([entry.key, key]);
}
