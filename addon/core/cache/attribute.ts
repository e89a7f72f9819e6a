import type { Resource } from '../schema/documents.ts';
import type { AttributeMeta } from '../schema/metas.ts';
import type { SnapshotDetails } from '../schema/snapshot.ts';
import { comparable, shown, Unreadable } from '../schema/unreadable.ts';
import { Attachment } from '../support/attachment.ts';
import { entryOf, isObject, same } from '../support/values.ts';
import type { AttributeChange, Change } from './change.ts';
import { fieldChanged, recordChanged } from './changes.ts';
import { isInDoubt } from './doubts.ts';
import type { Editor } from './editor.ts';
import { type Commit, Field } from './field.ts';
import {
  copyOrShare,
  isChangedInPlace,
  originalOf,
  rememberOriginal,
  replaceOriginal,
  savedUnshown,
} from './in-place.ts';
import { recordFor, type RecordState } from './record-state.ts';
import type { Stamp } from './timeline.ts';

/** The generated defaults that a record has shown. */
const generatedDefaults = new Attachment<RecordState, Map<Attribute, unknown>>(() => new Map());

/** The attributes that the app has set to the default that they showed. That is no change, but a save must send it. */
export const confirmedDefaults = new Attachment<RecordState, Set<Attribute>>(() => new Set());

/** Turns a field's saved value into its stored form, or back. It gives `undefined` for one that is left unknown. */
export type FieldCodec = (field: Field, value: unknown) => unknown;

/** A field that holds one value, which is replaced whole. */
export class Attribute extends Field<AttributeMeta> {
  /** Whether values are kept just as they are given, so that a first load need not call `check` and `receive`. */
  readonly isVerbatim: boolean = true;

  get(state: RecordState): unknown {
    const value = state.edits ? state.read(this) : state.saved[this.slot];
    if (typeof value !== 'object') return value === undefined ? this.defaultFor(state) : value;
    if (value instanceof Unreadable) return value.fallback;
    rememberOriginal(value);
    return value;
  }

  /** The value that is shown, as plain data. */
  peek(state: RecordState): unknown {
    const value = state.read(this);
    return value === undefined ? this.defaultFor(state) : shown(value);
  }

  /** What a state keeps of a value that someone else may hold on to. */
  own(value: unknown): unknown {
    return value;
  }

  /** A value that a state holds, as the app is told of it outside the record, as by `changedAttributes()`. */
  report(value: unknown): unknown {
    return this.own(shown(value));
  }

  /** For a kind whose values hold edits inside them: a value as it would be once saved. */
  asSaved?(value: unknown): unknown;

  /** For the same kinds: a cache that follows another has replaced the saved value, without `receive`. */
  savedChanged?(state: RecordState, before: unknown): void;

  /** For a kind whose values have fields of their own: a saved value as plain data, and that as `receive` takes it. */
  exportValue?(value: unknown, encode: FieldCodec): unknown;
  importValue?(exported: unknown, decode: FieldCodec): unknown;

  /** For the same kinds: what a stored change needs beside its two values, and the change that those stand for now. */
  exportChange?(change: AttributeChange): object;
  importChange?(state: RecordState, change: AttributeChange): AttributeChange;

  /** For the same kinds: whether the server's move from `before` to `now` touches a part that `mine` edits. */
  overlaps?(mine: unknown, before: unknown, now: unknown): boolean;

  /** For the same kinds: a change that waits, with the parts that it does not edit brought up to date. */
  rebase?(state: RecordState, change: AttributeChange, saved?: unknown): AttributeChange;

  /** For the same kinds: does that to a record's waiting change, by its editor's way if that has one. */
  catchUp?(own: Change, editor?: Editor): void;

  /** For the same kinds: what `value` shows, as edits of `base`. */
  editsOver?(value: unknown, base: unknown): unknown;

  /** For the same kinds: the records that a value names. */
  namedBy?(value: unknown): RecordState[];

  /** A value as a snapshot gives it. */
  forSnapshot(value: unknown, _state: RecordState, _details: SnapshotDetails): unknown {
    return this.report(value);
  }

  equals(a: unknown, b: unknown): boolean {
    return same(comparable(a), comparable(b));
  }

  prepare(value: unknown): unknown {
    return this.own(value);
  }

