// The one door into the cache.
import type { Document, Resource } from '../schema/documents.ts';
import { type Hash, toArray, toId } from '../support/values.ts';
import type { Cache } from './cache.ts';
import { checkDocument } from './check.ts';
import { endDoubts } from './doubts.ts';
import { peekByLid } from './identifiers.ts';
import { admit, identify } from './identity.ts';
import { reviewEdits } from './pending-saves.ts';
import type { RecordState } from './record-state.ts';
import type { RecordType } from './record-type.ts';
import type { Relationship } from './relationship.ts';
import { isCreatedSince } from './reused-ids.ts';
import { stateAsOf } from './state-lookup.ts';
import { isLowerVersion, type Stamp } from './timeline.ts';

export interface WriteOptions {
  /** The record that a primary resource with no id stands for. */
  idless?: RecordState;
  /** The relationship that the primary data is for. */
  into?: Relationship;
  /** Whether a primary resource with no fields only names a record, without loading it. */
  namesOnly?: boolean;
  /** Tells the types of which the read asked for some fields only. */
  isSparse?: (type: RecordType) => boolean;
  /** Runs once the document is known to be good, in the same batch. */
  first?: () => void;
}

/** Whether a payload has a lower `versionKey` than the record. */
export function isOutdated(state: RecordState, attributes: Hash | undefined): boolean {
  const field = state.type.version;
  // What storage has restored has no time, and may be from before the server's data was put back.
  return !!field && state.stamp?.time !== 0 && isLowerVersion(attributes?.[field.name], state.saved[field.slot]);
}

/** Adds the version that a payload gives a record to its stamp, if that could decide anything. A write's subject is always named. */
export function withVersion(
  stamp: Stamp,
  state: RecordState,
  attributes: Hash | undefined,
  isSubject?: boolean,
): Stamp {
  const { version, cache } = state.type;
  const counts = version && cache.timeline.isContested && !isCreatedSince(state, stamp.age);
  const value = counts ? attributes?.[version.name] : undefined;
  return value == null && !isSubject ? stamp : { ...stamp, version: { of: state, value } };
}

function writeAttributes(state: RecordState, attributes: Hash, stamp: Stamp, isFirst: boolean): void {
  const { type, saved } = state;
  const fields = type.attributes;
  const { isContested } = type.cache.timeline;
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index]!;
    const value = attributes[field.name];
    if (value === undefined) continue;
    if (isContested || !field.isVerbatim) field.receive(state, value, stamp);
    else if (isFirst) saved[field.slot] = value;
    else if (value !== saved[field.slot]) field.receive(state, value, stamp);
  }
}

function writeResource(
  state: RecordState,
  resource: Resource,
  payloadStamp: Stamp,
  options: WriteOptions,
  settled: RecordState[],
  isSubject?: boolean,
): void {
  const { type } = state;
  const { attributes, relationships } = resource;
  if (type.version && isOutdated(state, attributes)) return;
  const stamp = type.version || isSubject ? withVersion(payloadStamp, state, attributes, isSubject) : payloadStamp;
  const isFirst = state.phase === 'named';
  if (state.phase !== 'saved') admit(state, 'saved');
  if (options.isSparse?.(type)) state.isSparse ||= isFirst;
  else if (state.isSparse && !stamp.since) state.isSparse = false;

  if (attributes) writeAttributes(state, attributes, stamp, isFirst);
  if (relationships) {
    for (let index = 0; index < type.relationships.length; index++) {
      const field = type.relationships[index]!;
      const relationship = relationships[field.name];
      if (relationship) field.receive(state, relationship, stamp);
    }
  }
  if (!state.stamp || state.stamp.age < stamp.age) state.stamp = payloadStamp;
  type.cache.timeline.holds?.received(state, resource, stamp);
  type.cache.timeline.journal?.received(state, resource, payloadStamp);
  if (state.attachments && endDoubts(state, resource, stamp)) settled.push(state);
}

function stateOfResource(
  type: RecordType,
  resource: Resource,
  stamp: Stamp,
  idless?: RecordState,
): RecordState | undefined {
  const id = toId(resource.id);
  // A server that echoes a new record's `lid` tells which id it has given it.
  const created = resource.lid ? peekByLid(type, resource.lid) : undefined;
  if (id && created && !created.id) identify(created, id);
  type.cache.timeline.holds?.met(type, resource, stamp);
  return stateAsOf(type, id, stamp, idless);
}

const hasFields = ({ attributes, relationships }: Resource): boolean =>
  Object.keys({ ...attributes, ...relationships }).length > 0;

/** A cache that lies over another hands its documents on to that one. */
export interface Forwarding {
  forward?(document: Document, stamp: Stamp, options: WriteOptions): RecordState[];
}

/** Checks a whole document, applies it, and notifies once. Returns its primary records, but for any since deleted. */
export function write(
  cache: Cache & Forwarding,
  document: Document,
  stamp: Stamp,
  options: WriteOptions = {},
): RecordState[] {
  checkDocument(cache, document, options);
  if (cache.forward) return cache.forward(document, stamp, options);

  const { idless, into, namesOnly, first } = options;
  const primary: RecordState[] = [];
  /** The records whose doubts have ended. */
  const settled: RecordState[] = [];
  const writeIncluded = (resource: Resource) => {
    const state = stateOfResource(cache.payloadType(resource.type), resource, stamp);
    if (state) writeResource(state, resource, stamp, options, settled);
  };
  const writePrimary = (resource: Resource) => {
    const type = into ? into.typeNamed(resource.type) : cache.payloadType(resource.type);
    const state = stateOfResource(type, resource, stamp, idless);
    if (!state) return;
    if (type.schema.isPlaceholder || (namesOnly && !hasFields(resource))) cache.enqueue(state);
    else writeResource(state, resource, stamp, options, settled, !!stamp.since);
    primary.push(state);
  };
  cache.batch(() => {
    first?.();
    document.included?.forEach(writeIncluded);
    toArray(document.data).forEach(writePrimary);
    settled.forEach(reviewEdits);
  });
  return primary;
}
