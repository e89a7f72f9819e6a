import type { Attribute } from '../cache/attribute.ts';
import type { RelationshipChange } from '../cache/change.ts';
import { editBases, isOvertaken, serverValueOf, valueAfter } from '../cache/edit-bases.ts';
import type { Field } from '../cache/field.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import { same } from '../support/values.ts';
import type { Save } from './queue.ts';

/**
 * Keeps one record of a save up with the server until that is sent. It takes in nothing that came with someone else's
 * change of a field that it changes, so that a lock still refuses it, whether or not that is a `versionKey`.
 */
export class WaitingSave implements Save {
  isSent = false;
  /** By slot: the server's values, as last seen. */
  readonly #seen: unknown[] = [];
  /** The fields that it changes, and that someone else has changed too. */
  readonly #overtaken = new Set<Field>();
  /** The slots of all that came with such a change. */
  readonly #stale = new Set<number>();

  constructor(readonly capture: RequestCapture) {
    this.trust();
  }

  follow(isAction?: boolean): void {
    const { capture } = this;
    const { holder, state } = capture;
    if (this.isSent || !holder.isLoaded) return;
    const news = this.#takeNews();
    const overtaken = news.filter(([field, before]) => this.#isOvertaken(field, before));
    for (const [field] of overtaken) this.#keepVersion(field, state.type.version && capture.held(state.type.version));
    // The rest of an action's answer is the app's own doing, even if a push has told of it first.
    if (isAction) this.#stale.clear();
    for (const [field] of overtaken.length && !isAction ? news : []) {
      // It must know whether its own value differs from the server's. Only a fragment has parts that are not its own.
      if (!capture.changeOf(field) || (field as Attribute).rebase) this.#stale.add(field.slot);
    }
    capture.rebase((field) => !isList(field) && !this.#stale.has(field.slot));
  }

  trust(earlier?: RequestCapture): void {
    if (this.isSent) return;
    for (const field of this.capture.state.type.fields.values()) {
      if (!earlier?.changeOf(field)) continue;
      this.#overtaken.delete(field);
      this.#stale.delete(field.slot);
    }
    if (!earlier || !this.#overtaken.size) this.#stale.clear();
    if (!this.#overtaken.size && !this.capture.editor.isSilent) this.capture.own.version = undefined;
    this.#takeNews();
    for (const side of [this.capture.holder, this.capture.state]) {
      for (const [field, { value, version }] of editBases.peek(side) ?? [])
        if (this.#isOvertaken(field, value)) this.#keepVersion(field, version);
    }
  }

  /** Two users' changes of a list are merged, whatever else has happened. */
  refresh(): void {
    if (this.isSent) return;
    const { capture } = this;
    const { state, holder, own } = capture;
    capture.state = state.current;
    capture.holder = holder.current;
    // A member that seemed to have left this record may only have chosen the one that it has become.
    for (const field of state.mergedInto ? holder.type.relationships : []) {
      const change = own.fields.get(field.name) as RelationshipChange | undefined;
      if (change) change.removed = change.removed.filter((other) => field.inverseOn(other.type).many);
    }
    this.follow();
    capture.rebase(isList);
  }

  /** The fields that the server has changed since the last call, each with what it was. */
  #takeNews(): [Field, unknown][] {
    const { holder, state } = this.capture;
    const news: [Field, unknown][] = [];
    for (const field of state.type.fields.values()) {
      const before = this.#seen[field.slot];
      const now = (this.#seen[field.slot] = serverValueOf(holder, field));
      if (!same(before, now, true)) news.push([field, before]);
    }
    return news;
  }

  /** Whether it changes a field that someone else has changed from `before`. */
  #isOvertaken(field: Field, before: unknown): boolean | undefined {
    const change = this.capture.changeOf(field);
    return change && isOvertaken(this.capture.holder, field, before, valueAfter(change));
  }

  #keepVersion(field: Field, version: unknown): void {
    const { own, editor } = this.capture;
    this.#overtaken.add(field);
    if (!editor.isSilent) own.version ??= version;
  }
}

const isList = ({ meta }: Field): boolean => meta.kind === 'hasMany';
