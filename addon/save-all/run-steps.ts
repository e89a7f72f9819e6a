// Sends a plan as ordinary saves.
import { hasSentChange } from '../core/nested/sent-changes.ts';
import { contextOf } from '../core/requests/context.ts';
import type { SaveOptions } from '../core/schema/options.ts';
import { Problem } from '../core/support/problem.ts';
import { entryOf } from '../core/support/values.ts';
import { runSave } from '../core/writes/save.ts';
import { crossingWrites } from './crossing-writes.ts';
import { limit } from './limit.ts';
import type { Result } from './outcome.ts';
import type { Step } from './plan.ts';
import { beginSaves, type StepSave } from './step-save.ts';

/** As many as a browser sends to one host over HTTP/1.1. */
const MAX_REQUESTS = 6;

/** Whether a save that has ended met records that were still new. An adapter that serialized nothing may have. */
const mayHaveLeftOut = ({ capture, captures }: StepSave): boolean =>
  !capture.isSerialized || captures.some(({ unnamed }) => unnamed.size);

async function sendStep(save: StepSave): Promise<void> {
  if (contextOf(save.turn.cache).isDestroyed) {
    save.release();
    throw new Problem(`Cannot save ${save.capture.state}, whose store has been destroyed`);
  }
  await runSave(save);
}

export async function runSteps(steps: Step[], options: SaveOptions): Promise<Map<Step, Result>> {
  const inTurn = limit(MAX_REQUESTS);
  const crossing = crossingWrites(steps.map(({ unit }) => unit));
  const saves = beginSaves(steps, options, false);
  const running = new Map<Step, Promise<Result>>();
  const groups = new Map<Step[], Promise<(Result | undefined)[]>>();
  const resultsOf = (group: Step[]) =>
    entryOf(groups, group, () => Promise.all(group.map((other) => running.get(other))));

  async function run(step: Step, save: StepSave): Promise<Result> {
    const succeeded = (): Result => {
      for (const holder of save.stranded) step.unit.stranded.add(holder);
      return 'saved';
    };
    // Before it takes one of the requests, which the saves ahead of it may need.
    const others = [save.turn.waiting, crossing.get(step.unit), ...step.follows.map(resultsOf)];
    const [before] = await Promise.all([resultsOf(step.after), ...others]);
    save.refresh();
    const isSkipped = before.some((result) => result !== 'saved');
    const leftNothingOut = step.closes && !mayHaveLeftOut(saves.get(step.closes)!) && !hasSentChange(save.capture);
    // An emptied store has no changes either, though nothing has sent them.
    const isEmptied = save.turn.isCleared || contextOf(save.turn.cache).isDestroyed;
    if (isSkipped || (!isEmptied && (leftNothingOut || save.isSpent))) {
      save.release();
      return isSkipped ? 'skipped' : succeeded();
    }
    return inTurn(() => sendStep(save)).then(succeeded, (error: unknown) => ({ error }));
  }

  for (const [step, save] of saves) running.set(step, run(step, save));
  const results = await Promise.all(running.values());
  return new Map(steps.map((step, index) => [step, results[index]!]));
}
