// It imports nothing of Ember, so the one module serves an Ember app and any other.
import { installStoreMethods } from './store-methods.ts';

installStoreMethods();

export type { FragmentOptions } from './declaration.ts';
export {
  array,
  fragment,
  fragmentArray,
  type FragmentArray,
  fragmentOwner,
  type FragmentProperties,
} from './fields.ts';
export { Fragment } from './fragment.ts';
export type { ValueArray } from './owned-list.ts';
// Brings the types of the store's new methods along.
export type {} from './store-methods.ts';
