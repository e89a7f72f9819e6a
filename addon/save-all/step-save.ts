import { hasChanges } from '../core/cache/edits.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { carriedUnder, hasSentChange, isUnsettled } from '../core/nested/sent-changes.ts';
import { serializerOf } from '../core/requests/context.ts';
import type { RequestCapture } from '../core/requests/request-capture.ts';
import type { SaveOptions } from '../core/schema/options.ts';
import { saveInterceptors } from '../core/writes/intercept.ts';
import type { PendingSaveOptions } from '../core/writes/pending-save.ts';
import { GraphSave } from './graph-save.ts';
import { isTakenOut } from './owners.ts';
import type { Step } from './plan.ts';

/** The save that carries out a step. */
export class StepSave extends GraphSave {
  /** Whether another save, or the hooks of another record, may turn out to have sent its changes. */
  readonly #mayBeOvertaken: boolean;
  /** Whether it has left the owner whose unfinished save was to create it. */
  readonly #isTakenOut: boolean;

  constructor({ unit, closes }: Step, options: SaveOptions, more: PendingSaveOptions, wasUnsettled: boolean) {
    const reported = new Set(unit.reported.map(({ holder }) => holder));
    super(unit.root.holder, options, more, (holder) => reported.has(holder));
    this.#mayBeOvertaken = wasUnsettled || (unit.root.isNew && !closes);
    this.#isTakenOut = wasUnsettled && isTakenOut(unit.root);
  }

  /** Once it has ended: the changed records that someone else took out of their owner while it waited, and that it left unsaved. */
  get stranded(): RecordState[] {
    const { capture: root, captures } = this;
    const carried = new Set(
      captures.flatMap((owner) => owner.state.type.relationships.flatMap((field) => carriedUnder(owner, field))),
    );
    const isStranded = (child: RequestCapture) =>
      child !== root && !child.isSerialized && !carried.has(child) && hasSentChange(child) && hasChanges(child.holder);
    return captures.filter(isStranded).map(({ holder }) => holder);
  }

  /** Whether it has nothing to say. Known once its turn has come. */
  get isSpent(): boolean {
    const { capture } = this;
    if (this.requestType === 'createRecord') return this.#isTakenOut;
    if (this.requestType !== 'updateRecord' || this.leavesOut) return false;
    return (this.#mayBeOvertaken || !!serializerOf(capture.state.type).changedOnly) && !hasSentChange(capture);
  }
}

export type Saves = Map<Step, StepSave>;

/** Collects every record's change now, and gives each its place in the queue of its writes. */
export function beginSaves(steps: Step[], options: SaveOptions, isAtomic: boolean): Saves {
  const roots = steps.map(({ unit }) => unit.root);
  const { editor, holder, state } = roots[0]!;
  const unsettled = new Set(roots.filter(isUnsettled));
  const toBeDeleted = new Map(roots.filter(({ isDeleted }) => isDeleted).map(({ state }) => [state, !isAtomic]));
  const saves: Saves = new Map();
  holder.type.cache.batch(() => {
    try {
      for (const step of steps)
        saves.set(
          step,
          new StepSave(step, options, { editor, toBeDeleted, isDelayed: true }, unsettled.has(step.unit.root)),
        );
    } catch (error) {
      for (const save of saves.values()) save.release();
      throw error;
    }
  });
  saveInterceptors.of(state.type.cache).outbox?.expect([...saves.values()], isAtomic);
  return saves;
}
