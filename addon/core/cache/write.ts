// The one door into the cache.
import type { Document, Identifier, RelationshipObject, Resource } from '../documents.ts';
import { host } from '../host.ts';
import type { Attribute } from '../records/attribute.ts';
import { batch, revisit, touch } from '../records/changes.ts';
import type { RecordState } from '../records/record-state.ts';
import type { RecordType } from '../records/record-type.ts';
import { membersOf, setEdge, sideChanged } from '../relationships/graph.ts';
import { loaderOf } from '../relationships/loader.ts';
import type { Members } from '../relationships/members.ts';
import type { Relationship } from '../relationships/relationship.ts';
import { setSaved } from '../relationships/server-edges.ts';
import { type Hash, toArray, toId } from '../support/values.ts';
import type { Cache } from './cache.ts';
import { checkDocument, checkLinkage } from './check.ts';
import { admit } from './identity.ts';
import type { Stamp } from './timeline.ts';

export interface WriteOptions {
  /** The record that a primary resource with no id stands for. */
  idless?: RecordState;
  /** The relationship that the primary data is for. */
  into?: Relationship;
  /** Whether a primary resource with no fields only names a record, without loading it. */
  namesOnly?: boolean;
  /** Runs once the document is known to be good, in the same batch. */
  first?: () => void;
}

/** Whether a payload has a lower `versionKey` than the record. */
export function isOutdated(state: RecordState, attributes: Hash | undefined): boolean {
  const field = state.type.version;
  const given = field && (attributes?.[field.name] as number | undefined);
  const known = field && (state.saved[field.slot] as number | undefined);
  return given != null && known != null && (isNaN(given - known) ? given < known : given - known < 0);
}

export function writeAttribute(state: RecordState, field: Attribute, value: unknown, stamp: Stamp): void {
  if (!state.type.cache.timeline.claim(state, field, stamp) || field.isSaved(state, value)) return;
  state.saved[field.slot] = field.own(value);
  if (!state.edits?.has(field)) return touch(state, field);
  // The app goes on seeing its edit, so only what compares that with the server's value has changed.
  if (state.signal) host.dirty!(state.signal);
  touch(state);
}

function stateFor(
  type: RecordType,
  given: Resource['id'],
  stamp: Stamp,
  idless?: RecordState,
): RecordState | undefined {
  const id = toId(given);
  if (type.cache.timeline.isBuried(type, id, stamp)) return undefined;
  return id ? type.stateFor(id) : idless;
}

const names = (identifier: Identifier | undefined, state: RecordState): boolean =>
  identifier?.id === state.id && identifier.type === state.type.name;

/** Whether the server says what is known already, as it mostly does in a poll, or on the second side of an edge. */
function isRepeated(state: RecordState, field: Relationship, data: Identifier | Identifier[] | null): boolean {
  const saved = state.saved[field.slot];
  if (!saved || !data) return saved === data;
  if (!Array.isArray(data)) return names(data, saved as RecordState);
  const members = saved as Members;
  if (members.order || members.saved.size !== data.length) return false;
  let index = 0;
  for (const member of members.saved) if (!names(data[index++], member)) return false;
  return true;
}

/** Takes a list that inverses have pieced together for the whole of it. */
function confirm(members: Members): void {
  if (members.isKnown) return;
  members.isKnown = true;
  sideChanged(members.owner, members.field);
}

function writeRelationship(
  state: RecordState,
  field: Relationship,
  relationship: RelationshipObject,
  stamp: Stamp,
): void {
  const { cache } = state.type;
  const { data, links, meta } = relationship;
  const loader = links || meta ? loaderOf(state, field) : state.extras?.loaders?.get(field);
  if (loader && (!loader.links || cache.timeline.allows(state, field, stamp))) loader.describe(relationship);
  if (data === undefined) return;
  // With no other request in flight, no age can matter.
  if (!cache.timeline.isContested) {
    if (isRepeated(state, field, data)) return field.many ? confirm(membersOf(state, field)) : undefined;
    if (data && !field.many) {
      const { type, id } = data as Identifier;
      return setEdge(state, field, field.typeNamed(type).stateFor(toId(id)!), true, false);
    }
  }
  const related: RecordState[] = [];
  for (const identifier of toArray<Identifier>(data)) {
    const other = stateFor(field.typeNamed(identifier.type), identifier.id, stamp);
    if (other) related.push(other);
  }
  setSaved(state, field, related, stamp);
}

function writeResource(state: RecordState, { attributes, relationships }: Resource, stamp: Stamp): void {
  const { type, saved } = state;
  if (type.version && isOutdated(state, attributes)) return;
  const isFirst = state.phase === 'named';
  if (state.phase !== 'saved') admit(state, 'saved');
  if (attributes) {
    const { isContested } = type.cache.timeline;
    for (const field of type.attributes) {
      const value = attributes[field.name];
      if (value === undefined) continue;
      if (isContested || field.deep) writeAttribute(state, field, value, stamp);
      else if (isFirst) saved[field.slot] = value;
      else if (value !== saved[field.slot]) writeAttribute(state, field, value, stamp);
    }
  }
  if (!state.stamp || state.stamp.age < stamp.age) state.stamp = stamp;
  if (relationships) {
    for (const field of type.relationships) {
      const relationship = relationships[field.name];
      if (relationship) writeRelationship(state, field, relationship, stamp);
    }
  }
}

/** Checks a whole document, applies it, and notifies once. Returns its primary records, but for any since deleted. */
export function write(cache: Cache, document: Document, stamp: Stamp, options: WriteOptions = {}): RecordState[] {
  const { idless, into, namesOnly, first } = options;
  checkDocument(cache.catalog, document, !!idless);
  if (into) checkLinkage(into, (document.data as Identifier | undefined) ?? null);

  return batch(() => {
    first?.();
    for (const resource of document.included ?? []) {
      const state = stateFor(cache.catalog.payloadType(resource.type), resource.id, stamp);
      if (state) writeResource(state, resource, stamp);
    }
    const primary: RecordState[] = [];
    for (const resource of toArray(document.data)) {
      const state = stateFor(cache.catalog.payloadType(resource.type), resource.id, stamp, idless);
      if (!state) continue;
      if (namesOnly && !resource.attributes && !resource.relationships) revisit(state);
      else writeResource(state, resource, stamp);
      primary.push(state);
    }
    return primary;
  });
}
