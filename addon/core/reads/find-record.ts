import type { Adapter } from '../adapters/adapter.ts';
import { AbortError, NotFoundError } from '../adapters/errors.ts';
import { segmentsOf } from '../adapters/nested-path.ts';
import { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Stamp } from '../cache/timeline.ts';
import { adapterOf, storeOf } from '../requests/context.ts';
import type { Answer, Operation } from '../requests/operation.ts';
import { readKey } from '../requests/read-key.ts';
import { recordErrors } from '../requests/record-errors.ts';
import { snapshotOf } from '../requests/request-capture.ts';
import { rememberSingular } from '../requests/singular.ts';
import type { Document } from '../schema/documents.ts';
import type { FindRecordOptions } from '../schema/options.ts';
import type { Snapshot } from '../schema/snapshot.ts';
import { Attachment } from '../support/attachment.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { peekKnown, recognize } from './aliases.ts';
import { coalesce } from './coalesce.ts';
import { isFresh, readAndRemember, recall } from './freshness.ts';
import { intercept } from './intercept.ts';
import { dropPreloaded, isPreloaded, preload } from './preload.ts';
import { inBackground, read, type ReadPlan } from './read.ts';

/** By id. */
const findsInFlight = new Attachment<RecordType, Map<string, Promise<unknown>>>(() => new Map());

/** Settles when a find of this record does, if one is out. */
export const findInFlight = ({ type, id }: RecordState): Promise<unknown> | undefined =>
  findsInFlight.peek(type)?.get(id!);

const keyOf = (type: RecordType, id: string, { include, fields, adapterOptions, preload }: FindRecordOptions) =>
  readKey(['findRecord', type.name, id, include, fields, adapterOptions, preload]);

function planFor(type: RecordType, id: string, options: FindRecordOptions): ReadPlan & { snapshot(): Snapshot } {
  let snapshot: Snapshot | undefined;
  const plan = {
    ...options,
    type,
    id,
    requestType: 'findRecord' as const,
    key: keyOf(type, id, options),
    snapshot: () => (snapshot ??= snapshotOf(type.byId.get(id) ?? new RecordState(type, id), options)),
    ask: (operation: Operation, adapter: Adapter): Promise<void> =>
      operation.ask(adapter, 'findRecord', plan.snapshot(), type.model, id, plan.snapshot()),
    write(operation: Operation, document: Document, stamp: Stamp): Answer {
      if (!document.data) throw new Problem('It holds no record', hints.single);
      const answer = operation.write(document, stamp);
      const [found] = answer.states;
      if (!found) return answer;
      const adapter = adapterOf(type);
      // The singular path may answer with another record than it did before.
      if (adapter.singular && found !== type.byId.get(id))
        rememberSingular(type, segmentsOf(adapter, snapshot), found, stamp);
      recognize(type, id, found);
      return answer;
    },
  };
  return plan;
}

function readRecord(type: RecordType, id: string, options: FindRecordOptions): Promise<Answer> {
  const plan = planFor(type, id, options);
  if (options.include) return readAndRemember(plan);
  const adapter = adapterOf(type);
  const isCoalesced = adapter.coalesceFindRequests && adapter.findMany && !options.fields && !options.preload;
  return isCoalesced ? coalesce(plan) : read(plan);
}

async function requestRecord(type: RecordType, id: string, options: FindRecordOptions): Promise<RecordState> {
  if (options.preload) preload(type, id, options.preload);
  const reading = readRecord(type, id, options);
  const finds = findsInFlight.of(type);
  finds.set(id, reading);
  try {
    const state = (await reading).states[0]?.current;
    if (!state) throw new NotFoundError(undefined, `${type.name}:${id} was deleted while it was being read.`);
    if (!state.isLoaded) throw new AbortError();
    recordErrors.peek(state)?.recover();
    return state;
  } finally {
    if (finds.get(id) === reading) finds.delete(id);
    if (!finds.has(id)) dropPreloaded(type, id);
  }
}

async function peekOrRequest(type: RecordType, id: string, options: FindRecordOptions): Promise<RecordState> {
  const state = peekKnown(type, id);
  const fetch = () => requestRecord(type, id, options);
  if (state?.isNew) return state;
  if (!state || options.reload || isPreloaded(state)) return fetch();
  if (options.preload) preload(state.type, state.id!, options.preload);

  const store = storeOf(type);
  const adapter = adapterOf(type);
  const snapshot = snapshotOf(state, options);
  if (options.reload === undefined && adapter.shouldReloadRecord?.(store, snapshot)) return fetch();
  // A fresh record may still lack what `include` asks for, or what an earlier read did not.
  const isCurrent = options.include
    ? recall(type, keyOf(type, id, options))
    : !state.isSparse && isFresh(type, state.stamp);
  if (options.backgroundReload ?? (!isCurrent && (adapter.shouldBackgroundReloadRecord?.(store, snapshot) ?? true))) {
    inBackground(state, fetch());
  }
  return state;
}

function find(type: RecordType, id: string, options: FindRecordOptions, isRelated: boolean): Promise<RecordState> {
  return intercept(
    { ...options, type, id, isRelated, requestType: 'findRecord', key: keyOf(type, id, options) },
    {
      ask: () => (isRelated ? requestRecord : peekOrRequest)(type, id, options),
      request: () => requestRecord(type, id, options),
      take: ({ states }) => states[0]!,
    },
  );
}

/** Gives a record from the cache or from the server, as the options and the adapter's hooks say. */
export const findRecord = (type: RecordType, id: string, options: FindRecordOptions = {}): Promise<RecordState> =>
  find(type, id, options, false);

/** Asks for a record that a relationship lacks or reloads, whatever the cache has. */
export const fetchRecord = (type: RecordType, id: string, options: FindRecordOptions = {}): Promise<RecordState> =>
  find(type.source ?? type, id, options, true);
