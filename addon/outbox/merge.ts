import type { Attribute } from '../core/cache/attribute.ts';
import { type Change, type FieldChange, isRelationshipChange, renameRecords } from '../core/cache/change.ts';
import { combine } from '../core/cache/combine.ts';
import type { Field } from '../core/cache/field.ts';
import type { RecordState } from '../core/cache/record-state.ts';

/** The changes that do what `earlier` and then `later` do. A record that is created and deleted again is in none. */
export function mergeChanges(earlier: Change[], later: Change[], discarded?: RecordState[]): Change[] {
  const merged = new Map(earlier.map((change) => [change.record, change]));
  const dropped = new Set(discarded);
  for (const change of later) {
    const { record, operation } = change;
    const first = merged.get(record);
    if (first?.operation === 'create' && operation === 'delete') dropped.add(record);
    if (!first || operation === 'delete') merged.set(record, change);
    else merged.set(record, { ...first, fields: mergeFields(first, change) });
  }

  const kept = [...merged.values()].filter(({ record }) => !dropped.has(record));
  const without = (change: FieldChange) =>
    isRelationshipChange(change) ? renameRecords(change, (other) => (dropped.has(other) ? undefined : other)) : change;
  return kept.map((change) => ({
    ...change,
    fields: new Map(Array.from(change.fields, ([name, one]) => [name, without(one)])),
  }));
}

function mergeFields(first: Change, { record, fields }: Change): Change['fields'] {
  const merged = new Map(first.fields);
  for (const [name, later] of fields) {
    const field = record.type.field(name) as Attribute;
    const earlier = merged.get(name);
    const change = earlier ? combine(earlier, later, (field as Field).meta.kind === 'hasMany') : later;
    if (earlier && field.editsOver && !isRelationshipChange(change))
      change.to = field.editsOver(change.to, change.from);
    merged.set(name, change);
  }
  return merged;
}
