// What the answer to a write means for its record. Call these inside a batch.
import { segmentsOf } from '../adapters/nested-path.ts';
import { identify, merge } from '../cache/identity.ts';
import type { RecordState } from '../cache/record-state.ts';
import { removeDeleted, unload } from '../cache/removal.ts';
import { successorOf } from '../cache/state-lookup.ts';
import type { Stamp } from '../cache/timeline.ts';
import { write } from '../cache/write.ts';
import type { Document, Resource } from '../schema/documents.ts';
import { writeAnswer } from '../serializers/write-answer.ts';
import { Problem } from '../support/problem.ts';
import { toArray, toId } from '../support/values.ts';
import { commit } from './commit.ts';
import { adapterOf } from '../requests/context.ts';
import type { Operation } from '../requests/operation.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import { rememberResponse } from '../requests/responses.ts';
import { idlessOf, rememberSingular } from '../requests/singular.ts';

function documentOf({ state: { type }, snapshot }: RequestCapture, operation: Operation): Document {
  return writeAnswer(operation, snapshot, (name) => {
    const answered = name ? type.cache.payloadType(name) : type;
    return type.isA(answered) || answered.isA(type);
  });
}

function idInLocation({ exchange }: Operation): string | null {
  const path = (url = '') => url.replace(/[?#].*/, '').replace(/\/$/, '');
  const location = path(exchange?.headers.location);
  // A 202 points to a job, and a location that is the collection names no record.
  if (exchange?.status === 202 || !location || location.endsWith(path(exchange!.url).replace(/^.*\/\/[^/]*/, '')))
    return null;
  const segment = location.slice(location.lastIndexOf('/') + 1).replace(/\.json$/, '');
  try {
    return toId(decodeURIComponent(segment));
  } catch {
    return segment;
  }
}

/** The id that the record has from now on. Throws if the answer is about another record. */
function idAfter(capture: RequestCapture, operation: Operation, answered: Resource | null | undefined): string | null {
  const { type, id: sentId } = capture.state;
  const answeredType = answered?.type ? type.cache.payloadType(answered.type) : type;
  const isIdless = !sentId && (capture.isUpdate || !!adapterOf(type).singular);
  const id = toId(answered?.id) ?? sentId ?? (isIdless ? null : idInLocation(operation));
  if (!id && !isIdless) throw new Problem('It has no id for the new record', 'no-id');
  // The server may replace an id that the app gave a new record. To refuse that would have a retry create it twice.
  if ((capture.isUpdate && sentId && id !== sentId) || !(type.isA(answeredType) || answeredType.isA(type))) {
    throw new Problem(`It holds another record, ${answeredType.name}:${id}`);
  }
  return id;
}

export function acceptSave(capture: RequestCapture, operation: Operation, stamp: Stamp): void {
  const { state: sent, snapshot } = capture;
  const { type } = sent;
  const { cache } = type;
  const adapter = adapterOf(type);
  const document = documentOf(capture, operation);
  const answered = document.data as Resource | null | undefined;
  const id = idAfter(capture, operation, answered);

  // An adapter that serialized nothing may have sent anything, so the relationships that it answers for count as sent.
  if (!capture.isSerialized && !capture.sent.size) {
    for (const field of type.relationships)
      if (answered?.relationships?.[field.name]?.data !== undefined) capture.take(field);
  }

  if (!sent.isLoaded) Object.assign(sent, { id, stamp });
  const state = successorOf(sent, stamp);
  if (!state) return;
  // A record that was unloaded meanwhile stays so. It comes in for a moment, so that no older read can undo the write.
  let absent!: RecordState[];

  const data = answered ? { ...answered, type: type.name, id } : { type: type.name, id };
  const segments = adapter.singular ? segmentsOf(adapter, snapshot) : undefined;
  write(cache, { data, included: state.isLoaded ? document.included : [] }, stamp, {
    idless: id ? undefined : state,
    first() {
      const known = !id && state.isNew && idlessOf(type, segments);
      if (known && known.isLoaded) merge(known, state);
      if (id && id !== state.id) identify(state, id);
      // A server may give a new record the id of one that it has just deleted.
      if (state.isNew) cache.timeline.removeTombstone(state);
      absent = commit({ capture, state, resource: data }, toArray(document.included), stamp);
    },
  });
  for (const other of absent) unload(other);
  rememberResponse(sent.current, operation.exchange, document, stamp);
  if (adapter.singular && state.isLoaded) rememberSingular(type, segments, state, stamp);
}

export function acceptDelete(capture: RequestCapture, operation: Operation, stamp: Stamp): void {
  const { state } = capture;
  const { type, id } = state;
  const document = documentOf(capture, operation);

  // The answer may bring news of other records of the same type, even as its primary data.
  const others = toArray(document.data).filter((other) => toId(other?.id) && toId(other.id) !== id);
  if (state.isLoaded) write(type.cache, { data: id ? others : [], included: document.included }, stamp);
  rememberResponse(state, operation.exchange, document, stamp);
  state.isDeletionSaved = true;
  if (id) removeDeleted(type, id, stamp);
  else {
    type.cache.timeline.addTombstone(type, id, stamp);
    unload(state, 'deleted');
  }
}
