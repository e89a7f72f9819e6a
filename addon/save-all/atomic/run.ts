// Sends a plan as one request.
import { AdapterError } from '../../core/adapters/errors.ts';
import type { Cache } from '../../core/cache/cache.ts';
import type { RecordState } from '../../core/cache/record-state.ts';
import { unload } from '../../core/cache/removal.ts';
import type { Stamp } from '../../core/cache/timeline.ts';
import { contextOf } from '../../core/requests/context.ts';
import { writing } from '../../core/reads/freshness.ts';
import { completeLists } from '../../core/writes/partial-lists.ts';
import { lastWriteOf } from '../../core/writes/save-queue.ts';
import type { SaveOptions } from '../../core/schema/options.ts';
import type { Result } from '../outcome.ts';
import type { Step } from '../plan.ts';
import { beginSaves, type StepSave } from '../step-save.ts';
import { acceptResult, inOrder, type Part, partsOf } from './parts.ts';
import { adapterForAll, sendOperations } from './request.ts';
import { splitError } from './split-error.ts';

type Saves = Map<Step, StepSave>;

/** A cache that lies over another, and can hand that many answers in one batch. */
export interface Gathering {
  gather?<T>(accept: () => T): T;
}

/** The server has done everything, so one result that cannot be read must not cost the others. */
function accept(cache: Cache, saves: Saves, results: Map<Step, [Part, unknown]>, start: Stamp): Map<Step, Result> {
  const outcome = new Map<Step, Result>();
  for (const [step, save] of saves) {
    const answered = results.get(step);
    if (step.closes && outcome.get(step.closes) !== 'saved') {
      save.release();
      outcome.set(step, 'skipped');
      continue;
    }
    try {
      // Each result is newer than the one before it.
      const stamp = { ...cache.timeline.stamp(), since: start.age };
      if (answered && !contextOf(cache).isDestroyed) acceptResult(...answered, stamp);
      else if (!save.requestType) unload(save.capture.state, 'deleted');
      save.end();
      outcome.set(step, 'saved');
    } catch (error) {
      save.end(error);
      outcome.set(step, { error });
    }
  }
  return outcome;
}

/** The records that the error points to have failed, and the others are skipped. If it points to none, all have failed. */
function refuse(saves: Saves, parts: Part[], roots: RecordState[], error: unknown): Map<Step, Result> {
  const owners = parts.map(({ step }) => step.closes ?? step);
  const byState = new Map(owners.map((step) => [step.unit.state, step]));
  const main = byState.get(roots.find((root) => byState.has(root))!) ?? owners[0];
  const blamed = splitError(error, owners, main);

  const outcome = new Map<Step, Result>();
  for (const [step, save] of saves) {
    const own = blamed.size || step.closes ? blamed.get(step) : error;
    if (own) save.end(own);
    else save.release();
    outcome.set(step, own ? { error: own } : 'skipped');
  }
  return outcome;
}

export async function runAtomically(
  cache: Cache & Gathering,
  steps: Step[],
  roots: RecordState[],
  options: SaveOptions,
): Promise<Map<Step, Result>> {
  const types = [...new Set(steps.map(({ unit }) => unit.state.type))];
  const adapter = adapterForAll(types);
  // These saves end together, so each may wait for other requests only.
  const states = steps.flatMap(({ unit }) => [unit.state, ...unit.carried.keys()]);
  const earlier = states.flatMap((state) => lastWriteOf(state) ?? []);
  const saves = beginSaves(cache, steps, options);
  let parts: Part[] = [];
  let start: Stamp | undefined;
  try {
    await Promise.all(earlier);
    // More may be learnt while the rest of a list loads, and another list may go stale.
    for (let round = 0; round < 2; round++) {
      for (const save of saves.values()) save.refresh();
      parts = partsOf(saves);
      const loading = completeLists(parts.flatMap(({ save }) => save.captures));
      if (!loading) break;
      await loading;
    }

    start = cache.timeline.begin();
    let results: unknown[] = [];
    if (parts.length) {
      const sending = sendOperations(adapter, contextOf(cache).store, inOrder(parts), options);
      await Promise.all(types.map((type) => writing(type, sending)));
      results = await sending;
    }
    const answered = new Map(parts.map((part, index): [Step, [Part, unknown]] => [part.step, [part, results[index]]]));
    const acceptAll = () => accept(cache, saves, answered, start!);
    return cache.gather?.(acceptAll) ?? cache.batch(acceptAll);
  } catch (error) {
    return cache.batch(() => refuse(saves, parts, roots, error || new AdapterError()));
  } finally {
    if (start) cache.timeline.end(start);
  }
}
