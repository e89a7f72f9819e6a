// What the answer to a write means for its record.
import { segmentsOf } from '../adapters/nested-path.ts';
import { identify, merge } from '../cache/identity.ts';
import { unload } from '../cache/removal.ts';
import { isOutdated, write } from '../cache/write.ts';
import type { Document, Resource } from '../documents.ts';
import type { Capture } from '../records/capture.ts';
import { PICKED_FROM_LIST } from '../serializers/serializer.ts';
import { Problem } from '../support/problem.ts';
import { toArray, toId } from '../support/values.ts';
import { adapterOf, type Operation } from './answers.ts';
import { commit } from './commit.ts';
import { idlessOf, rememberSingular } from './singular.ts';

/** A browser follows most redirects with a GET, so the answer may be any page, with nothing saved. */
function checkRedirect({ exchange, id }: Operation, { data }: Document): void {
  if (!exchange?.redirectedTo) return;
  const resource = data as (Resource & { [PICKED_FROM_LIST]?: true }) | null | undefined;
  const given = toId(resource?.id);
  const isRecord = id ? given === id : given || Object.keys(resource?.attributes ?? {}).length;
  if (!isRecord || resource![PICKED_FROM_LIST])
    throw new Problem('It was redirected to something other than that record', 'redirect');
}

function idInLocation({ exchange }: Operation): string | null {
  const path = (url = '') => url.replace(/[?#].*/, '').replace(/\/$/, '');
  const location = path(exchange?.headers.location);
  // A 202 points to a job, and a location that is the collection names no record.
  if (exchange?.status === 202 || !location || location.endsWith(path(exchange!.url).replace(/^.*\/\/[^/]*/, '')))
    return null;
  return toId(decodeURIComponent(location.slice(location.lastIndexOf('/') + 1).replace(/\.json$/, '')));
}

export function acceptSave(capture: Capture, operation: Operation): void {
  const { state: sent, snapshot } = capture;
  const { type } = sent;
  const { cache } = type;
  const adapter = adapterOf(type);
  const document = operation.normalize();
  checkRedirect(operation, document);

  const answered = document.data as Resource | null | undefined;
  const answeredType = answered?.type ? cache.catalog.payloadType(answered.type) : type;
  const isIdless = !sent.id && (capture.isUpdate || !!adapter.singular);
  const id = toId(answered?.id) ?? sent.id ?? (isIdless ? null : idInLocation(operation));
  if (!id && !isIdless) throw new Problem('It has no id for the new record', 'no-id');
  if ((sent.id && id !== sent.id) || !(type.isA(answeredType) || answeredType.isA(type))) {
    throw new Problem(`It holds another record, ${answeredType.name}:${id}`);
  }

  const stamp = cache.timeline.stamp();
  // A record that was unloaded meanwhile stays so, but a later one with its id must learn of the write.
  const state = sent.isLoaded ? sent : id ? type.peek(id) : undefined;
  if (state !== sent) Object.assign(sent, { id, stamp });
  if (!state) return;

  const data = { ...answered, type: type.name, id };
  const segments = adapter.singular ? segmentsOf(adapter, snapshot) : undefined;
  write(cache, { ...document, data }, stamp, {
    idless: id ? undefined : state,
    first() {
      const twin = !id && state.isNew && idlessOf(type, segments);
      if (twin && twin.isLoaded) merge(twin, state);
      if (id && !state.id) identify(state, id);
      commit(capture, state, data, toArray(document.included), stamp, isOutdated(state, data.attributes));
    },
  });
  if (adapter.singular) rememberSingular(type, segments, state, stamp);
}

export function acceptDelete({ state }: Capture, operation: Operation): void {
  const { type, id } = state;
  const { cache } = type;
  const document = operation.normalize();
  checkRedirect(operation, document);

  const stamp = cache.timeline.stamp();
  if (state.isLoaded) write(cache, { included: document.included }, stamp);
  cache.timeline.bury(type, id, stamp);
  state.more.isDestroyed = true;
  unload((id && type.byId.get(id)) || state, 'deleted');
}
