// Whether a save of a record would tell the server anything, of that record or of those that it carries.
import type { Field } from '../cache/field.ts';
import type { RecordState } from '../cache/record-state.ts';
import { Relationship } from '../cache/relationship.ts';
import { isRelated, relatedTo } from '../cache/sides.ts';
import { serializerOf } from '../requests/context.ts';
import { type RequestCapture, sendsList } from '../requests/request-capture.ts';
import { savesOf } from '../writes/save-queue.ts';
import { serializeOption } from '../serializers/field-options.ts';
import type { FieldSerializer } from '../serializers/field-serializer.ts';
import { JSONAPISerializer } from '../serializers/json-api.ts';
import { Problem } from '../support/problem.ts';

const optionOf = (field: Field) => serializeOption(serializerOf(field.type) as FieldSerializer, field.name);

/** Whether all of a relationship's records are written inside their owner. */
export const isEmbedded = (field: Relationship): boolean =>
  !!field.name && !!serializerOf(field.type).hasSerializeRecordsOption?.(field.name);

/** Whether the changed ones are, as Rails's nested attributes. */
export function isNested(field: Relationship): boolean {
  if (!field.name || optionOf(field) !== 'nested') return false;
  if (serializerOf(field.type) instanceof JSONAPISerializer)
    throw new Problem(`${field} cannot be nested, since JSON:API has no place for that. Use saveAll() with 'atomic'`);
  return true;
}

/** Whether a save writes a field's value: for a relationship, which records it holds. */
export function sendsField(capture: RequestCapture, field: Field): boolean {
  if (!(field instanceof Relationship && field.many)) return optionOf(field) !== false;
  return sendsList(capture, field) && (capture.isNew || capture.field(field).isKnown);
}

/**
 * Whether `owner` can nest `child`. Rails looks an id up among the records that the owner has already, so a record that
 * joins from elsewhere is not nested, and one that leaves a list still is.
 */
export function canNest(owner: RecordState, field: Relationship, child: RecordState): boolean {
  const isShown = isRelated(owner, field, child, true);
  if (child.isNew) return isShown;
  return isRelated(owner, field, child, false) && (field.many || isShown || child.isDeleted);
}

/** The records that a save of `owner` may write inside its own, under `field`. */
export function carriedUnder(owner: RecordState, field: Relationship): RecordState[] {
  if (isEmbedded(field)) return relatedTo(owner, field, true).filter((child) => child.isLoaded);
  if (!isNested(field)) return [];
  // Rails numbers its errors in this order, whether or not it has loaded the association.
  const related = new Set([...relatedTo(owner, field, false), ...relatedTo(owner, field, true)]);
  return [...related].filter((child) => child.isLoaded && canNest(owner, field, child));
}

/** Whether a record is new, deleted, or edited in a field that its serializer sends. */
function hasOwnChange(capture: RequestCapture): boolean {
  const { state } = capture;
  if (capture.isNew || capture.isDeleted) return true;
  for (const field of state.type.fields.values()) {
    if (capture.field(field).differs(state) && sendsField(capture, field)) return true;
  }
  return false;
}

/** The same, of the record or of any that it carries. The search does not enter the records in `above`. */
export function hasSentChange(capture: RequestCapture, above: RecordState[] = []): boolean {
  const reached = new Set([capture]);
  for (const member of reached) {
    if (hasOwnChange(member)) return true;
    const { state } = member;
    for (const field of state.type.relationships) {
      for (const child of carriedUnder(state, field)) if (!above.includes(child)) reached.add(capture.relative(child));
    }
  }
  return false;
}

/** An edit that undoes a save in flight differs from the server only once that save has ended. */
export const mayHaveSentChange = (capture: RequestCapture, above?: RecordState[]): boolean =>
  hasSentChange(capture, above) ||
  (savesOf(capture.state).length > 0 && capture.fields().some(({ isEdited }) => isEdited));
