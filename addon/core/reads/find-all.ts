import { segmentsOf } from '../adapters/nested-path.ts';
import { hasChanges } from '../cache/edits.ts';
import { hasPendingSave } from '../cache/pending-saves.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import { removeDeleted } from '../cache/removal.ts';
import type { Links } from '../schema/documents.ts';
import type { FindAllOptions } from '../schema/options.ts';
import type { SnapshotRecordArray } from '../schema/snapshot.ts';
import type { Hash } from '../support/values.ts';
import { adapterOf, storeOf } from '../requests/context.ts';
import { readAndRemember, recall } from './freshness.ts';
import type { Answer } from '../requests/operation.ts';
import { intercept } from './intercept.ts';
import { isPreloaded } from './preload.ts';
import { nextQueryOf } from './query.ts';
import { readKey } from '../requests/read-key.ts';
import { inBackground, orEmpty } from './read.ts';
import { snapshotOf } from '../requests/request-capture.ts';

/** The list that shows all of a type's records. */
export interface AllRecords {
  meta: Hash | null;
  links: Links | null;
  /** Shows that `work` is under way. */
  updating(work: Promise<unknown>): Promise<unknown>;
}

function prune(type: RecordType, answer: Answer, options: FindAllOptions): void {
  const { states, stamp, next, length } = answer;
  // One page of several does not tell what the server lacks, nor does an answer with no list.
  if (next || length === undefined || nextQueryOf(type, {}, answer)) return;
  const listed = new Set(states);
  const adapter = adapterOf(type);
  const segments = Object.entries(segmentsOf(adapter, options) ?? {});
  // Nor does the list under one parent tell what another has.
  const isElsewhere = (state: RecordState) =>
    segments.some(([name, value]) => (segmentsOf(adapter, snapshotOf(state))![name] ?? value) !== value);
  const isOlder = (state: RecordState) => !!state.stamp && state.stamp.age < stamp.age && !isPreloaded(state);
  const isUnsaved = (state: RecordState) =>
    hasPendingSave(state) || hasChanges(state) || type.cache.timeline.holds?.held.has(state);
  const unlisted = type.loaded
    .values()
    .filter((state) => !listed.has(state) && state.id && isOlder(state))
    .filter((state) => !isUnsaved(state) && !isElsewhere(state));
  type.cache.batch(() => {
    for (const state of unlisted) removeDeleted(type, state.id!, stamp, 'unlisted');
  });
}

/** Brings `list` up to date now, in the background or not at all, as the options and the adapter's hooks say. */
export async function findAll(type: RecordType, list: AllRecords, options: FindAllOptions = {}): Promise<unknown> {
  const { include, fields, adapterOptions, signal } = options;
  const store = storeOf(type);
  const adapter = adapterOf(type);
  const key = readKey(['findAll', type.name, include, fields, adapterOptions]);
  const all: SnapshotRecordArray = {
    modelName: type.name,
    type: type.model,
    length: type.loaded.size,
    include,
    fields,
    adapterOptions,
    snapshots: () => type.loaded.values().map((state) => snapshotOf(state)),
  };

  const question = { ...options, type, key, requestType: 'findAll' as const };
  const take = (answer: Answer) => {
    list.meta = answer.meta ?? null;
    list.links = answer.links ?? null;
  };
  const readAll = async () => {
    const answer = await readAndRemember({
      ...question,
      ask: (operation) => operation.ask(adapter, 'findAll', all, type.model, null, all),
    });
    take(answer);
    if (options.prune) prune(type, answer, options);
    return answer;
  };
  const fetch = () => list.updating(orEmpty(type.cache, readAll(), signal));

  const ask = async () => {
    if (options.reload) return fetch();
    const remembered = recall(type, key);
    if (remembered && !options.backgroundReload) return options.prune && prune(type, remembered, options);
    if (options.reload === undefined && (adapter.shouldReloadAll?.(store, all) ?? !all.length)) return fetch();
    if (options.backgroundReload ?? adapter.shouldBackgroundReloadAll?.(store, all) ?? true)
      inBackground(type, fetch());
  };
  return intercept(question, { ask, request: fetch, take });
}
