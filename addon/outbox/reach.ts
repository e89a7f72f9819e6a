import type { Attribute } from '../core/cache/attribute.ts';
import { type Change, edgesOf, isRelationshipChange } from '../core/cache/change.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';

/** The records on which the order of an entry among the others depends. */
export interface Reach {
  /** Those that it changes, and those whose saves would tell the server of what it changes. */
  touched: Set<RecordState>;
  /** Those that it names in a relationship or a fragment. */
  named: Set<RecordState>;
}

export function reachOf(changes: Change[]): Reach {
  const touched = new Set(changes.map(({ record }) => record));
  const named = new Set<RecordState>();
  for (const { record, fields } of changes) {
    fields.forEach((change, name) => {
      const field = record.type.field(name);
      if (!isRelationshipChange(change))
        return (field as Attribute).namedBy?.(change.to).forEach((other) => named.add(other));
      for (const other of change.order ?? []) named.add(other);
      for (const other of edgesOf(change).keys()) {
        const inverse = (field as Relationship).inverseOn(other.type);
        named.add(other);
        if (inverse.name && other.isLoaded && (!inverse.many || other.type.cache.owner.isSent(other, inverse)))
          touched.add(other);
      }
    });
  }
  return { touched, named };
}
