import type { FieldKind } from '../core/cache/field.ts';
import { maybeStateOf, recordFor } from '../core/cache/record-state.ts';
import { DECLARES, type FieldDecorator } from '../core/object/declaration.ts';
import { fieldDecorators } from '../core/records/field-decorators.ts';
import type { Model } from '../core/records/model.ts';
import { Problem } from '../core/support/problem.ts';
import { dasherize } from '../core/support/strings.ts';
import { isHash } from '../core/support/values.ts';
import { ArrayField } from './array-field.ts';
import { ARRAY, type Form, FRAGMENT, FRAGMENT_ARRAY, type FragmentOptions } from './declaration.ts';
import { FragmentField } from './fragment-field.ts';
import { ownerKeys } from './fragment-state.ts';
import { isFragmentModel } from './fragment-type.ts';
import { type Fragment, fragmentStateOf } from './fragment.ts';
import type { OwnedArray, ValueArray } from './owned-list.ts';
import { transformNameFor } from './transforms.ts';

/** The value of a `fragmentArray`. Wherever it takes a fragment, it takes a plain object too. */
export interface FragmentArray<T extends Fragment = Fragment> extends OwnedArray<T> {
  readonly plainForm?: readonly (T | FragmentProperties<T>)[];
  /** The name of the model that the field declares. */
  readonly type: string;
  addFragment(fragment: T | FragmentProperties<T>): this;
  removeFragment(fragment: T): this;
  /** Makes a fragment, and adds it at the end. */
  createFragment(properties?: FragmentProperties<T>): T;
}

type Given<Value> = Value extends Fragment
  ? Value | FragmentProperties<Value>
  : Value extends OwnedArray<infer Item>
    ? readonly Given<Item>[]
    : Value;

/** What a fragment can be made from. */
export type FragmentProperties<T extends Fragment> = [Exclude<keyof T, keyof Fragment>] extends [never]
  ? Record<string, unknown>
  : { [K in Exclude<keyof T, keyof Fragment>]?: Given<T[K]> };

interface ArrayDecorators extends FieldDecorator<ValueArray> {
  <T = unknown>(transform?: string, options?: FragmentOptions): FieldDecorator<ValueArray<T>>;
  <T = unknown>(options: FragmentOptions): FieldDecorator<ValueArray<T>>;
}

interface OwnerDecorators extends FieldDecorator<Model | null> {
  <T extends Model = Model>(): FieldDecorator<T | null>;
}

const decorators = (label: string, form: Form, Kind: FieldKind): unknown =>
  fieldDecorators<FragmentOptions>(label, (name, given, options) => {
    if (!given && form !== ARRAY) throw new Problem(`The ${label} '${name}' needs the name of its fragment's model`);
    const itemType = given && dasherize(given);
    const type = transformNameFor(form, itemType);
    return {
      meta: { type, form, kind: 'attribute', options: { ...options, itemType }, name, key: name, isAttribute: true },
      Kind,
    };
  });

export const fragment = decorators('fragment', FRAGMENT, FragmentField) as <T extends Fragment = Fragment>(
  modelName: string,
  options?: FragmentOptions,
) => FieldDecorator<T | null>;

export const fragmentArray = decorators('fragmentArray', FRAGMENT_ARRAY, FragmentField) as <
  T extends Fragment = Fragment,
>(
  modelName: string,
  options?: FragmentOptions,
) => FieldDecorator<FragmentArray<T>>;

export const array = decorators('array', ARRAY, ArrayField) as ArrayDecorators;

function ownerAccessor(_target: unknown, context: string | { name: string }): PropertyDescriptor {
  const name = typeof context === 'string' ? context : context.name;
  ownerKeys.add(name);
  return {
    configurable: true,
    get(this: object) {
      const state = maybeStateOf(this);
      if (!state) return undefined;
      if (!isFragmentModel(state.type.model))
        throw new Problem(`${state.type.name}.${name} is a fragmentOwner, which only a Fragment can have`);
      state.trackKey(name);
      const owner = fragmentStateOf(this)?.place?.state;
      return owner ? recordFor(owner.current) : null;
    },
    set(this: object) {
      const state = maybeStateOf(this);
      if (state) throw new Problem(`${state.type.name}.${name} is read-only. Give the fragment to its owner's field`);
    },
  };
}

const ownerDecorator = Object.assign(ownerAccessor, { [DECLARES]: true });

/** The record or the fragment that a fragment is in. */
export const fragmentOwner = Object.assign(
  (target?: unknown, context?: string | { name: string }) =>
    isHash(target) && context ? ownerAccessor(target, context) : ownerDecorator,
  { [DECLARES]: true },
) as unknown as OwnerDecorators;
