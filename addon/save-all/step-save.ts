import type { Cache } from '../core/cache/cache.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { removeDeleted } from '../core/cache/removal.ts';
import { relatedTo } from '../core/cache/sides.ts';
import { hasSentChange, isNested } from '../core/nested/sent-changes.ts';
import { serializerOf } from '../core/requests/context.ts';
import { PendingSave } from '../core/writes/pending-save.ts';
import type { RequestCapture } from '../core/requests/request-capture.ts';
import { savesOf } from '../core/writes/save-queue.ts';
import type { SaveOptions } from '../core/schema/options.ts';
import type { Step } from './plan.ts';
import type { Unit } from './units.ts';

/** The deleted records that a save of their owner deletes by leaving them out. A nested one says so itself. */
function droppedBy({ carried, reported }: Unit): RecordState[] {
  const isNestedIn = (state: RecordState, field = carried.get(state)) =>
    !!field && relatedTo(state, field, false).some((owner) => isNested(field.inverseOn(owner.type)));
  return reported.slice(1).filter((state) => state.isDeleted && !isNestedIn(state));
}

/** A `belongsTo` that was given a deleted record is sent empty. That must count as saved, or it would be left to send. */
function clearDeletedTargets(capture: RequestCapture): void {
  for (const field of capture.state.type.relationships) {
    const captured = capture.field(field);
    if (!field.many && captured.isEdited && captured.related?.[0]?.isDeleted) captured.related = [];
  }
}

/** The save that carries out a step. */
export class StepSave extends PendingSave {
  readonly #dropped: RecordState[];
  /** Whether another save, or the hooks of another record, may turn out to have sent its changes. */
  readonly #mayBeOvertaken: boolean;

  constructor(step: Step, options: SaveOptions, wasBeingSaved: boolean) {
    const { unit, closes } = step;
    super(unit.state, options, true);
    this.captures.forEach(clearDeletedTargets);
    this.#dropped = closes ? [] : droppedBy(unit);
    this.#mayBeOvertaken = wasBeingSaved || (unit.state.isNew && !closes);
  }

  /** Whether it is an update with nothing to say. Known once its turn has come. */
  get isSpent(): boolean {
    const { capture } = this;
    if (this.requestType !== 'updateRecord' || this.#dropped.length) return false;
    return (this.#mayBeOvertaken || !!serializerOf(capture.state.type).changedOnly) && !hasSentChange(capture);
  }

  /** Call it inside a batch, once the save has succeeded. */
  removeDropped(): void {
    for (const { type, id } of this.#dropped) if (id) removeDeleted(type, id, type.cache.timeline.stamp());
  }
}

/** Captures every record now, and gives each its place in the queue of its saves. */
export function beginSaves(cache: Cache, steps: Step[], options: SaveOptions): Map<Step, StepSave> {
  const beingSaved = new Set(steps.filter(({ unit }) => savesOf(unit.state).length));
  const saves = new Map<Step, StepSave>();
  cache.batch(() => {
    try {
      for (const step of steps) saves.set(step, new StepSave(step, options, beingSaved.has(step)));
    } catch (error) {
      for (const save of saves.values()) save.release();
      throw error;
    }
  });
  return saves;
}
