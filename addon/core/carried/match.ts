// Which of the server's records each new child of a save has become.
import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import type { Side } from '../requests/side.ts';
import type { Resource } from '../schema/documents.ts';
import { comparable } from '../schema/unreadable.ts';
import { same, sameOrder } from '../support/values.ts';
import { queueOf } from '../writes/queue.ts';

/** Whether a resource has every value that was sent for a child, as far as it has those attributes at all. */
function echoes({ attributes = {} }: Resource, sent: [string, unknown][]): boolean {
  const shared = sent.filter(([name]) => attributes[name] !== undefined);
  return shared.length > 0 && shared.every(([name, value]) => same(comparable(attributes[name]), value, true));
}

const valuesOf = ({ snapshot }: RequestCapture): [string, unknown][] =>
  Object.entries(snapshot.attributes()).filter(([, value]) => value != null);

/** Takes the first of `resources` that echoes a child out of them. */
function takeEcho(resources: Set<Resource>, child: RequestCapture): Resource | undefined {
  const sent = valuesOf(child);
  for (const resource of resources) if (echoes(resource, sent) && resources.delete(resource)) return resource;
}

/** Whether the server lists its members in an order of its own: those that it had have moved, or new ids descend. */
function isReordered({ saved, related }: Side, names: string[], added: Resource[]): boolean {
  const listed = new Set(names);
  const keepsOrderOf = (members: Set<RecordState>) => {
    const known = new Set([...members].map(String).filter((name) => listed.has(name)));
    return sameOrder(
      known,
      names.filter((name) => known.has(name)),
    );
  };
  const descends = added.some(({ id }, index) => Number(id) < Number(added[index - 1]?.id));
  return descends || !(keepsOrderOf(related) || keepsOrderOf(saved));
}

/** The listed resources that the side did not have. A deleted member's id counts if a child needs it, as it may be reused. */
function addedTo(owner: RequestCapture, side: Side, listed: Map<string, Resource>, needed: number): Resource[] {
  const known = [...side.saved, ...side.edges.keys()];
  const without = (states: RecordState[]) => {
    const names = new Set(states.map(String));
    return [...listed].flatMap(([name, resource]) => (names.has(name) ? [] : resource));
  };
  const added = without(known);
  // A draft may be deleting it, which the store does not show.
  const isDeleted = (state: RecordState) =>
    owner.editor.holderOf(state).isDeleted || [...queueOf(state).saves].some(({ capture }) => capture.isDeleted);
  return added.length >= needed ? added : without(known.filter((state) => !isDeleted(state)));
}

export function resourceOf({ type, id, saved }: RecordState): Resource {
  const attributes = Object.fromEntries(type.attributes.map(({ name, slot }) => [name, saved[slot]]));
  return { type: type.name, id, attributes };
}

/**
 * The known members that a new child may yet be, the latest first: those that are not known to have had the values listed,
 * since their ids may have been given out again, or any if the request is a repeat.
 */
function doubtfulIn(owner: RequestCapture, { saved, edges }: Side, listed: Map<string, Resource>): Resource[] {
  return [...new Set([...saved, ...edges.keys()])].reverse().flatMap((member) => {
    const [resource, before] = [listed.get(String(member)), owner.relative(member)];
    return resource && (owner.editor.isRepeat || !before.isLoaded || !echoes(resource, valuesOf(before)))
      ? resource
      : [];
  });
}

/**
 * Pairs new children with the resources that are `listed`, by `type:id`. It goes by the attributes that were sent and then,
 * if the server `hasThem` for sure, by position.
 */
export function matchChildren(
  owner: RequestCapture,
  field: Relationship,
  children: RequestCapture[],
  listed: Map<string, Resource>,
  hasThem = true,
): Map<RequestCapture, Resource> {
  const side = owner.side(field);
  const added = addedTo(owner, side, listed, children.length);
  const pairs = new Map<RequestCapture, Resource>();

  const { schema } = owner.state.type.cache;
  const typeOf = (resource: Resource) => schema.guess(resource.type);
  const types = new Set(added.map(typeOf));
  const bareTypes = [...new Set(added.filter(({ attributes }) => !attributes).map(typeOf))];
  // A bare id cannot tell a subclass.
  const listedAs = ({ state: { type } }: RequestCapture) =>
    (!types.has(type.schema) && bareTypes.find((base) => type.schema.isA(base))) || type.schema;

  const doubtfulOf = (type: unknown) =>
    new Set(doubtfulIn(owner, side, listed).filter((one) => typeOf(one) === type && !added.includes(one)));

  for (const type of new Set(children.map(listedAs))) {
    const free = new Set(added.filter((resource) => typeOf(resource) === type));
    let doubtful: Set<Resource> | undefined;
    const unmatched = children.filter((child) => {
      if (listedAs(child) !== type) return false;
      const resource = takeEcho(free, child) ?? takeEcho((doubtful ??= doubtfulOf(type)), child);
      if (resource) pairs.set(child, resource);
      return !resource;
    });
    const rest = [...free];
    if (!hasThem || unmatched.length !== rest.length) continue;
    if (rest.length === 1 || !isReordered(side, [...listed.keys()], added))
      rest.forEach((resource, index) => pairs.set(unmatched[index]!, resource));
  }
  for (const [{ state }, resource] of pairs)
    if (typeOf(resource) !== state.type.schema) schema.sharingIds.add(state.type.schema);
  return pairs;
}
