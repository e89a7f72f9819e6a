// What the meta of a `fragment`, a `fragmentArray` or an `array` says.
import type { AttributeOptions, FieldMeta } from '../core/schema/metas.ts';
import type { Hash } from '../core/support/values.ts';

export const FRAGMENT = '-mf-fragment';
export const FRAGMENT_ARRAY = '-mf-fragment-array';
export const ARRAY = '-mf-array';

export type Form = typeof FRAGMENT | typeof FRAGMENT_ARRAY | typeof ARRAY;

/** `undefined` for any other field. */
export const formOf = (meta: FieldMeta): Form | undefined => (meta as { form?: Form }).form;

export interface FragmentOptions {
  /** Plain data, which each record gets a copy of, or a function that returns the value. */
  defaultValue?: unknown;
  polymorphic?: boolean;
  /** The key that names a polymorphic fragment's model, or a function that names it. `'type'` unless given. */
  typeKey?: string | TypeFinder;
  [custom: string]: unknown;
}

// A method's parameters are compared both ways, so an app may give them its own types.
type TypeFinder = { find(data: Hash, owner: Hash): string }['find'];

export interface DeclaredOptions extends FragmentOptions, AttributeOptions {
  /** The fragments' model or, for an `array`, its items' transform. */
  itemType?: string;
}

export const holdsFragments = (meta: FieldMeta): boolean =>
  formOf(meta) === FRAGMENT || formOf(meta) === FRAGMENT_ARRAY;
