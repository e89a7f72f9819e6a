import type { Hash } from '../support/values.ts';
import type { Adapter } from './adapter.ts';
import { camelCasePath } from './camel-case-path.ts';
import { URLAdapter } from './url-adapter.ts';

const methodsOf = (prototype: object): Hash =>
  Object.fromEntries(
    Object.getOwnPropertyNames(prototype)
      .filter((name) => name !== 'constructor')
      .map((name) => [name, (prototype as Hash)[name]]),
  );

/** `buildURL` and its hooks, for `Adapter.extend(BuildURLMixin)`. */
export const BuildURLMixin = { ...methodsOf(URLAdapter.prototype), pathForType: camelCasePath } as Omit<
  URLAdapter,
  keyof Adapter
>;
