import { maybeStateOf, recordFor, stateOf } from '../core/cache/record-state.ts';
import { plainObjects } from '../core/object/plain-objects.ts';
import { Model } from '../core/records/model.ts';
import { recordErrors } from '../core/requests/record-errors.ts';
import { define } from '../core/support/define.ts';
import { host } from '../core/support/host.ts';
import { Problem } from '../core/support/problem.ts';
import { copyOf } from './create-fragment.ts';
import { FragmentState } from './fragment-state.ts';
import { sendingOf } from './fragment-view.ts';

/** `undefined` for one that `store.createRecord` made, which is a record like any other. */
export function fragmentStateOf(value: unknown): FragmentState | undefined {
  const state = maybeStateOf(value);
  return state instanceof FragmentState ? state : undefined;
}

const throughOwner = (fragment: Fragment, verb: string): Problem =>
  new Problem(`Cannot ${verb} a '${stateOf(fragment).type.name}' fragment by itself. Go through its owner`);

/** A model with no id, whose data is a part of its owner's. */
export class Fragment extends Model {
  static readonly isFragment = true;
  /** Only a type: a plain object may be given in a fragment's place. */
  declare readonly plainForm?: Record<string, unknown>;

  /** For Ember's `compare`. Two fragments are equal only if they are one. */
  static compare(a: unknown, b: unknown): number {
    return a === b ? 0 : 1;
  }

  /** A module may extend this before anything has imported `ember-larder/core`, or Ember's side of Larder. */
  static override reopen<Base extends abstract new (...args: never[]) => object>(
    this: Base,
    ...mixins: object[]
  ): Base {
    const { objects } = host;
    host.objects ??= plainObjects;
    try {
      return Model.reopen.call(this, ...mixins) as Base;
    } finally {
      host.objects = objects;
    }
  }

  compare(a: unknown, b: unknown): number {
    return Fragment.compare(a, b);
  }

  /** A new fragment with the same values, at any depth, and no owner. */
  copy(): this {
    return copyOf(stateOf(this)) as this;
  }

  override rollbackAttributes(): void {
    const state = fragmentStateOf(this);
    if (!state) return super.rollbackAttributes();
    state.type.cache.batch(() => {
      recordErrors.peek(state)?.clear();
      state.replace(state.node.withEdits(sendingOf(state)?.edits));
    });
  }

  override rollback(): void {
    if (fragmentStateOf(this)) this.rollbackAttributes();
    else super.rollback();
  }

  override save(...args: Parameters<Model['save']>): Promise<this> {
    return fragmentStateOf(this) ? Promise.reject(throughOwner(this, 'save')) : super.save(...args);
  }

  override reload(...args: Parameters<Model['reload']>): Promise<this> {
    return fragmentStateOf(this) ? Promise.reject(throughOwner(this, 'reload')) : super.reload(...args);
  }

  override deleteRecord(): void {
    if (fragmentStateOf(this)) throw throughOwner(this, 'delete');
    super.deleteRecord();
  }

  override unloadRecord(): void {
    this.destroy();
  }

  /** One that has an owner lasts as long as that does. */
  override destroy(): void {
    const state = fragmentStateOf(this);
    if (!state) super.destroy();
    else if (!state.isPlaced) state.type.cache.batch(() => state.end());
  }

  toStringExtension(): string {
    const owner = fragmentStateOf(this)?.place?.state;
    return owner ? `owner(${owner.id})` : '';
  }

  override toString(): string {
    return `<fragment::${stateOf(this).type.name}:${this.toStringExtension()}>`;
  }
}

Object.defineProperty(Fragment.prototype, 'isSaving', {
  configurable: true,
  get(this: Fragment) {
    const state = fragmentStateOf(this);
    if (!state) return Reflect.get(Model.prototype, 'isSaving', this);
    return state.isPlaced && recordFor(state.place!.state).isSaving;
  },
  set(this: Fragment, value: unknown) {
    define(this, 'isSaving', value);
  },
});
