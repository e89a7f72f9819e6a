// Classes that only Ember Data makes instances of, and that addons name to tell what a value is.
import { recognize } from '../ember/recognize.ts';

/** A class that is only good for `instanceof`. */
export type Kind = abstract new () => object;

const isList = (value: object, method: string): boolean =>
  Array.isArray(value) && typeof Reflect.get(value, method) === 'function';

export const isAsyncHasMany = (value: object): boolean => isList(value, 'createRecord') && 'then' in value;

/** It asks only what the value has, as reading from a stranger may have effects. */
export const isAsyncBelongsTo = (value: object): boolean =>
  !Array.isArray(value) && ['then', 'content', 'isFulfilled', 'isTruthy', 'reload'].every((key) => key in value);

export const isErrors = (value: object): boolean => isList(value, 'errorsFor');

function kind(test: (value: object) => boolean): Kind {
  abstract class Kind {}
  recognize(Kind, test);
  return Kind;
}

export const ManyArray = kind((value) => isList(value, 'createRecord') && !('then' in value));
export const PromiseManyArray = kind(isAsyncHasMany);
export const RecordArray = kind((value) => isList(value, 'update') && !('then' in value));
export const AdapterPopulatedRecordArray = kind((value) => value instanceof RecordArray && 'query' in value);
export const FragmentArray = kind((value) => isList(value, 'addFragment'));
export const Snapshot = kind((value) => ['attr', 'eachAttribute', 'adapterOptions'].every((key) => key in value));
