import type { Request } from '../adapters/request.ts';
import type { AttributeChange } from '../cache/change.ts';
import { recordChanged } from '../cache/changes.ts';
import { DELETION, isInDoubt } from '../cache/doubts.ts';
import { expectSave } from '../cache/pending-saves.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Stamp } from '../cache/timeline.ts';
import { recordErrors } from '../requests/record-errors.ts';
import { type CaptureGroup, RequestCapture } from '../requests/request-capture.ts';
import type { SaveOptions } from '../schema/options.ts';
import { sidesAlteredBy } from './crossings.ts';
import { showFailure } from './failure.ts';
import { queueOf, type Save } from './queue.ts';
import { Turn } from './turn.ts';
import { WaitingSave } from './waiting-save.ts';

export type SaveRequestType = 'createRecord' | 'updateRecord' | 'deleteRecord';

export interface PendingSaveOptions extends Partial<Pick<CaptureGroup, 'editor' | 'toBeDeleted'>> {
  /** Whether it is not sent at once, even if no write is ahead of it. */
  isDelayed?: boolean;
}

/** The record, and those whose relationships its change alters, each with its holder. */
function alteredBy(capture: RequestCapture): RecordState[] {
  const others = capture.state.type.relationships.flatMap((field) => sidesAlteredBy(capture, field));
  return [[capture.state], ...others].flatMap(([state]) => [state!, capture.editor.holderOf(state!)]);
}

/** One save, from the call of `save()` to its end. */
export class PendingSave {
  /** The record as it was at that call. */
  readonly capture: RequestCapture;
  /** That, and the records that it embeds or nests: to carry a record is to save it. */
  readonly captures: RequestCapture[];
  readonly turn: Turn;
  /** Whether it has had to wait for another request. */
  hasWaited = false;
  hasEnded = false;
  /** What its request is to have for `leaving`. */
  declare leaving?: Request['leaving'];

  readonly #saves: [WaitingSave, held: RequestCapture[], Set<Save>][] = [];
  readonly #releaseEdits: () => void;

  constructor(
    holder: RecordState,
    readonly options: SaveOptions = {},
    { editor = holder.type.cache.editor, toBeDeleted, isDelayed }: PendingSaveOptions = {},
  ) {
    const { age } = holder.type.cache.timeline.stamp();
    this.capture = new RequestCapture(holder, options, { editor, captures: new Map(), age, toBeDeleted });
    this.capture.collectSides();
    const family = this.capture.carrying?.withChildren(this.capture) ?? [this.capture];
    // A delete waits for the writes of the records that go with it, but sends nothing of them.
    this.captures = this.capture.isDeleted ? [this.capture] : family;
    const kept = editor.isSilent ? [] : this.captures;
    this.#releaseEdits = expectSave(kept.flatMap(alteredBy));
    this.turn = new Turn(
      this.capture.state.type.cache,
      family.map(({ state }) => state),
    );

    holder.type.cache.batch(() => {
      for (const capture of this.captures) {
        const save = new WaitingSave(capture);
        const held = editor.isSilent ? [] : queueOf(capture.holder).held;
        held.push(capture);
        this.#saves.push([save, held, queueOf(capture.state).saves.add(save)]);
        if (editor.isSilent) continue;
        recordErrors.peek(capture.holder)?.clear();
        recordChanged(capture.holder);
      }
      if (isDelayed || this.turn.waiting) this.postpone();
    });
  }

  /** What to ask the adapter for, or `undefined` if the server has nothing to do. Known once its turn has come. */
  get requestType(): SaveRequestType | undefined {
    const { isGone, isDeleted, isOnServer } = this.capture;
    if (isGone || (isDeleted && !isOnServer)) return undefined;
    if (isDeleted) return 'deleteRecord';
    return isOnServer ? 'updateRecord' : 'createRecord';
  }

  /** Whether a delete that meets a 404 is done. An earlier one may have had no answer. */
  get mayBeDeleted(): boolean {
    return isInDoubt(this.capture.state, DELETION);
  }

  /** What the app has changed in place must outlast the payloads that come while this waits. */
  postpone(): void {
    this.hasWaited = true;
    for (const { holder, own } of this.captures) {
      for (const field of holder.type.attributes) {
        const change = own.fields.get(field.name) as AttributeChange | undefined;
        if (change?.isInPlace && change.to === holder.read(field)) holder.edit(field, change.to);
      }
    }
  }

  /** Takes in what has been learnt since it was asked for. */
  refresh(): void {
    for (const [save] of this.#saves) save.refresh();
    this.capture.carrying?.refreshJoined(this);
    this.capture.isUpdate = this.requestType === 'updateRecord';
  }

  /** Throws if it must not be sent. */
  check(): void {
    if (this.hasWaited) this.turn.checkNotCleared();
    for (const { editor, holder } of this.captures) editor.check?.(holder);
  }

  /** From now on, it is what its request says. */
  freeze(): void {
    this.capture.group.serial = this.turn.cache.serial;
    for (const [save] of this.#saves) save.isSent = true;
  }

  /** The server has taken it, and it is committed. Call it inside a batch. */
  accepted(_stamp: Stamp): void {
    for (const [{ capture }, , saves] of this.#saves)
      if (capture === this.capture || capture.isSerialized) for (const later of saves) later.trust(capture);
  }

  /** Lets the next save go. */
  release(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.capture.holder.type.cache.batch(() => {
      this.turn.end();
      for (const [save, held, saves] of this.#saves) {
        held.splice(held.indexOf(save.capture), 1);
        saves.delete(save);
        recordChanged(save.capture.holder);
      }
      this.turn.cache.batch(this.#releaseEdits);
    });
  }

  /** Lets the next save go, and shows how this one went. */
  end(error?: unknown): void {
    if (this.hasEnded) return;
    const { capture } = this;
    capture.holder.type.cache.batch(() => {
      this.release();
      if (error) return showFailure(capture, error);
      for (const { holder } of this.captures) recordErrors.peek(holder.current)?.reset();
    });
  }
}
