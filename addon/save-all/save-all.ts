import type { Editor } from '../core/cache/editor.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Model } from '../core/records/model.ts';
import { contextOf } from '../core/requests/context.ts';
import { RequestCapture } from '../core/requests/request-capture.ts';
import type { SaveOptions } from '../core/schema/options.ts';
import { discard } from '../core/writes/existence.ts';
import { runAtomically } from './atomic/run.ts';
import { reporter } from './outcome.ts';
import { isAbandoned } from './owners.ts';
import { plan } from './plan.ts';
import { runSteps } from './run-steps.ts';
import { SaveAllError, type SaveOutcome } from './save-all-error.ts';
import { select, statesOf } from './selection.ts';
import { unitsOf } from './units.ts';

export interface SaveAllOptions extends SaveOptions {
  /** The relationships to follow from each record: `'tasks.labels,owner'`. */
  include?: string | readonly string[];
  /** Sends one request of JSON:API's Atomic Operations, so that all are saved or none. */
  atomic?: boolean;
}

/** Collects the changes of `holders` through `editor`, plans their requests, and sends those. */
export async function saveGraph(holders: RecordState[], editor: Editor, options: SaveAllOptions): Promise<SaveOutcome> {
  const { include, atomic, adapterOptions, queue } = options;
  // These captures only serve the plan. Each save takes its own.
  const first = new RequestCapture(holders[0]!, {}, { editor, captures: new Map() });
  const roots = holders.map((holder) => first.relative(editor.stateOf(holder)));
  const selected = select(roots, include);

  const abandoned = [...selected].filter(isAbandoned);
  if (abandoned.length) {
    editor.batch(holders, () => abandoned.forEach(discard));
    const rest = holders.filter(({ isLoaded }) => isLoaded);
    return rest.length ? saveGraph(rest, editor, options) : { saved: [], failed: [], skipped: [] };
  }

  const steps = plan(unitsOf(selected));
  const report = reporter(steps);
  if (!steps.length) return report(new Map());
  const running = atomic
    ? runAtomically(steps, roots, { adapterOptions, queue })
    : runSteps(steps, { adapterOptions, queue });
  return report(await contextOf(first.state.type.cache).whileAlive(running));
}

/** Saves the changed ones among `records` and what `include` reaches. Resolves with them, or rejects with a `SaveAllError`. */
export async function saveAll(records: Model | Iterable<Model>, options: SaveAllOptions = {}): Promise<Model[]> {
  const holders = statesOf(records);
  if (!holders[0]) return [];
  const outcome = await saveGraph(holders, holders[0].type.cache.editor, options);
  if (outcome.failed.length) throw new SaveAllError(outcome);
  return outcome.saved;
}
