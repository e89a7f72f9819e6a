import { expectSave } from '../cache/pending-saves.ts';
import type { RecordState } from '../cache/record-state.ts';
import { relatedTo } from '../cache/sides.ts';
import type { SaveOptions } from '../schema/options.ts';
import { serializerOf } from '../requests/context.ts';
import { nesting } from './nesting.ts';
import { completeLists } from './partial-lists.ts';
import { isInvalidError, recordErrors } from '../requests/record-errors.ts';
import { RequestCapture } from '../requests/request-capture.ts';
import { takeTurn, type Turn } from './save-queue.ts';

/** Captures the relationships now, and adds each record that will be embedded. Returns all that the save may change. */
function captureRelated(captures: Set<RequestCapture>): Set<RecordState> {
  const affected = new Set<RecordState>();
  for (const capture of captures) {
    const { state } = capture;
    const serializer = serializerOf(state.type);
    affected.add(state);
    for (const field of state.type.relationships) {
      const captured = capture.field(field);
      for (const other of captured.edited(state)) if (!field.inverseOn(other.type).many) affected.add(other);
      for (const child of nesting.capture?.(capture, field) ?? []) captures.add(child);
      if (!serializer.hasSerializeRecordsOption?.(field.name)) continue;
      for (const other of captured.related ?? relatedTo(state, field, true)) {
        if (other.isLoaded && !other.isDeleted) captures.add(capture.relative(other));
      }
    }
  }
  return affected;
}

/** One save, from the call of `save()` to its end. */
export class PendingSave {
  /** The record as it was at that call. */
  readonly capture: RequestCapture;
  /** That, and the records that it embeds: to embed a record is to save it. */
  readonly captures: RequestCapture[];
  readonly #turn: Turn;
  readonly #releaseEdits: () => void;
  #mustWait = false;
  #hasEnded = false;

  /** One that `isDelayed` is not sent at once, even if no save is ahead of it. */
  constructor(state: RecordState, options?: SaveOptions, isDelayed = false) {
    this.capture = new RequestCapture(state, options, { captures: new Map(), isSave: true });
    const reached = new Set([this.capture]);
    const affected = captureRelated(reached);
    const captures = [...reached];
    this.captures = captures;
    this.#releaseEdits = expectSave(affected);
    this.#turn = state.type.cache.batch(() => {
      recordErrors.peek(state)?.clear();
      const turn = takeTurn(
        captures.map((capture) => capture.state),
        captures,
      );
      if (isDelayed || turn.earlier.length) this.#postpone();
      return turn;
    });
  }

  /** What to ask the adapter for, or `undefined` if the server has nothing to do. Known once its turn has come. */
  get requestType(): 'createRecord' | 'updateRecord' | 'deleteRecord' | undefined {
    const { state, isDeleted } = this.capture;
    // No payload has ever been current for a record that the server lacks.
    const isOnServer = !!state.stamp;
    if (state.isDeletionSaved || (isDeleted && !isOnServer)) return undefined;
    if (isDeleted) return 'deleteRecord';
    return isOnServer ? 'updateRecord' : 'createRecord';
  }

  /** Waits for the earlier saves of its records, and takes in what has been learnt meanwhile. */
  async waitForTurn(): Promise<void> {
    const { earlier } = this.#turn;
    await (earlier.length > 1 ? Promise.all(earlier) : earlier[0]);
    this.refresh();
  }

  refresh(): void {
    const { capture } = this;
    capture.state = capture.state.current;
    capture.isUpdate = this.requestType === 'updateRecord';
    for (const member of capture.group.captures.values()) {
      const { state } = member;
      if (this.#mustWait && state.isLoaded) for (const field of member.fields()) field.refresh(state);
      member.changes = member.changedAttributes();
    }
  }

  /** Waits for the rest of its lists, and again takes in what has been learnt meanwhile. */
  async waitForLists(loading: Promise<unknown>): Promise<void> {
    if (!this.#mustWait) this.#postpone();
    await loading;
    await this.waitForTurn();
    // Another of its lists may have gone stale.
    await completeLists(this.captures);
  }

  #postpone(): void {
    this.#mustWait = true;
    for (const capture of this.captures) for (const field of capture.fields()) field.postpone?.(capture.state);
  }

  /** Lets the next save go. Call it inside a batch. */
  release(): void {
    this.#hasEnded = true;
    this.#turn.end();
    this.#releaseEdits();
  }

  /** Lets the next save go, and shows how this one went. */
  end(error?: unknown): void {
    if (this.#hasEnded) return;
    const { state } = this.capture;
    state.type.cache.batch(() => {
      this.release();
      const errors = error ? recordErrors.of(state.current) : recordErrors.peek(state.current);
      errors?.setAdapterError(error);
      if (!error) errors?.clear();
      else if (isInvalidError(error)) errors!.addRefusal(error);
      if (error) nesting.refused?.(this.capture);
    });
  }
}
