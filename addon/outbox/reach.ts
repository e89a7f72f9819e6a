import type { Attribute } from '../core/cache/attribute.ts';
import { type Change, edgesOf, isRelationshipChange } from '../core/cache/change.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { rivalsOf } from './moves.ts';
import type { ServerState } from './overlay/server-state.ts';
import type { Inverses } from './rows.ts';

/** The records on which the order of an entry among the others depends. */
export interface Reach {
  /** Those that it changes, and those whose saves would tell the server of what it changes. */
  touched: Set<RecordState>;
  /** Those that it names in a relationship or a fragment. */
  named: Set<RecordState>;
  /** Those that it may have to read, to check an inverse. They need not be loaded, so they go by their names. */
  read: string[];
}

/** Whether a save of the record tells the server of that side. */
export const tellsOf = (state: RecordState, field: Relationship): boolean =>
  !!field.name && state.isLoaded && (!field.many || state.type.cache.owner.isSent(state, field));

export function reachOf(changes: Change[], server: ServerState, inverses: Inverses = {}): Reach {
  const touched = new Set(changes.map(({ record }) => record));
  const named = new Set<RecordState>();
  for (const { record, fields } of changes) {
    fields.forEach((change, name) => {
      const field = record.type.field(name);
      if (!isRelationshipChange(change))
        return (field as Attribute).namedBy?.(change.to).forEach((other) => named.add(other));
      for (const other of change.order ?? []) named.add(other);
      for (const other of edgesOf(change).keys()) {
        const side = field as Relationship;
        named.add(other);
        if (tellsOf(other, side.inverseOn(other.type))) touched.add(other);
        for (const [rival, list] of rivalsOf(server, record, side, other)) if (tellsOf(rival, list)) touched.add(rival);
      }
    });
  }
  const read = Object.values(inverses).map(({ told: [{ type, id }] }) => `${type}:${id}`);
  return { touched, named, read };
}
