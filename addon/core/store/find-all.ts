import { segmentsOf } from '../adapters/nested-path.ts';
import { unload } from '../cache/removal.ts';
import { allOf } from '../lists/all-list.ts';
import { Capture } from '../records/capture.ts';
import { batch } from '../records/changes.ts';
import { hasChanges } from '../records/editing.ts';
import type { Model } from '../records/model.ts';
import type { RecordState } from '../records/record-state.ts';
import type { RecordType } from '../records/record-type.ts';
import type { SnapshotRecordArray } from '../records/snapshot.ts';
import { adapterOf, type Answer, Operation, orEmpty } from './answers.ts';
import { inBackground } from './find-record.ts';
import { recall, runRemembered } from './freshness.ts';
import type { FindAllOptions } from './options.ts';
import { readKey } from './read-key.ts';

function prune(type: RecordType, { states, stamp, next }: Answer, options: FindAllOptions): void {
  // One page of several does not tell what the server lacks.
  if (next) return;
  const listed = new Set(states);
  const adapter = adapterOf(type);
  const segments = Object.entries(segmentsOf(adapter, options) ?? {});
  // Nor does the list under one parent tell what another has.
  const isElsewhere = (state: RecordState) =>
    segments.some(([name, value]) => (segmentsOf(adapter, new Capture(state).snapshot)![name] ?? value) !== value);
  const unlisted = type.loaded
    .values()
    .filter(
      (state) =>
        !listed.has(state) &&
        state.id &&
        (state.stamp?.age ?? Infinity) < stamp.age &&
        !state.extras?.holds &&
        !hasChanges(state) &&
        !isElsewhere(state),
    );
  batch(() => {
    for (const state of unlisted) {
      type.cache.timeline.bury(type, state.id, stamp);
      unload(state, 'unlisted');
    }
  });
}

export async function findAll(type: RecordType, options: FindAllOptions = {}): Promise<Model[]> {
  const { cache, model } = type;
  const { include, adapterOptions, signal } = options;
  const adapter = adapterOf(type);
  const list = allOf(type);
  const key = readKey(['findAll', type.name, include, adapterOptions]);
  const all: SnapshotRecordArray = {
    modelName: type.name,
    type: model,
    length: type.loaded.size,
    include,
    adapterOptions,
    snapshots: () => type.loaded.values().map((state) => new Capture(state).snapshot),
  };

  const fetch = async () => {
    const reading = runRemembered(type, key, options, async (read) => {
      const operation = new Operation(type, 'findAll', null, read.signal, adapterOptions);
      const answer = (await operation.ask(adapter, 'findAll', all, model, null, all)).accept(read);
      list.meta = answer.meta ?? null;
      list.links = answer.links ?? null;
      return answer;
    });
    await orEmpty(
      cache,
      options.prune ? reading.then((answer) => (prune(type, answer, options), answer)) : reading,
      signal,
    );
  };

  if (options.reload) return list.updating(fetch());
  const remembered = recall(type, key);
  if (remembered && !options.backgroundReload) {
    if (options.prune) prune(type, remembered, options);
    return list.proxy;
  }
  if (options.reload === undefined && (adapter.shouldReloadAll?.(cache.store, all) ?? !all.length))
    return list.updating(fetch());
  if (options.backgroundReload ?? adapter.shouldBackgroundReloadAll?.(cache.store, all) ?? true) {
    inBackground(`all '${type.name}' records`, list.updating(fetch()));
  }
  return list.proxy;
}
