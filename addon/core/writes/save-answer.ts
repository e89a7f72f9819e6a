// What the answer to a write means for its record. Call these inside a batch.
import { segmentsOf } from '../adapters/nested-path.ts';
import { identify, merge } from '../cache/identity.ts';
import type { RecordState } from '../cache/record-state.ts';
import { unload } from '../cache/removal.ts';
import { successorOf } from '../cache/state-lookup.ts';
import type { Stamp } from '../cache/timeline.ts';
import { write } from '../cache/write.ts';
import { adapterOf } from '../requests/context.ts';
import type { Operation } from '../requests/operation.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import { rememberResponse } from '../requests/responses.ts';
import { idlessOf, rememberSingular } from '../requests/singular.ts';
import type { Document, Resource } from '../schema/documents.ts';
import { writeAnswer } from '../serializers/write-answer.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { segmentsIn } from '../support/strings.ts';
import { toArray, toId } from '../support/values.ts';
import { commit } from './commit.ts';
import { commitCreation, commitDeletion } from './existence.ts';
import type { PendingSave } from './pending-save.ts';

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
  const segment = segmentsIn(location).at(-1)!;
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
  if (!id && !isIdless) throw new Problem('It has no id for the new record', hints.noId);
  // The server may replace an id that the app gave a new record. To refuse that would have a retry create it twice.
  if ((capture.isUpdate && sentId && id !== sentId) || !(type.isA(answeredType) || answeredType.isA(type))) {
    throw new Problem(`It holds another record, ${answeredType.name}:${id}`);
  }
  return id;
}

function acceptSave(capture: RequestCapture, operation: Operation, stamp: Stamp): void {
  const { state: sent, holder, snapshot, isOnServer } = capture;
  const { type } = sent;
  const adapter = adapterOf(type);
  const document = documentOf(capture, operation);
  const answered = document.data as Resource | null | undefined;
  const id = idAfter(capture, operation, answered);
  const isHeld = holder.isLoaded || sent.isLoaded;
  if (capture.isGone) return capture.carrying?.commitChildren(capture, document, stamp);
  if (!id && !isHeld) return;

  // An adapter that serialized nothing may have sent anything, so the relationships that it answers for count as sent.
  if (!capture.isSerialized && !capture.sent.size) {
    for (const field of type.relationships)
      if (answered?.relationships?.[field.name]?.data !== undefined) capture.take(field);
  }

  const data = answered ? { ...answered, type: type.name, id } : { type: type.name, id };
  const segments = adapter.singular ? segmentsOf(adapter, snapshot) : undefined;
  const identified = (): RecordState | undefined => {
    if (id && !isOnServer) return commitCreation(capture, id, stamp);
    if (!isHeld) return successorOf(sent, stamp);
    if (!isOnServer) {
      capture.editor.created(holder);
      type.cache.timeline.revive(sent);
      const known = idlessOf(type, segments);
      if (known.isLoaded) merge(known, sent);
    } else if (id && id !== sent.id) identify(sent, id);
    return sent;
  };

  // A record that was unloaded meanwhile stays so. It comes in for a moment, so that no older read can undo the write.
  let absent: RecordState[] = [];
  let state: RecordState | undefined;
  write(type.cache, { data, included: isHeld || type.peek(id!) ? document.included : [] }, stamp, {
    idless: id ? undefined : sent,
    first() {
      state = identified();
      if (state) absent = commit({ capture, state, resource: data }, toArray(document.included), stamp);
    },
  });
  for (const other of absent) unload(other);
  rememberResponse(sent.current, operation.exchange, document, stamp);
  if (adapter.singular && state?.isLoaded) rememberSingular(type, segments, state, stamp);
}

function acceptDelete(capture: RequestCapture, operation: Operation, stamp: Stamp): void {
  const { state } = capture;
  const { type, id } = state;
  const document = documentOf(capture, operation);
  // The answer may bring news of other records of the same type, even as its primary data.
  const others = toArray(document.data).filter((other) => toId(other?.id) && toId(other.id) !== id);
  if (state.isLoaded) write(type.cache, { data: id ? others : [], included: document.included }, stamp);
  rememberResponse(state, operation.exchange, document, stamp);
  commitDeletion(capture, stamp);
}

/** Commits a save, writes its answer over that, and ends it. Call it inside a batch of its editor. */
export function acceptAnswer(pending: PendingSave, operation: Operation, stamp: Stamp): void {
  const accept = operation.requestType === 'deleteRecord' ? acceptDelete : acceptSave;
  operation.reading(() => accept(pending.capture, operation, stamp));
  pending.accepted(stamp);
  pending.end();
}
