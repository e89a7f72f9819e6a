// What a save that has succeeded means for the records that it nested. Call it inside a batch.
import { forgetEdit } from '../cache/graph.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { removeDeleted, unload } from '../cache/removal.ts';
import { setSavedEdge } from '../cache/server-edges.ts';
import { neighbours } from '../cache/sides.ts';
import { successorOf } from '../cache/state-lookup.ts';
import type { Stamp } from '../cache/timeline.ts';
import { requestAdvisor } from '../requests/advice.ts';
import { serializerOf } from '../requests/context.ts';
import { identifyChildren, lacksId, type SentRecord } from '../writes/embedded-children.ts';
import { recordErrors } from '../requests/record-errors.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import { savesOf } from '../writes/save-queue.ts';
import type { Identifier, Resource } from '../schema/documents.ts';
import { nestedHashes } from '../serializers/json.ts';
import { toArray, toId } from '../support/values.ts';
import { warnOnce } from '../support/warn.ts';
import { type Nest, nestsOf } from './nests.ts';

type Resources = Map<string, Resource>;

/** By `type:id`, the members that the answer lists, with all that it says of each. */
function listedIn({ resource }: SentRecord, field: Relationship, resources: Resources): Resources | undefined {
  const listed = resource?.relationships?.[field.name]?.data;
  if (listed === undefined) return undefined;
  const entries = toArray<Identifier>(listed).map((identifier): [string, Resource] => {
    const type = field.typeNamed(identifier.type);
    const key = `${type.name}:${toId(identifier.id)}`;
    // A record that stands in the list tells which child it is, even if the serializer takes only its id.
    const hash = !resources.has(key) && !type.schema.isPlaceholder && nestedHashes.get(identifier);
    return [key, resources.get(key) ?? ((hash && serializerOf(type).normalize(type.model, hash).data) || identifier)];
  });
  return new Map(entries);
}

/** The sideloaded records that name `owner` as theirs. */
function naming(owner: RecordState, field: Relationship, children: RequestCapture[], resources: Resources): Resources {
  const types = new Set(children.map(({ state }) => state.type));
  const entries = [...resources].filter(([, { type: name, relationships }]) => {
    const type = owner.type.cache.payloadType(name);
    const named = types.has(type) && relationships?.[field.inverseOn(type).name]?.data;
    return named && toArray<Identifier>(named).some(({ id }) => toId(id) === owner.id);
  });
  return new Map(entries);
}

/** The server has created these, but nothing tells their ids. To keep them would have the next save create them again. */
function dropUnidentified(owner: RequestCapture): void {
  for (const [, { sent }] of nestsOf(owner)) {
    for (const child of sent.filter(lacksId)) {
      dropUnidentified(child);
      unload(child.state, 'deleted');
    }
  }
}

function identifyNew(
  owner: SentRecord,
  field: Relationship,
  children: RequestCapture[],
  answered: Resources,
  stamp: Stamp,
) {
  const known = new Set(neighbours(owner.state, field).map(String));
  const added = [...answered].flatMap(([key, resource]) => (known.has(key) ? [] : [resource]));
  identifyChildren(children, added, stamp);
  for (const child of children.filter(lacksId)) dropUnidentified(child);
  if (!requestAdvisor || answered.size) return;
  warnOnce(
    field,
    'nested',
    () =>
      `The answer to a save does not list ${field}, so its new records have left the store until they are read again. Have the server answer with them, or with their ids.`,
  );
}

function* acceptNest(owner: SentRecord, field: Relationship, nest: Nest, resources: Resources, stamp: Stamp) {
  const listed = listedIn(owner, field, resources);
  const created = nest.sent.filter(lacksId);
  if (created.length)
    identifyNew(owner, field, created, listed ?? naming(owner.state, field, created, resources), stamp);

  for (const child of nest.children) if (child.isDeleted && !child.state.stamp) unload(child.state, 'deleted');
  for (const child of nest.sent) {
    const { type, id, isNew } = child.state;
    const errors = recordErrors.peek(child.state);
    errors?.setAdapterError(undefined);
    errors?.clear();
    if (child.isDeleted) {
      // Without `allow_destroy`, Rails ignores `_destroy`. But it still answers with a `has_one` that it has destroyed.
      if (!field.many || !listed?.has(String(child.state))) removeDeleted(type, id!, stamp);
      continue;
    }
    const state = id && successorOf(child.state, stamp);
    if (!state) continue;
    if (isNew) {
      setSavedEdge(owner.state, field, state, true, stamp);
      if (savesOf(owner.state).length === 1 && savesOf(state).length === 1) forgetEdit(owner.state, field, state);
    }
    yield { capture: child, state, resource: (listed ?? resources).get(String(state)) };
  }
}

export const acceptNested = (owner: SentRecord, resources: Resources, stamp: Stamp): SentRecord[] =>
  [...nestsOf(owner.capture)].flatMap(([field, nest]) => [...acceptNest(owner, field, nest, resources, stamp)]);
