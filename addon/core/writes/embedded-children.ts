// Which records a save carried inside its own, and which of the answer's resources each of them is.
import { identify } from '../cache/identity.ts';
import type { RecordState } from '../cache/record-state.ts';
import { unload } from '../cache/removal.ts';
import { successorOf } from '../cache/state-lookup.ts';
import type { Stamp } from '../cache/timeline.ts';
import type { Identifier, Resource } from '../schema/documents.ts';
import { same, toArray, toId } from '../support/values.ts';
import { nesting } from './nesting.ts';
import type { RequestCapture } from '../requests/request-capture.ts';

export interface SentRecord {
  capture: RequestCapture;
  state: RecordState;
  /** What the answer says of it. */
  resource?: Resource;
  /** The records that were embedded in it. */
  children?: Set<RecordState>;
}

export const lacksId = ({ state }: RequestCapture): boolean => !state.id && !state.stamp;

/** Whether a resource has every value that was sent for a child, as far as it has those attributes at all. */
function echoes({ attributes = {} }: Resource, sent: [string, unknown][]): boolean {
  const shared = sent.filter(([name]) => attributes[name] !== undefined);
  return shared.length > 0 && shared.every(([name, value]) => same(attributes[name], value, true));
}

/** Pairs new children with the answer's resources: by the attributes sent, else by position. */
function pairUp(children: RequestCapture[], resources: Resource[]): Map<RequestCapture, Resource> {
  const free = new Set(resources);
  const pairs = new Map<RequestCapture, Resource>();
  for (const child of children) {
    const sent = Object.entries(child.snapshot.attributes()).filter(([, value]) => value != null);
    for (const resource of free) {
      if (!echoes(resource, sent)) continue;
      free.delete(resource);
      pairs.set(child, resource);
      break;
    }
  }
  const unmatched = children.filter((child) => !pairs.has(child));
  if (unmatched.length === free.size) [...free].forEach((resource, index) => pairs.set(unmatched[index]!, resource));
  return pairs;
}

/** Gives new children the ids of the resources that the answer has added to their list. */
export function identifyChildren(children: RequestCapture[], added: Resource[], stamp: Stamp): void {
  for (const type of new Set(children.map(({ state }) => state.type))) {
    const ofType = children.filter(({ state }) => state.type === type);
    const pairs = pairUp(
      ofType,
      added.filter((resource) => type.cache.schema.guess(resource.type) === type.schema),
    );
    for (const child of ofType) {
      const { state } = child;
      const id = toId(pairs.get(child)?.id);
      // The list holds its copy, though nothing tells which that is.
      if (!id) unload(state, 'deleted');
      else if (state.isLoaded) identify(state, id);
      // One that was unloaded meanwhile needs its id too, for the saves that still wait.
      else Object.assign(state, { id, stamp });
    }
  }
}

/** `root`, and the records that were embedded in it at any depth. Call it inside a batch. */
export function withEmbedded(root: SentRecord, included: Resource[], stamp: Stamp): SentRecord[] {
  const { captures } = root.capture.group;
  if (![...captures.values()].some((capture) => capture.isSerialized && capture !== root.capture)) return [root];
  const { schema } = root.state.type.cache;
  const keyOf = ({ type, id }: Resource) => `${(schema.find(type) ?? schema.guess(type))?.name ?? type}:${toId(id)}`;
  const resources = new Map(included.map((resource) => [keyOf(resource), resource]));
  const found = new Map([[root.capture, root]]);

  for (const [capture, sent] of found) {
    for (const child of nesting.accepted?.(sent, resources, stamp) ?? []) found.set(child.capture, child);
    for (const field of capture.sent) {
      const captured = capture.field(field);
      const related = captured.related ?? [];
      const children = related
        .flatMap((other) => capture.group.captures.get(other) ?? [])
        .filter((child) => child.isSerialized && !found.has(child));
      const listed = sent.resource?.relationships?.[field.name]?.data;
      if (listed !== undefined && children.some(lacksId)) {
        const known = new Set([...related, ...captured.edited(sent.state)].map(String));
        const added = toArray<Identifier>(listed).filter((identifier) => !known.has(keyOf(identifier)));
        identifyChildren(
          children.filter(lacksId),
          added.map((identifier) => resources.get(keyOf(identifier)) ?? identifier),
          stamp,
        );
      }
      for (const child of children) {
        const state = child.state.id && successorOf(child.state, stamp);
        if (!state) continue;
        found.set(child, { capture: child, state, resource: resources.get(String(state)) });
        (sent.children ??= new Set()).add(child.state);
      }
    }
  }
  return [...found.values()];
}
