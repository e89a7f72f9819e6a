// What the app holds of a field is a view of its value, made on first read and kept in step from then on.
import type { AttributeChange } from '../core/cache/change.ts';
import type { RecordObserver } from '../core/cache/changes.ts';
import type { Field } from '../core/cache/field.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Movable } from '../core/cache/removal.ts';
import { Attachment } from '../core/support/attachment.ts';
import { savesOf } from '../core/writes/queue.ts';

export interface View {
  state: RecordState;
  /** Catches up with the field's value. It is called inside a batch, whenever anything about the state changes. */
  sync(): void;
  /** The state has left the store. */
  end?(): void;
  /** The fragments that have been made of it. */
  readonly children?: { attach(): void; detach(): void }[];
}

/** One state's views, by their fields' slots. */
class Views implements Movable {
  readonly bySlot: (View | undefined)[];

  constructor(state: RecordState) {
    this.bySlot = new Array<View | undefined>(state.type.attributes.length);
  }

  moveTo(state: RecordState): void {
    for (const view of this.bySlot) if (view) view.state = state;
  }
}

const views = new Attachment((state: RecordState) => new Views(state));

export const peekView = <V extends View>(state: RecordState, field: Field): V | undefined =>
  views.peek(state)?.bySlot[field.slot] as V | undefined;

export function addView<V extends View>(field: Field, view: V): V {
  views.of(view.state).bySlot[field.slot] = view;
  return view;
}

export const innerFragments = (state: RecordState): NonNullable<View['children']> =>
  views.peek(state)?.bySlot.flatMap((view) => view?.children ?? []) ?? [];

export function endViews(state: RecordState): void {
  for (const view of views.peek(state)?.bySlot ?? []) view?.end?.();
}

const viewKeeper: RecordObserver = {
  changed(state) {
    for (const view of views.peek(state)?.bySlot ?? []) view?.sync();
  },
  removed: endViews,
};

export function keepViewsOf(type: RecordType): void {
  if (!type.observers.includes(viewKeeper)) type.observers.push(viewKeeper);
}

/** What the latest unfinished save has taken of a record's field. */
export const sendingChange = (state: RecordState, { name }: Field): AttributeChange | undefined =>
  savesOf(state).at(-1)?.own.fields.get(name) as AttributeChange | undefined;
