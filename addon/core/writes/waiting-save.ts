import { type FieldChange, isRelationshipChange } from '../cache/change.ts';
import { isOvertaken, overtakenVersionOf, serverValueOf } from '../cache/edit-bases.ts';
import type { Field } from '../cache/field.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import type { Save } from './queue.ts';

/** What the change would make the server's value of an attribute or a `belongsTo`. */
function valueOf(change: FieldChange): unknown {
  return isRelationshipChange(change) ? (change.added[0]?.current.toString() ?? null) : change.to;
}

/**
 * Keeps one record of a save up with the server until that is sent. It stops at a payload in which someone else has changed
 * a field that it changes, so that a lock still refuses it.
 */
export class WaitingSave implements Save {
  isSent = false;
  /** The server's values of the changed fields, as last taken in. */
  readonly #bases = new Map<Field, unknown>();
  #isOvertaken = false;
  #isTrusting = false;

  constructor(readonly capture: RequestCapture) {
    this.#begin();
  }

  trust(isAction?: boolean): void {
    // An action does not settle what someone else had changed before it.
    this.#isTrusting ||= !isAction || (!this.#isOvertaken && this.capture.own.version === undefined);
  }

  follow(): void {
    const { capture } = this;
    if (this.isSent || !capture.holder.isLoaded) return;
    if (this.#isTrusting) this.#begin();
    for (const [field, before] of this.#bases) {
      const change = capture.changeOf(field);
      this.#isOvertaken ||= !!change && isOvertaken(capture.holder, field, before, valueOf(change));
    }
    if (!this.#isOvertaken) capture.rebase((field) => !isList(field));
  }

  /** Its turn has come. Two users' changes of a list are merged, whatever else has happened. */
  refresh(): void {
    const { capture } = this;
    capture.state = capture.state.current;
    capture.holder = capture.holder.current;
    this.follow();
    capture.rebase(isList);
  }

  #begin(): void {
    const { holder, state, own } = this.capture;
    this.#isTrusting = this.#isOvertaken = false;
    if (!this.capture.editor.isSilent) own.version = overtakenVersionOf(holder) ?? overtakenVersionOf(state);
    for (const field of state.type.fields.values())
      if (!isList(field) && this.capture.changeOf(field)) this.#bases.set(field, serverValueOf(holder, field));
  }
}

const isList = ({ meta }: Field): boolean => meta.kind === 'hasMany';
