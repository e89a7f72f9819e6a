// The records that a save has carried inside its own, embedded or nested. Call what changes a state inside a batch.
import type { Relationship } from '../cache/relationship.ts';
import { unload } from '../cache/removal.ts';
import { successorOf } from '../cache/state-lookup.ts';
import type { Stamp } from '../cache/timeline.ts';
import { isOutdated } from '../cache/write.ts';
import type { SentRecord } from '../requests/carrying.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import type { Document, Identifier, Resource } from '../schema/documents.ts';
import { toArray, toId } from '../support/values.ts';
import { commit } from '../writes/commit.ts';
import { commitCreation, discard } from '../writes/existence.ts';
import { matchChildren } from './match.ts';

/** The answer's resources, by `type:id`. */
export type Resources = Map<string, Resource>;

/** The children that a payload nests under one relationship. */
export interface Nest {
  readonly sent: RequestCapture[];
  /** The children in the order by which the server's errors count them, as far as their `indexes` tell. */
  numbered(indexes: number[]): RequestCapture[];
  /** The save has succeeded. Gives the members that its answer tells of. */
  accept(owner: SentRecord, listed: Resources | undefined, resources: Resources, stamp: Stamp): Resources;
}

// It is keyed by captures, which last for one request, so no store need own it.
export const nests = new WeakMap<RequestCapture, Map<Relationship, Nest>>();

export const lacksId = ({ state, isOnServer }: RequestCapture): boolean => !state.id && !isOnServer;

/** In the payload's order. Any serializer embeds a record by serializing its snapshot. */
export function childrenUnder(owner: RequestCapture, field: Relationship): RequestCapture[] {
  const nest = nests.get(owner)?.get(field);
  if (nest) return nest.sent.filter(({ isDeleted }) => !isDeleted);
  const related = [...(owner.sent.get(field) ?? [])].flatMap((state) => owner.group.captures.get(state) ?? []);
  return related.filter((child) => child.isSerialized);
}

/** The server's list holds its copy, though nothing tells which that is. To keep it would create it twice. */
export function giveWay(child: RequestCapture): void {
  if (!child.holder.isLoaded) return discard(child);
  discard(child);
  for (const field of child.state.type.relationships) childrenUnder(child, field).filter(lacksId).forEach(giveWay);
}

function listedIn({ resource }: SentRecord, field: Relationship, resources: Resources): Resources | undefined {
  const listed = resource?.relationships?.[field.name]?.data;
  if (listed === undefined) return undefined;
  const entries = toArray<Identifier>(listed).map((identifier): [string, Resource] => {
    const type = field.typeNamed(identifier.type);
    const id = toId(identifier.id)!;
    const kinds = [type.schema, ...type.cache.schema.sharingIds].filter((kind) => kind.isA(type.schema));
    const name = `${(kinds.find((kind) => resources.has(`${kind.name}:${id}`)) ?? type.holderOf(id)).name}:${id}`;
    return [name, resources.get(name) ?? identifier];
  });
  return new Map(entries);
}

/** `root` unless it is gone, and the records that it carried at any depth. The new ones get their ids. */
export function withSentChildren(root: SentRecord, included: Resource[], stamp: Stamp): SentRecord[] {
  const { isGone, group } = root.capture;
  if (group.captures.size === 1) return isGone ? [] : [root];
  const { schema } = root.state.type.cache;
  const nameOf = ({ type, id }: Resource) => `${(schema.find(type) ?? schema.guess(type))?.name ?? type}:${toId(id)}`;
  let resources: Resources | undefined;
  const found = new Map([[root.capture, root]]);

  for (const [owner, sent] of found) {
    for (const field of owner.state.type.relationships) {
      const nest = nests.get(owner)?.get(field);
      const children = childrenUnder(owner, field).filter((child) => !found.has(child));
      if (!nest && !children.length) continue;
      resources ??= new Map(included.map((resource) => [nameOf(resource), resource]));
      let listed = listedIn(sent, field, resources);
      listed = nest?.accept(sent, listed, resources, stamp) ?? listed;

      const nameless = children.filter(lacksId);
      if (nameless.length && !listed) (sent.unlisted ??= []).push(field);
      const pairs = listed && nameless.length ? matchChildren(owner, field, nameless, listed) : undefined;
      for (const child of children) {
        const id = child.state.id ?? toId(pairs?.get(child)?.id);
        if (!id && pairs) giveWay(child);
        const state = id && (child.isOnServer ? successorOf(child.state, stamp) : commitCreation(child, id, stamp));
        if (!state) continue;
        const place = field.inverseOn(child.state.type);
        const namesAnother = !nest && !place.many && !child.side(place).related.has(owner.state);
        const resource = listed?.get(String(state)) ?? resources.get(String(state));
        // A later version of it has come already, and that has said whose it is.
        const { timeline } = state.type.cache;
        if (isOutdated(state, resource?.attributes)) timeline.claim(state, place, timeline.stamp());
        found.set(child, { capture: child, state, overruled: namesAnother ? place : undefined, resource });
        (sent.children ??= new Set()).add(child.state);
      }
    }
  }
  if (isGone) found.delete(root.capture);
  return [...found.values()];
}

/** Someone has deleted `owner` while its answer was on its way. The records that it carried are saved all the same. */
export function commitChildren(owner: RequestCapture, { data, included }: Document, stamp: Stamp): void {
  const root = { capture: owner, state: owner.state, resource: (data ?? undefined) as Resource | undefined };
  for (const absent of commit(root, toArray(included), stamp)) unload(absent);
}
