import type { Attribute } from '../core/cache/attribute.ts';
import { type FieldChange, isRelationshipChange } from '../core/cache/change.ts';
import type { Field } from '../core/cache/field.ts';
import { identifierOf } from '../core/cache/identifiers.ts';
import { recordFor, type RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { serializerOf } from '../core/requests/context.ts';
import type { Model } from '../core/schema/public-types.ts';
import { comparable } from '../core/schema/unreadable.ts';
import { serializeOption } from '../core/serializers/field-options.ts';
import type { FieldSerializer } from '../core/serializers/field-serializer.ts';
import { same } from '../core/support/values.ts';
import { fieldsOf, type Layer } from './overlay/layer.ts';
import type { ServerState } from './overlay/server-state.ts';

/** A field that an entry changes, and that someone else has changed to something else. */
export interface EntryConflict {
  readonly record: Model;
  readonly field: string;
  readonly mine: unknown;
  readonly theirs: unknown;
}

/** The change as it would be had the app made it over what the server has now. */
export function basedOnServer(server: ServerState, state: RecordState, field: Field, change: FieldChange): FieldChange {
  if (!isRelationshipChange(change)) return { ...change, from: server.valueOf(state, field as Attribute) };
  const side = field as Relationship;
  return side.many ? change : { ...change, removed: server.sideOf(state, side).related };
}

export const isNeverSent = ({ type, name }: Field): boolean =>
  serializeOption(serializerOf(type) as FieldSerializer, name) === false;

function conflictIn(
  server: ServerState,
  state: RecordState,
  field: Field,
  change: FieldChange,
): [mine: unknown, theirs: unknown] | undefined {
  if (!isRelationshipChange(change)) {
    const attribute = field as Attribute;
    const { from, to } = change;
    const now = server.valueOf(state, attribute);
    const differs = (value: unknown) => !same(comparable(value), comparable(now), true);
    if (
      from === undefined ||
      now === undefined ||
      !(attribute.overlaps?.(to, from, now) ?? (differs(from) && differs(to)))
    )
      return;
    return [attribute.report(to), attribute.report(now)];
  }
  // Members that are added to and removed from a list merge.
  if (field.meta.kind === 'hasMany') return undefined;
  const { related, isWhole } = server.sideOf(state, field as Relationship);
  const differs = ([other]: RecordState[]) => String(other) !== String(related[0]);
  const shown = ([other]: RecordState[]) => (other?.isLoaded ? recordFor(other) : other ? identifierOf(other) : null);
  return isWhole && differs(change.removed) && differs(change.added)
    ? [shown(change.added), shown(related)]
    : undefined;
}

export function conflictsIn(server: ServerState, { changes }: Layer): EntryConflict[] {
  return [...fieldsOf(changes.filter(({ operation }) => operation === 'update'))].flatMap(([state, field, change]) => {
    const values = !isNeverSent(field) && conflictIn(server, state, field, change);
    return values ? { record: recordFor(state), field: field.name, mine: values[0], theirs: values[1] } : [];
  });
}
