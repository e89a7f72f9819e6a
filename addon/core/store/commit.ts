// Once a save has succeeded, what it sent is what the server has. Call these inside a batch.
import { admit, identify } from '../cache/identity.ts';
import type { Stamp } from '../cache/timeline.ts';
import { writeAttribute } from '../cache/write.ts';
import type { Resource } from '../documents.ts';
import { type Capture, current, stillThere } from '../records/capture.ts';
import { touch } from '../records/changes.ts';
import type { RecordState } from '../records/record-state.ts';
import { forgetWish, membersOf, relatedTo, sideChanged, targetOf } from '../relationships/graph.ts';
import type { Relationship } from '../relationships/relationship.ts';
import { setSavedEdge, setSavedTarget } from '../relationships/server-edges.ts';
import { same, sameOrder, toId } from '../support/values.ts';

interface Sent {
  capture: Capture;
  state: RecordState;
  /** Whether the answer is older, by `versionKey`, than what the record has meanwhile received. */
  isOutdated?: boolean;
  /** The records that were embedded in it. */
  children?: Set<RecordState>;
}

/** While a later save waits, the edits must stay: it will write over what this one commits. */
const isLast = ({ capture, state }: Sent, of = state): boolean =>
  (of.extras?.saves ?? []).every(({ family }) => family === capture.family);

function commitAttributes(sent: Sent, stamp: Stamp): void {
  const { capture, state } = sent;
  if (state.phase !== 'saved') admit(state, 'saved');
  state.stamp = stamp;
  for (const field of state.type.attributes) {
    if (!capture.edits.has(field)) continue;
    const value = capture.edits.get(field);
    if (!sent.isOutdated) writeAttribute(state, field, value, stamp);
    if (isLast(sent) && same(state.edits?.get(field), value, field.deep)) state.edits?.delete(field);
    touch(state, field);
  }
}

function commitRelationship(sent: Sent, field: Relationship, stamp: Stamp): void {
  const { capture, state } = sent;
  // A record that was not on the server when the request left can have been embedded in it, but not named.
  const wasSent = (other: RecordState) => !capture.unsaved.has(other) || sent.children?.has(other);
  const { related = [], edits = [] } = capture.relationship(field);
  const settle = (other?: RecordState) => isLast(sent) && isLast(sent, other) && forgetWish(state, field, other);
  if (!field.many && !related.every(wasSent)) return;
  state.type.cache.timeline.claim(state, field, stamp);

  if (field.many) {
    const members = membersOf(state, field);
    for (const [captured, isPresent] of edits) {
      const other = current(captured, stamp);
      if (!other || (isPresent && !wasSent(captured))) continue;
      setSavedEdge(state, field, other, isPresent, stamp);
      settle(other);
    }
    const order = stillThere(related, stamp);
    members.isKnown ||= !state.extras?.loaders?.get(field)?.link;
    members.reorderSaved(order);
    if (isLast(sent) && sameOrder(members.visible(), order) && sameOrder(members.saved, order))
      members.isReordered = false;
    members.releaseOrder();
  } else {
    const before = relatedTo(state, field, false);
    setSavedTarget(state, field, stillThere(related, stamp)[0], stamp);
    for (const other of [...before, targetOf(state, field, false) ?? undefined]) settle(other);
  }
  sideChanged(state, field);
}

/** Pairs new embedded children with the answer's resources: by the attributes sent, else by position. */
function pairUp(children: Capture[], resources: Resource[]): [Capture, Resource][] {
  const free = new Set(resources);
  const pairs: [Capture, Resource][] = [];
  const unmatched = children.filter((child) => {
    const sent = Object.entries(child.attributes).filter(([, value]) => value != null);
    for (const resource of free) {
      const shared = sent.filter(([name]) => resource.attributes?.[name] !== undefined);
      if (!shared.length || !shared.every(([name, value]) => same(resource.attributes![name], value, true))) continue;
      free.delete(resource);
      return !pairs.push([child, resource]);
    }
    return true;
  });
  if (unmatched.length === free.size) [...free].forEach((resource, index) => pairs.push([unmatched[index]!, resource]));
  return pairs;
}

/** Finds the records that were embedded in what was sent, and gives the new ones their ids. */
function embeddedIn(root: Sent, answer: Resource, included: Resource[], stamp: Stamp): Sent[] {
  const { catalog } = root.state.type.cache;
  const keyOf = ({ type, id }: Resource) => `${catalog.payloadType(type).name}:${toId(id)}`;
  const resources = new Map(included.map((resource) => [keyOf(resource), resource]));
  const found = new Map<Capture, [Sent, Resource | undefined]>([[root.capture, [root, answer]]]);

  for (const [capture, [sent, resource]] of found) {
    for (const field of capture.sent) {
      const { related = [], edits } = capture.relationship(field);
      const children = related
        .flatMap((other) => capture.family.get(other) ?? [])
        .filter((child) => child.isSerialized && !found.has(child));
      if (!children.length) continue;
      const known = new Set([...related, ...(edits?.keys() ?? [])].map(String));
      const strangers = [resource?.relationships?.[field.name]?.data ?? []]
        .flat()
        .filter((identifier) => !known.has(keyOf(identifier)))
        .map((identifier) => resources.get(keyOf(identifier)) ?? identifier);
      const isNameless = ({ state }: Capture) => !state.id && !state.stamp;
      for (const type of new Set(children.filter(isNameless).map(({ state }) => state.type))) {
        const pairs = pairUp(
          children.filter((child) => isNameless(child) && child.state.type === type),
          strangers.filter((stranger) => catalog.payloadType(stranger.type) === type),
        );
        for (const [{ state }, { id }] of pairs) {
          // One that was unloaded meanwhile needs its id too, for the saves that still wait.
          if (state.isLoaded) identify(state, toId(id)!);
          else Object.assign(state, { id: toId(id), stamp });
        }
      }
      for (const child of children) {
        const state = child.state.id && current(child.state, stamp);
        if (!state) continue;
        found.set(child, [{ capture: child, state }, resources.get(String(state))]);
        (sent.children ??= new Set()).add(child.state);
      }
    }
  }
  return [...found.values()].map(([sent]) => sent);
}

/** Returns the records that had been unloaded, and that it had to load again. */
export function commit(root: Sent, answer: Resource, included: Resource[], stamp: Stamp): RecordState[] {
  const all = embeddedIn(root, answer, included, stamp);
  const absent = all.map(({ state }) => state).filter((state) => !state.isLoaded);
  for (const sent of all) commitAttributes(sent, stamp);
  for (const sent of all) {
    for (const field of sent.capture.sent) if (sent.capture.isEdited(field)) commitRelationship(sent, field, stamp);
  }
  return absent;
}
