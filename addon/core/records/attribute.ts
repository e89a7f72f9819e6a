import { host } from '../host.ts';
import { clone, entryOf, same } from '../support/values.ts';
import { batch, touch } from './changes.ts';
import { deepView } from './deep-view.ts';
import type { AttributeMeta } from './fields.ts';
import { recordFor } from './materialize.ts';
import type { RecordState } from './record-state.ts';
import type { RecordType } from './record-type.ts';
import { shown, Unreadable } from './unreadable.ts';

/** One attribute of one type: how it is read, edited and compared. */
export class Attribute {
  readonly name: string;
  readonly slot: number;
  readonly deep: boolean;

  constructor(
    type: RecordType,
    readonly meta: AttributeMeta,
  ) {
    this.name = meta.name;
    this.slot = type.bySlot.push(this) - 1;
    this.deep = !!meta.options.deep;
  }

  get(state: RecordState): unknown {
    state.signal = host.track?.(state.signal);
    return this.deep ? deepView(state, this) : this.peek(state);
  }

  /** The value as the app sees it, untracked. */
  peek(state: RecordState): unknown {
    const value = state.read(this);
    if (value !== undefined) return typeof value === 'object' ? shown(value) : value;
    return this.meta.options.defaultValue === undefined ? value : this.#defaultFor(state);
  }

  #defaultFor(state: RecordState): unknown {
    const { options } = this.meta;
    const { defaultValue } = options;
    if (typeof defaultValue !== 'function') return defaultValue;
    if (!state.isLoaded) return state.extras?.defaults?.get(this);
    return entryOf((state.more.defaults ??= new Map()), this, () =>
      (defaultValue as (...args: unknown[]) => unknown)(recordFor(state), options, this.name),
    );
  }

  set(state: RecordState, value: unknown): void {
    // Setting null over an unreadable value looks like no change, but it is the only way to clear it.
    if (same(value, this.peek(state), this.deep) && !(state.read(this) instanceof Unreadable)) return;
    batch(() => {
      state.edit(this, this.own(value));
      state.extras?.errors?.edited(this.name);
      touch(state, this);
    });
  }

  /** A deep value is replaced whole on each edit, so the app must hold no part of it. */
  own(value: unknown): unknown {
    return this.deep ? clone(value, this.name) : value;
  }

  isSaved(state: RecordState, value: unknown): boolean {
    return same(value, state.saved[this.slot], this.deep);
  }
}
