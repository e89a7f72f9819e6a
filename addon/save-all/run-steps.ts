// Sends a plan as ordinary saves.
import type { Cache } from '../core/cache/cache.ts';
import { contextOf } from '../core/requests/context.ts';
import { runSave } from '../core/writes/save.ts';
import type { SaveOptions } from '../core/schema/options.ts';
import { Problem } from '../core/support/problem.ts';
import { limit } from './limit.ts';
import type { Result } from './outcome.ts';
import type { Step } from './plan.ts';
import { beginSaves, type StepSave } from './step-save.ts';

/** As many as a browser sends to one host over HTTP/1.1. */
const MAX_REQUESTS = 6;

/** Whether a save that has ended met records that were still new. An adapter that serialized nothing may have. */
const mayHaveLeftOut = ({ capture, captures }: StepSave): boolean =>
  !capture.isSerialized || captures.some(({ unsaved }) => unsaved.size);

async function send(cache: Cache, save: StepSave): Promise<void> {
  if (contextOf(cache).isDestroyed) {
    cache.batch(() => save.release());
    throw new Problem(`Cannot save ${save.capture.state}, whose store has been destroyed`);
  }
  await runSave(save);
  cache.batch(() => save.removeDropped());
}

export async function runSteps(cache: Cache, steps: Step[], options: SaveOptions): Promise<Map<Step, Result>> {
  const inTurn = limit(MAX_REQUESTS);
  const saves = beginSaves(cache, steps, options);
  const running = new Map<Step, Promise<Result>>();

  async function run(step: Step, save: StepSave): Promise<Result> {
    const before = await Promise.all(step.after.map((other) => running.get(other)));
    // Before it takes one of the requests, which the saves ahead of it may need.
    await save.waitForTurn();

    const isSkipped = before.some((result) => result !== 'saved');
    const leftNothingOut = step.closes && !mayHaveLeftOut(saves.get(step.closes)!);
    if (isSkipped || leftNothingOut || save.isSpent) {
      cache.batch(() => save.release());
      return isSkipped ? 'skipped' : 'saved';
    }
    return inTurn(() => send(cache, save)).then(
      () => 'saved',
      (error: unknown) => ({ error }),
    );
  }

  for (const [step, save] of saves) running.set(step, run(step, save));
  const results = await Promise.all(running.values());
  return new Map(steps.map((step, index) => [step, results[index]!]));
}
