import { Attribute } from '../core/cache/attribute.ts';
import { isInDoubt } from '../core/cache/doubts.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { AttributeMeta } from '../core/schema/metas.ts';
import { Unreadable } from '../core/schema/unreadable.ts';
import { hints } from '../core/support/hints.ts';
import { Problem } from '../core/support/problem.ts';
import { clone, isObject, kindOf, same, sameOrder } from '../core/support/values.ts';
import { FragmentState } from './fragment-state.ts';
import { sendingOf } from './fragment-view.ts';
import { OWNED_MEMBERS, OwnedList } from './owned-list.ts';
import { addView, keepViewsOf, peekView, sendingChange, type View } from './views.ts';

const NONE: unknown[] = [];
const MEMBERS = new Set(OWNED_MEMBERS);

class ValueList extends OwnedList<unknown> {
  readonly isUnique = false;

  constructor(private readonly view: ArrayView) {
    super(MEMBERS, view);
  }

  protected refresh(): void {
    this.refill(this.view.items);
  }

  override replaceItems(next: unknown[]): void {
    this.view.field.set(this.view.state, next);
  }

  rollbackAttributes(): void {
    const { state, field } = this.view;
    state.type.cache.batch(() => {
      if (!(state instanceof FragmentState)) return field.rollback(state, sendingChange(state, field));
      const sending = sendingOf(state)?.edits;
      const edits = new Map(state.node.edits);
      if (sending?.has(field.name)) edits.set(field.name, sending.get(field.name));
      else edits.delete(field.name);
      state.replace(state.node.withEdits(edits));
    });
  }

  protected copyItems(): unknown[] {
    return clone([...this.current()]);
  }
}

class ArrayView implements View {
  readonly list: ValueList;
  items: unknown[];

  constructor(
    public state: RecordState,
    readonly field: ArrayField,
  ) {
    this.items = this.#read() ?? NONE;
    this.list = new ValueList(this);
  }

  sync(): void {
    const before = this.items;
    // While the field is null, the list keeps its items, so that the app can assign it back.
    this.items = this.#read() ?? before;
    if (before !== this.items && !sameOrder(before, this.items)) this.list.markStale();
    this.list.syncStatus();
  }

  #read(): unknown[] | null | undefined {
    return this.field.peek(this.state) as unknown[] | null | undefined;
  }
}

/** `array`. Its value is replaced whole on each edit, so the app holds only a view of it. */
export class ArrayField extends Attribute {
  override readonly isVerbatim = false;

  constructor(type: RecordType, meta: AttributeMeta) {
    super(type, meta);
    keepViewsOf(type);
  }

  override get(state: RecordState): unknown {
    if (this.peek(state) == null) return null;
    return (peekView<ArrayView>(state, this) ?? addView(this, new ArrayView(state, this))).list.proxy;
  }

  override own(value: unknown): unknown {
    return Array.isArray(value) ? [...(value as unknown[])] : value;
  }

  override equals(a: unknown, b: unknown): boolean {
    return same(a, b, true);
  }

  override prepare(value: unknown): unknown {
    if (value == null) return null;
    if (isObject(value) && Symbol.iterator in value) return [...(value as unknown[])];
    throw new Problem(`${this} takes a list, not ${kindOf(value)}`);
  }

  override check(value: unknown): void {
    if (value != null && !Array.isArray(value) && !(value instanceof Unreadable))
      throw new Problem(`${this} is a list, but got ${kindOf(value)}`, hints.shape);
  }

  override defaultFor(state: RecordState): unknown {
    return this.meta.options.defaultValue === undefined ? NONE : super.defaultFor(state);
  }

  /** To go back to the default that it showed is no change. */
  override isSaved(state: RecordState, value: unknown): boolean {
    const showsDefault = state.saved[this.slot] === undefined && !state.isNew && !state.isSparse;
    return showsDefault
      ? this.equals(value, this.defaultFor(state)) && !isInDoubt(state, this.name)
      : super.isSaved(state, value);
  }
}
