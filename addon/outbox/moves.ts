// A move between two owners that each send their list is two entries: the record joins one, and then leaves the other.
import { type Change, isRelationshipChange, type RelationshipChange, renameRecords } from '../core/cache/change.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { relatedTo } from '../core/cache/sides.ts';
import { isCarrying } from '../save-all/owners.ts';
import type { Entries } from './entries.ts';
import type { Entry } from './entry.ts';
import { fieldsOf } from './overlay/layer.ts';
import type { ServerState } from './overlay/server-state.ts';

/** Whether a record that is in this relationship has no other owner. */
function isOnlyOwner(field: Relationship, member: RecordState): boolean {
  const inverse = field.inverseOn(member.type);
  return inverse.name ? !inverse.many : isCarrying(field);
}

/** The lists, but for `owner`'s, that hold a record on the server or in any waiting change, though it can be in only one. */
export function rivalsOf(
  server: ServerState,
  owner: RecordState,
  field: Relationship,
  member: RecordState,
): [RecordState, Relationship][] {
  if (!isOnlyOwner(field, member)) return [];
  const inverse = field.inverseOn(member.type);
  const owners = new Set([...relatedTo(member, inverse, false), ...(server.edgesOf(member, inverse)?.keys() ?? [])]);
  owners.delete(owner);
  return Array.from(owners, (rival) => [rival, inverse.inverseOn(rival.type)]);
}

/** The records that the changes give to an owner. */
export function movedBy(changes: Change[]): Set<RecordState> {
  const moved = new Set<RecordState>();
  for (const [state, field, change] of fieldsOf(changes)) {
    if (!isRelationshipChange(change)) continue;
    for (const other of change.added) {
      if (isOnlyOwner(field as Relationship, other)) moved.add(other);
      else if (field.meta.kind === 'belongsTo') moved.add(state);
    }
  }
  return moved;
}

/** The changes, with those records staying in their owners. It is `undefined` if none was to leave. */
export function keepingInPlace(changes: Change[], moved: Set<RecordState>): Change[] | undefined {
  let hasChanged = false;
  const kept = changes.map((change) => {
    const fields = new Map(change.fields);
    for (const [, field, one] of fieldsOf([change])) {
      if (!isRelationshipChange(one)) continue;
      const removed = one.removed.filter((other) => !(moved.has(other) && isOnlyOwner(field as Relationship, other)));
      if (removed.length === one.removed.length) continue;
      if (field.meta.kind === 'hasMany') fields.set(field.name, { ...one, removed, isReplaced: false });
      else if (!one.added.length) fields.delete(field.name);
      hasChanged = true;
    }
    return { ...change, fields };
  });
  return hasChanged ? kept : undefined;
}

/** A change whose lists no longer speak of discarded records, which no later page could find. It is the same one if none did. */
export function withoutMembers(change: Change, isDiscarded: (state: RecordState) => boolean): Change {
  const fields = new Map(change.fields);
  let hasChanged = false;
  const rename = (other: RecordState) => (isDiscarded(other) ? void (hasChanged = true) : other);
  for (const [, field, one] of fieldsOf([change]))
    if (field.meta.kind === 'hasMany') fields.set(field.name, renameRecords(one as RelationshipChange, rename));
  return hasChanged ? { ...change, fields } : change;
}

/** An entry's changes without the records that have been discarded. Half of a move to one would leave an orphan, so `moved` gains those that stay where they were. */
export function withoutDiscarded({ layer, row }: Entry, entries: Entries, moved = new Set<RecordState>()): Change[] {
  const isDiscarded = (state: RecordState) => entries.isDiscarded(state);
  const changes = layer.changes.map((change, index) => {
    const fields = new Map(withoutMembers(change, isDiscarded).fields);
    for (const { name, many } of change.operation === 'delete' ? [] : change.record.type.relationships) {
      const own = fields.get(name) as RelationshipChange | undefined;
      if (many || !(name in row.changes[index]!.fields)) continue;
      // A later page cannot even show it.
      const isLost = own?.added.some(isDiscarded) ?? true;
      if (!isLost) continue;
      fields.delete(name);
      moved.add(change.record);
    }
    return { ...change, fields };
  });
  return keepingInPlace(changes, moved) ?? changes;
}
