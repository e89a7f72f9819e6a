import type { RelationshipChange } from '../cache/change.ts';
import { doubt } from '../cache/doubts.ts';
import { forgetEdit, localEditOf, setEdge } from '../cache/graph.ts';
import { expectSave } from '../cache/pending-saves.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { isRelated } from '../cache/sides.ts';
import { successorsOf } from '../cache/state-lookup.ts';
import type { Stamp } from '../cache/timeline.ts';
import { adapterOf, serializerOf } from '../requests/context.ts';
import { Operation } from '../requests/operation.ts';
import { snapshotOf } from '../requests/request-capture.ts';
import type { Document, Identifier, RelationshipObject } from '../schema/documents.ts';
import type { SaveOptions } from '../schema/options.ts';
import type { FieldSerializer } from '../serializers/field-serializer.ts';
import { refuseErrors } from '../serializers/validation-errors.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { isHash } from '../support/values.ts';
import { saveInterceptors } from './intercept.ts';
import { changesOutside, savesOf } from './queue.ts';
import { isLost, send } from './send.ts';
import { Turn } from './turn.ts';

/** JSON:API answers with the whole list if the server has changed it in other ways too. */
function linkageIn(operation: Operation, field: Relationship): Document | undefined {
  const { payload } = operation;
  if (!isHash(payload)) return undefined;
  if (!payload.data) refuseErrors(payload);
  const isLinkage = Array.isArray(payload.data) && payload.data.every((item) => isHash(item) && item.type && item.id);
  if (!isLinkage) return undefined;
  const serializer = serializerOf(field.type) as Partial<FieldSerializer>;
  const data = (payload.data as Identifier[]).map((item) => ({
    ...item,
    type: serializer.modelNameFromPayloadKey?.(item.type) ?? item.type,
  }));
  field.check({ data });
  return { ...payload, data };
}

/** Adds members to a `hasMany` on the server (true), or removes them (false), without sending the others. */
export async function changeMembers(
  state: RecordState,
  field: Relationship,
  related: RecordState[],
  isPresent: boolean,
  options: SaveOptions = {},
): Promise<void> {
  const { type } = state;
  const { cache } = type;
  // A new member's save may be about to give it an id.
  const states = [state, ...related.filter(({ isNew }) => isNew)];
  const types = [...new Set([state, ...related].map((other) => other.type))];
  const turn = new Turn(cache, states, true, types);
  const overruled = new Set(related.filter((other) => localEditOf(state, field, other) === !isPresent));
  const releaseEdits = expectSave([state]);
  try {
    await turn.waiting;
    if (turn.waiting) turn.checkNotCleared();
    const unsaved = [state, ...related].find((other) => other.current.phase !== 'saved');
    if (unsaved) throw new Problem(`Cannot change ${field} on the server, since ${unsaved} is not saved`);
    saveInterceptors.of(cache).outbox?.checkAction([state, ...related]);
    if (!related.length) return;

    const snapshot = snapshotOf(state.current, options);
    const members = related.map((other) => snapshotOf(other.current));
    const operation = (turn.operation = new Operation(type, 'updateRecord', { ...options, id: state.id }));
    const hook = isPresent ? 'addToHasMany' : 'removeFromHasMany';
    await send(
      types,
      () => operation.ask(adapterOf(type), hook, snapshot, snapshot, members, field.meta),
      (stamp) => {
        const { failure, redirectedTo } = operation.exchange ?? {};
        if (failure) throw failure;
        if (redirectedTo) throw new Problem(`The change of ${field} was redirected`, hints.redirect);
        const linkage = operation.reading(() => linkageIn(operation, field));
        if (!state.current.isLoaded) return;
        cache.batch(() => {
          commitChange(
            state.current,
            field,
            successorsOf(related, stamp),
            isPresent,
            { ...stamp, isSent: true },
            overruled,
          );
          if (linkage) field.receive(state.current, linkage as RelationshipObject, stamp);
        });
      },
    );
  } catch (error) {
    if (turn.operation && isLost(error)) doubt(state.current, field.name);
    throw error;
  } finally {
    cache.batch(releaseEdits);
    turn.end();
  }
}

function commitChange(
  state: RecordState,
  field: Relationship,
  related: RecordState[],
  isPresent: boolean,
  stamp: Stamp,
  overruled: Set<RecordState>,
) {
  const change = { added: isPresent ? related : [], removed: isPresent ? [] : related };
  // Another change of members may follow, so an edit that this one meets stays until the record's last write has ended.
  field.commit(state, change, { stamp, laterChanges: () => [], keepsEdits: true });
  // It ends an edit that the app had made before it, in the saves that wait too, and leaves a later one.
  for (const other of related) {
    if (!overruled.has(other) || isRelated(state, field, other, false) !== isPresent) continue;
    const isEditedSince = localEditOf(state, field, other) === isPresent;
    setEdge(state, field, other, isPresent, true);
    for (const { fields } of changesOutside([], state)) {
      const taken = fields.get(field.name) as RelationshipChange | undefined;
      const opposite = (isPresent ? taken?.removed : taken?.added) ?? [];
      if (opposite.includes(other)) opposite.splice(opposite.indexOf(other), 1);
    }
    if (!isEditedSince && (!field.inverseOn(other.type).name || !savesOf(other).length))
      forgetEdit(state, field, other);
  }
}
