import { AbortError, NotFoundError } from '../adapters/errors.ts';
import { segmentsOf } from '../adapters/nested-path.ts';
import { merge } from '../cache/identity.ts';
import type { Document, Resource } from '../documents.ts';
import { host } from '../host.ts';
import { Attribute } from '../records/attribute.ts';
import { Capture } from '../records/capture.ts';
import { batch, touch } from '../records/changes.ts';
import { recordFor } from '../records/materialize.ts';
import type { Model } from '../records/model.ts';
import { maybeStateOf, RecordState, stateOf } from '../records/record-state.ts';
import type { RecordType } from '../records/record-type.ts';
import type { Snapshot } from '../records/snapshot.ts';
import { Problem } from '../support/problem.ts';
import { type Hash, kindOf, toArray, toId } from '../support/values.ts';
import { adapterOf, type Answer, finder, Operation } from './answers.ts';
import { coalesce } from './coalesce.ts';
import { isFresh, recall, runRemembered } from './freshness.ts';
import type { FindOptions, FindRecordOptions } from './options.ts';
import { readKey } from './read-key.ts';
import type { Read } from './reads.ts';
import { findSingular, rememberSingular } from './singular.ts';

export function checkId(type: RecordType, given: unknown): string {
  const id = toId(given);
  if (!id)
    throw new Problem(`Expected the id of a '${type.name}', but got ${given === '' ? "''" : kindOf(given)}`, 'find-id');
  return id;
}

/** Shows `preload` on a snapshot, and returns it as a resource. */
function preloadOnto(capture: Capture, preload: Hash): Resource {
  const { type, id } = capture.state;
  const resource = { type: type.name, id, attributes: {}, relationships: {} } satisfies Resource as Required<Resource>;
  for (const [name, value] of Object.entries(preload)) {
    const field = type.field(name);
    if (field instanceof Attribute) {
      capture.attributes[name] = resource.attributes[name] = value;
      continue;
    }
    const relatedType = () => type.cache.catalog.type(field.meta.type, field);
    const related = toArray(value).map(
      (item) => maybeStateOf(item) ?? new RecordState(relatedType(), checkId(relatedType(), item)),
    );
    const data = related.map((other) => ({ type: other.type.name, id: other.id! }));
    capture.relationships.set(field, { related });
    resource.relationships[name] = { data: field.many ? data : (data[0] ?? null) };
  }
  return resource;
}

export async function requestRecord(
  type: RecordType,
  snapshot: Snapshot,
  read: Read,
  preloaded?: Resource,
): Promise<Answer> {
  const id = snapshot.id!;
  const operation = new Operation(type, 'findRecord', id, read.signal, snapshot.adapterOptions);
  const adapter = adapterOf(type);
  await operation.ask(adapter, 'findRecord', snapshot, type.model, id, snapshot);
  return batch(() => {
    const answer = operation.accept(read, {}, (document): Document => {
      const data = document.data as Resource | null | undefined;
      if (!data) throw new Problem('It holds no record', 'single');
      if (!preloaded) return document;
      return { ...document, included: [{ ...preloaded, type: data.type, id: data.id }, ...toArray(document.included)] };
    });
    // Relationships may know the record by an alias, by its parent class, or by the abstract type that it serves `as`.
    const [found] = answer.states;
    const asked = type.byId.get(id);
    const isSame = found?.type.isA(type) || found?.type.relationships.some(({ meta }) => meta.options.as === type.name);
    if (isSame && asked?.phase === 'named') merge(asked, found!);
    // The singular path may answer with another record than it did before.
    if (adapter.singular && found && found !== asked)
      rememberSingular(type, segmentsOf(adapter, snapshot), found, read.stamp);
    return answer;
  });
}

const keyOf = (type: RecordType, id: string, { include, adapterOptions, preload }: FindRecordOptions) =>
  readKey(['findRecord', type.name, id, include, adapterOptions, preload]);

export async function fetchRecord(type: RecordType, id: string, options: FindRecordOptions = {}): Promise<RecordState> {
  const { include, preload } = options;
  const fetch = (read: Read) => {
    const capture = new Capture(type.byId.get(id) ?? new RecordState(type, id), options);
    const adapter = adapterOf(type);
    if (adapter.coalesceFindRequests && adapter.findMany && !include && !preload)
      return coalesce(type, capture.snapshot, read);
    return requestRecord(type, capture.snapshot, read, preload && preloadOnto(capture, preload));
  };
  const key = keyOf(type, id, options);
  const { states } = await (include
    ? runRemembered(type, key, options, fetch)
    : type.cache.reads.run(key, options.signal, fetch));
  const state = states[0]?.extras?.mergedInto ?? states[0];
  if (!state) throw new NotFoundError(undefined, `${type.name}:${id} was deleted while it was being read.`);
  if (!state.isLoaded) throw new AbortError();
  return state;
}

export function inBackground(what: string, reading: Promise<unknown>): void {
  reading.catch((error: unknown) => host.advisor?.warnOfFailure(`The background reload of ${what}`, error));
}

export async function findRecord(type: RecordType, id: string, options: FindRecordOptions = {}): Promise<Model> {
  const state = type.peek(id);
  const fetch = async () => recordFor(await fetchRecord(type, id, options));
  if (state?.isNew) return recordFor(state);
  if (!state || options.reload) return fetch();

  const { store } = type.cache;
  const adapter = adapterOf(type);
  const { snapshot } = new Capture(state, options);
  if (options.reload === undefined && adapter.shouldReloadRecord?.(store, snapshot)) return fetch();
  // A fresh record may still lack what `include` asks for.
  const isCurrent = options.include
    ? recall(type, keyOf(type, id, options))
    : isFresh(type, state.stamp, type.staleBefore);
  if (options.backgroundReload ?? (!isCurrent && (adapter.shouldBackgroundReloadRecord?.(store, snapshot) ?? true))) {
    inBackground(String(state), fetch());
  }
  return recordFor(state);
}

export function reload<T extends Model>(record: T, options: FindOptions = {}): Promise<T> {
  const state = stateOf(record);
  const { type, id } = state;
  return finder(type.cache, options.signal, async () => {
    if (state.phase === 'gone' || (state.isNew && !id)) {
      throw new Problem(`Cannot reload ${state}, which is ${state.isNew ? 'not saved yet' : 'no longer in the store'}`);
    }
    const extras = state.more;
    const count = (step: number) =>
      batch(() => {
        extras.reloads = (extras.reloads ?? 0) + step;
        touch(stateOf(record));
      });
    count(1);
    try {
      if (id) await fetchRecord(type, id, options);
      else {
        const adapterOptions = extras.segments
          ? { ...extras.segments, ...options.adapterOptions }
          : options.adapterOptions;
        await findSingular(type, { ...options, adapterOptions, reload: true });
      }
      if (!extras.errors?.items.length) extras.error = undefined;
      return record;
    } catch (error) {
      if (!(error instanceof AbortError)) extras.error = error;
      throw error;
    } finally {
      count(-1);
    }
  });
}
