import type { Change, FieldChange } from '../../core/cache/change.ts';
import type { Field } from '../../core/cache/field.ts';
import type { RecordState } from '../../core/cache/record-state.ts';

/** The changes of one entry, as the store shows them over what the server has. Later keys lie on top. */
export interface Layer {
  readonly key: string;
  readonly changes: Change[];
}

/** What the topmost of some layers says. */
export function topOf<T>(byLayer: Map<Layer, T> | undefined): T | undefined {
  let top: Layer | undefined;
  for (const layer of byLayer?.keys() ?? []) if (!top || layer.key >= top.key) top = layer;
  return top && byLayer!.get(top);
}

/** Each field that some changes change. */
export function* fieldsOf(changes: Change[]): Iterable<[RecordState, Field, FieldChange]> {
  for (const { record, operation, fields } of changes) {
    // A delete's fields only tell where its record was.
    if (operation !== 'delete') for (const [name, change] of fields) yield [record, record.type.field(name), change];
  }
}
