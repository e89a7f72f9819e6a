// Whether a save of a record would tell the server anything, of that record or of those that it carries.
import type { Field } from '../cache/field.ts';
import { hasPendingSave } from '../cache/pending-saves.ts';
import { Relationship } from '../cache/relationship.ts';
import { embeddedIn } from '../carried/embedded.ts';
import { serializerOf } from '../requests/context.ts';
import { type RequestCapture, sendsList } from '../requests/request-capture.ts';
import { serializeOption } from '../serializers/field-options.ts';
import type { FieldSerializer } from '../serializers/field-serializer.ts';
import { JSONAPISerializer } from '../serializers/json-api.ts';
import { Problem } from '../support/problem.ts';
import { isBeingSaved } from '../writes/queue.ts';

const optionOf = (field: Field) => serializeOption(serializerOf(field.type) as FieldSerializer, field.name);

/** Whether a relationship's changed records are written inside their owner, as Rails's nested attributes. */
export function isNested(field: Relationship): boolean {
  if (!field.name || optionOf(field) !== 'nested') return false;
  if (serializerOf(field.type) instanceof JSONAPISerializer)
    throw new Problem(`${field} cannot be nested, since JSON:API has no place for that. Use saveAll() with 'atomic'`);
  return true;
}

/** Whether a save writes a field's value: for a relationship, which records it holds. */
export function sendsField(capture: RequestCapture, field: Field): boolean {
  if (!(field instanceof Relationship && field.many)) return optionOf(field) !== false;
  return sendsList(capture, field) && (capture.isNew || capture.isKnown(field));
}

/** Whether a saved record can tell the server by itself that it has joined or left `field`. */
function tellsOfItsOwner(child: RequestCapture, field: Relationship): boolean {
  const inverse = field.inverseOn(child.state.type);
  return !!inverse.name && (!inverse.many || (!isNested(inverse) && sendsList(child, inverse)));
}

/** Whether saved records have joined or left a nested list, and only its ids can say so. */
export function needsIds(owner: RequestCapture, field: Relationship): boolean {
  const { edges, saved } = owner.side(field);
  return (
    field.many &&
    [...edges].some(([state, isPresent]) => {
      const child = owner.relative(state);
      return isPresent !== saved.has(state) && !child.isNew && !child.isDeleted && !tellsOfItsOwner(child, field);
    })
  );
}

/**
 * Whether `owner` can nest `child`. Rails looks an id up among the records that the owner has already, so a record that
 * joins from elsewhere is not nested, and one that leaves a list still is.
 */
export function canNest(owner: RequestCapture, field: Relationship, child: RequestCapture): boolean {
  const { saved, related } = owner.side(field);
  const isShown = related.has(child.state);
  if (child.isNew) return isShown;
  if (!saved.has(child.state)) return false;
  // A `has_one` takes one record's attributes, and those of a new one replace the old.
  if (!field.many) return isShown || (child.isDeleted && !related.size);
  return isShown || tellsOfItsOwner(child, field) || (child.isDeleted && !needsIds(owner, field));
}

/** The records that a save of `owner` may write inside its own, under `field`. */
export function carriedUnder(owner: RequestCapture, field: Relationship): RequestCapture[] {
  if (!isNested(field)) return embeddedIn(owner, field);
  // Rails numbers its errors in this order, whether or not it has loaded the association.
  const { saved, related } = owner.side(field);
  const candidates = [...new Set([...saved, ...related])].map((state) => owner.relative(state));
  return candidates.filter((child) => child.isLoaded && canNest(owner, field, child));
}

/** Whether a record is new, deleted, or edited in a field that its serializer sends. */
function hasOwnChange(capture: RequestCapture): boolean {
  if (capture.isNew || capture.isDeleted) return true;
  return [...capture.state.type.fields.values()].some((field) => capture.differs(field) && sendsField(capture, field));
}

/** The same, of the record or of any that it carries. The search does not enter the records in `above`. */
export function hasSentChange(capture: RequestCapture, above: RequestCapture[] = []): boolean {
  const reached = new Set([capture]);
  for (const member of reached) {
    if (hasOwnChange(member)) return true;
    for (const field of member.state.type.relationships) {
      for (const child of carriedUnder(member, field)) if (!above.includes(child)) reached.add(child);
    }
  }
  return false;
}

/** Whether an unfinished save, of its own or of a relative, may change what the server has of a record. */
export const isUnsettled = ({ holder, state }: RequestCapture): boolean =>
  [holder, state].some(hasPendingSave) || isBeingSaved(holder);

/** An edit that undoes a save in flight differs from the server only once that save has ended. */
export const mayHaveSentChange = (capture: RequestCapture, above?: RequestCapture[]): boolean =>
  hasSentChange(capture, above) || (isUnsettled(capture) && capture.own.fields.size > 0);
