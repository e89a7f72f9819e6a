import ArrayProxy from '@ember/array/proxy';
import { get } from '@ember/object';
import PromiseProxyMixin from '@ember/object/promise-proxy-mixin';
import ObjectProxy from '@ember/object/proxy';
import { loaderBehind } from '../core/relationships/async.ts';
import { RelationshipField } from '../core/relationships/relationship-field.ts';
import { define } from '../core/support/define.ts';

// Apps and addons make these around promises of their own, and may extend them, so they are Ember's own proxies.
export const PromiseArray = ArrayProxy.extend(PromiseProxyMixin) as typeof ArrayProxy;
export const PromiseObject = ObjectProxy.extend(PromiseProxyMixin) as typeof ObjectProxy;

Object.defineProperty(PromiseArray.prototype, 'meta', {
  configurable: true,
  get(this: object): unknown {
    return get(this, 'content.meta');
  },
  set(this: object, value: unknown) {
    define(this, 'meta', value);
  },
});

function contentOf(value: unknown): unknown {
  const isProxy = value instanceof PromiseObject || value instanceof PromiseArray;
  return isProxy && get(value, 'isFulfilled') ? get(value, 'content') : value;
}

// A relationship takes a proxy that has resolved for what it stands for.
const { prepare } = RelationshipField.prototype;
RelationshipField.prototype.prepare = function (given) {
  const isList = Array.isArray(given) && !loaderBehind(given);
  return prepare.call(this, isList ? given.map(contentOf) : contentOf(given));
};
