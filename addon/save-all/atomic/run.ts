// Sends a plan as one request.
import type { Adapter } from '../../core/adapters/adapter.ts';
import { AdapterError } from '../../core/adapters/errors.ts';
import type { Stamp } from '../../core/cache/timeline.ts';
import { contextOf } from '../../core/requests/context.ts';
import type { RequestCapture } from '../../core/requests/request-capture.ts';
import type { SaveOptions } from '../../core/schema/options.ts';
import type { SaveRequest } from '../../core/writes/intercept.ts';
import { sendSaves } from '../../core/writes/save.ts';
import { isNotFound } from '../../core/writes/send.ts';
import { Turn } from '../../core/writes/turn.ts';
import { crossingWrites } from '../crossing-writes.ts';
import type { Result } from '../outcome.ts';
import type { Step } from '../plan.ts';
import { beginSaves, type Saves, type StepSave } from '../step-save.ts';
import { acceptResult, inOrder, type Part, partsOf } from './parts.ts';
import { adapterForAll, sendOperations } from './request.ts';
import { splitError } from './split-error.ts';

class AtomicRequest implements SaveRequest {
  readonly isAtomic = true;
  saves: StepSave[];
  /** How the steps went that were not simply saved. */
  readonly outcome = new Map<Step, Result>();
  /** The operations that were last sent, in order. */
  parts: Part[] = [];
  readonly #results = new Map<Step, [Part, unknown]>();

  constructor(
    readonly steps: Saves,
    readonly adapter: Adapter,
    readonly options: SaveOptions,
  ) {
    this.saves = [...steps.values()];
  }

  async ask(): Promise<void> {
    const { store } = contextOf(this.saves[0]!.capture.holder.type.cache);
    this.#results.clear();
    this.parts = partsOf(this.steps);
    while (this.parts.length) {
      const { parts } = this;
      try {
        const request = { adapterOptions: this.options.adapterOptions, leaving: this.saves[0]!.leaving };
        const results = await sendOperations(this.adapter, store, inOrder(parts), request);
        return parts.forEach((part, index) => this.#results.set(part.step, [part, results[index]]));
      } catch (error) {
        // A record that the server no longer has needs no removal.
        const missing = isNotFound(error) ? [...splitError(error, parts, parts[0]!).keys()] : [];
        if (!missing.length || missing.some(({ requestType }) => requestType !== 'deleteRecord')) throw error;
        for (const part of missing) this.#results.set(part.step, [part, undefined]);
        this.parts = parts.filter((part) => !missing.includes(part));
      }
    }
  }

  /** The server has done everything, so one result that cannot be read must not cost the others. */
  accept(stamp: Stamp): void {
    for (const [step, save] of this.steps) {
      const answered = this.#results.get(step);
      if (step.closes && this.outcome.has(step.closes)) {
        save.release();
        this.outcome.set(step, 'skipped');
        continue;
      }
      try {
        // Each result is newer than the one before it.
        if (answered) acceptResult(...answered, { ...stamp, ...save.turn.cache.timeline.stamp() });
        save.end();
      } catch (error) {
        save.end(error);
        this.outcome.set(step, { error });
      }
    }
  }

  /** The records that the error points to have failed, and the others are skipped. If it points to none, all have failed. */
  refuse(error: unknown, roots: RequestCapture[]): void {
    const owners = this.parts.map(({ step }) => step.closes ?? step);
    const byRoot = new Map(owners.map((step) => [step.unit.root, step]));
    const main = byRoot.get(roots.find((root) => byRoot.has(root))!) ?? owners[0];
    const blamed = splitError(error, owners, main);
    for (const [step, save] of this.steps) {
      if (save.hasEnded) continue;
      const isSent = !step.closes && (!owners.length || byRoot.has(step.unit.root));
      const own = blamed.size || !isSent ? blamed.get(step) : error;
      if (own) save.end(own);
      else save.release();
      this.outcome.set(step, own ? { error: own } : 'skipped');
    }
  }
}

export async function runAtomically(
  steps: Step[],
  roots: RequestCapture[],
  options: SaveOptions,
): Promise<Map<Step, Result>> {
  const adapter = adapterForAll([...new Set(steps.map(({ unit }) => unit.root.state.type))]);
  const { holder, state } = roots[0]!;
  // These saves end together, so they wait for other requests only.
  const states = steps.flatMap(({ unit }) => [unit.root, ...unit.carried.keys()]).map((capture) => capture.state);
  const crossing = crossingWrites(steps.map(({ unit }) => unit)).values();
  const turn = new Turn(state.type.cache, states);
  try {
    const request = new AtomicRequest(beginSaves(steps, options, true), adapter, options);
    try {
      await Promise.all([turn.waiting, ...crossing]);
      await sendSaves(request);
      for (const save of request.saves) save.end();
    } catch (error) {
      holder.type.cache.batch(() => request.refuse(error || new AdapterError(), roots));
    }
    return new Map(steps.map((step) => [step, request.outcome.get(step) ?? 'saved']));
  } finally {
    turn.end();
  }
}
