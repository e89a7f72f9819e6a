// The operations of an atomic request, as the saves that they are.
import type { AtomicWrite } from '../../core/adapters/adapter.ts';
import type { RecordState } from '../../core/cache/record-state.ts';
import type { Stamp } from '../../core/cache/timeline.ts';
import { sendsField } from '../../core/nested/sent-changes.ts';
import { adapterOf } from '../../core/requests/context.ts';
import { Operation } from '../../core/requests/operation.ts';
import type { Document } from '../../core/schema/documents.ts';
import { type Hash, isHash } from '../../core/support/values.ts';
import { acceptAnswer } from '../../core/writes/save-answer.ts';
import type { Step } from '../plan.ts';
import type { Saves, StepSave } from '../step-save.ts';

export interface Part extends AtomicWrite {
  step: Step;
  save: StepSave;
}

/** The operations that the saves amount to, now that their turn has come. */
export function partsOf(saves: Saves): Part[] {
  const parts: Part[] = [];
  const positions = new Map<Step, number>();
  const createdAt = new Map<RecordState, number>();
  for (const [step, save] of saves) {
    const { capture, requestType } = save;
    if (!requestType || save.hasEnded || save.isSpent) continue;
    const part: Part = { step, save, requestType, snapshot: capture.snapshot };
    if (step.closes) {
      const first = positions.get(step.closes) ?? Infinity;
      const wasLeftOut = (other: RecordState) => (createdAt.get(other) ?? -1) >= first;
      const open = capture.state.type.relationships.filter(
        (field) => sendsField(capture, field) && [...capture.side(field).related].some(wasLeftOut),
      );
      if (!open.length) continue;
      part.requestType = 'updateRecord';
      part.only = open.map(({ name }) => name);
    } else if (requestType === 'createRecord') createdAt.set(capture.state, parts.length);
    positions.set(step, parts.length);
    parts.push(part);
  }
  return parts;
}

/** Hands out the parts to be serialized, each of which may name the records that those before it create. */
export function* inOrder(parts: Part[]): Iterable<Part> {
  const created = new Set<RecordState>();
  for (const part of parts) {
    const { capture, captures } = part.save;
    capture.group.created = created;
    yield part;
    for (const { unnamed } of captures) for (const other of unnamed) if (created.has(other)) unnamed.delete(other);
    if (part.requestType === 'createRecord') created.add(capture.state);
  }
}

/** One operation's result, read as the answer to a request of its own would be. */
class Answered extends Operation {
  override normalize(): Document {
    return adapterOf(this.type).isNormalized ? (this.payload ?? {}) : super.normalize();
  }
}

/** Call it inside a batch of the editor. */
export function acceptResult({ save, requestType }: Part, result: unknown, stamp: Stamp): void {
  const { holder, state } = save.capture;
  const operation = new Answered(holder.type, requestType, { id: state.id });
  if (isHash(result) && (result as Hash).data) operation.payload = result;
  acceptAnswer(save, operation, stamp);
}
