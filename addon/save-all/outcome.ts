import { recordFor, type RecordState } from '../core/cache/record-state.ts';
import { isRelated } from '../core/cache/sides.ts';
import { isNested } from '../core/nested/sent-changes.ts';
import { recordErrors } from '../core/requests/record-errors.ts';
import type { RequestCapture } from '../core/requests/request-capture.ts';
import { Problem } from '../core/support/problem.ts';
import type { Step } from './plan.ts';
import { holdersOf } from './relatives.ts';
import type { SaveOutcome } from './save-all-error.ts';
import type { Unit } from './units.ts';

export type Result = 'saved' | 'skipped' | { error: unknown };

const kept = (state: RecordState) =>
  new Problem(`The server saved the owner of ${state}, but did not delete it. Rails needs 'allow_destroy: true'`);

const moved = (state: RecordState) =>
  new Problem(`${state} was not saved, since it has left the owner that was to carry it. Save it again`);

const isStillNested = (child: RequestCapture, { root, carried }: Unit): boolean =>
  [...holdersOf(child, isNested)].some(
    ([owner, field]) => (owner === root || carried.has(owner)) && isRelated(owner.state, field, child.state, false),
  );

/** Gives a function that sorts the records by how their steps went. It takes them now, since some will be destroyed. */
export function reporter(steps: Step[]): (results: Map<Step, Result>) => SaveOutcome {
  const records = new Map(steps.flatMap(({ unit }) => unit.reported.map(({ holder }) => [holder, recordFor(holder)])));
  return (results) => {
    // A record that takes two steps is saved only if both succeed.
    const byUnit = new Map<Unit, Result>();
    for (const step of steps) {
      const earlier = byUnit.get(step.unit) ?? 'saved';
      const result = results.get(step)!;
      if (earlier === 'saved' || (earlier === 'skipped' && result !== 'saved')) byUnit.set(step.unit, result);
    }

    const outcome: SaveOutcome = { saved: [], failed: [], skipped: [] };
    for (const [unit, result] of byUnit) {
      for (const capture of unit.reported) {
        const { holder: state, isDeleted } = capture;
        const record = records.get(state)!;
        if (result === 'saved' && unit.stranded.has(state)) outcome.failed.push({ record, error: moved(state) });
        else if (result === 'saved' && isDeleted && state.isLoaded && state.isDeleted)
          outcome.failed.push({
            record,
            error: recordErrors.peek(state)?.adapterError ?? (isStillNested(capture, unit) ? kept : moved)(state),
          });
        else if (typeof result === 'string') outcome[result].push(record);
        else if (state === unit.root.holder || recordErrors.peek(state)?.size)
          outcome.failed.push({ record, ...result });
        else outcome.skipped.push(record);
      }
    }
    return outcome;
  };
}