  edit(state: RecordState, value: unknown): void {
    const held = state.read(this);
    // Setting null over an unreadable value looks like no change, but it is the only way to clear it.
    if (this.equals(value, this.peek(state)) && (value || !(held instanceof Unreadable))) {
      if (held !== undefined || value === undefined) return;
      // A sparse read shows a default where the server may well have something else.
      if (!state.isSparse) return void confirmedDefaults.of(state).add(this);
    }
    const saved = state.saved[this.slot];
    // To put a rounded value back is to put back all of it.
    state.edit(this, saved instanceof Unreadable && this.equals(value, comparable(saved)) ? saved : value);
    this.type.cache.owner.edited(state, this);
    fieldChanged(state, this);
  }

  override initialize(state: RecordState, value: unknown): void {
    state.edit(this, value);
  }

  check(_value: unknown, _resource?: Resource): void {}

  receive(state: RecordState, value: unknown, stamp: Stamp): void {
    const before = state.saved[this.slot];
    const isRepeated = this.repeats(before, value);
    if (!this.type.cache.timeline.claim(state, this, stamp, isRepeated) || isRepeated) return;
    state.saved[this.slot] = this.own(value);
    const showsTheSame = state.edits?.has(this) || (before === undefined && value === this.meta.options.defaultValue);
    if (showsTheSame) recordChanged(state);
    else fieldChanged(state, this);
  }

  isSaved(state: RecordState, value: unknown): boolean {
    return this.equals(value, state.saved[this.slot]) && !isInDoubt(state, this.name);
  }

  isChanged(state: RecordState): boolean {
    return !!state.edits?.has(this) && !this.isSaved(state, state.edits.get(this));
  }

  collect(state: RecordState): AttributeChange | undefined {
    const from = state.saved[this.slot];
    if (state.edits?.has(this)) return this.changeTo(state, state.edits.get(this));
    if (isChangedInPlace(from)) return { ...this.changeTo(state, from), isInPlace: true };
    if (from === undefined && confirmedDefaults.peek(state)?.has(this))
      return { ...this.changeTo(state, this.peek(state)), isDefault: true };
  }

  changeTo(state: RecordState, to: unknown): AttributeChange {
    const from = originalOf(state.saved[this.slot]);
    return this.isVerbatim && isObject(to) ? { from, to, content: copyOrShare(to) } : { from, to };
  }

  apply(state: RecordState, { to }: AttributeChange): void {
    this.edit(state, to);
  }

  commit(state: RecordState, { to, content, isInPlace }: AttributeChange, { stamp, laterChanges }: Commit): void {
    this.receive(state, to, stamp);
    if (content) replaceOriginal(to, content);
    if (isInPlace) savedUnshown.add(to as object);

    // A later save that took the same edit need not send it over what the server makes of it.
    for (const { fields } of laterChanges(state)) {
      const next = fields.get(this.name) as AttributeChange | undefined;
      if (!next || !this.equals(next.to, to) || !same(next.content, content, true)) return;
      fields.delete(this.name);
    }
    if (!state.edits?.has(this) || !this.equals(state.edits.get(this), to)) return;
    state.edits.delete(this);
    if (!same(state.saved[this.slot], to, true)) fieldChanged(state, this);
  }

  rollback(state: RecordState, sending: AttributeChange | undefined): void {
    confirmedDefaults.peek(state)?.delete(this);
    // An object may have been changed in place. Anything else must stay what the app has seen, as a key or a time.
    const defaults = generatedDefaults.peek(state);
    if (isObject(defaults?.get(this))) {
      defaults!.delete(this);
      fieldChanged(state, this);
    }
    if (!state.edits?.has(this)) return;
    if (sending) state.edit(this, sending.to);
    else state.edits.delete(this);
    fieldChanged(state, this);
  }

  preserve(state: RecordState, stamp: Stamp): (next: RecordState) => void {
    const value = state.saved[this.slot];
    return (next) => this.receive(next, value, stamp);
  }

  /** An equal object is no news, unless the app has changed the old one in place, which nothing has shown yet. */
  protected repeats(before: unknown, value: unknown): boolean {
    if (before === value) return true;
    if (typeof value !== 'object') return Object.is(before, value);
    if (before instanceof Unreadable) return value instanceof Unreadable && same(before.raw, value.raw, true);
    return same(before, value, true) && !isChangedInPlace(before) && !savedUnshown.has(before as object);
  }

  defaultFor(state: RecordState): unknown {
    const { options } = this.meta;
    const { defaultValue } = options;
    if (typeof defaultValue !== 'function') return defaultValue;
    if (!state.isLoaded) return generatedDefaults.peek(state)?.get(this);
    const generate = defaultValue as (...args: unknown[]) => unknown;
    return entryOf(generatedDefaults.of(state), this, () => generate(recordFor(state), options, this.name));
  }
}
