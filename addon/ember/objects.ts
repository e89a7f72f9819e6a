// Ember's object model, on classes that do not extend EmberObject.
import { descriptorForProperty } from '@ember/-internals/metal';
import { destroy, isDestroyed, registerDestructor } from '@ember/destroyable';
import EmberObject, { computed, get, notifyPropertyChange, set } from '@ember/object';
import CoreObject from '@ember/object/core';
import { addObserver, removeObserver } from '@ember/object/observers';
import { maybeStateOf } from '../core/cache/record-state.ts';
import { BaseObject } from '../core/object/base-object.ts';
import { Model } from '../core/records/model.ts';
import { HAS_ID } from '../core/schema/public-types.ts';
import type { Accessor, ObjectModel } from '../core/support/host.ts';
import { isPlain } from '../core/support/values.ts';
import { recognize } from './recognize.ts';

declare module '../core/object/base-object.ts' {
  interface BaseObject {
    notifyPropertyChange(key: string): this;
    addObserver(path: string, target: unknown, method?: unknown): this;
    removeObserver(path: string, target: unknown, method?: unknown): this;
  }
}

export const emberObjects: ObjectModel = {
  get,
  set,
  destroy,
  onDestroy: registerDestructor,
  isDestroyed,
  isMixin: (value) => !isPlain(value) && 'mixins' in value,

  // Unless a setter is a computed property's, Ember's `set` first reads the value, which would fetch a relationship, and
  // afterwards runs the observers a second time. So each field borrows the setter of one.
  accessor(name, own, prototype) {
    const holder = prototype ?? {};
    const decorate = computed(function (this: object) {
      return own.get.call(this);
    }) as unknown as (...args: unknown[]) => Accessor;
    const borrowed = decorate(holder, name, { configurable: true });
    descriptorForProperty(holder, name)!.set = (object: object, _: string, value: unknown) =>
      own.set.call(object, value);
    if (!prototype) return { get: own.get, set: borrowed.set };

    // A dependent key waits at a computed property until someone has read it, so it must learn of each read.
    function get(this: object) {
      if (maybeStateOf(this)) borrowed.get.call(this);
      return own.get.call(this);
    }
    return { get, set: borrowed.set };
  },

  // `reopen` applies mixins to whatever its `this` is, and raises no deprecation.
  mix: (target, properties) => void EmberObject.prototype.reopen.call(target as EmberObject, properties as never),

  // `create` runs `init`, starts observers and sends the init event, for whatever its `this` constructs.
  initialize(object) {
    function Existing() {
      return object;
    }
    EmberObject.create.call(Existing as never);
  },
};

// So that Ember's `typeOf` says 'instance'. Addons tell a record from a hash of attributes by that.
recognize(CoreObject, (value) => value instanceof BaseObject || !!(value as { [HAS_ID]?: boolean })[HAS_ID]);

for (const [name, call] of Object.entries({ notifyPropertyChange, addObserver, removeObserver })) {
  BaseObject.prototype[name as 'addObserver'] = Model.prototype[name as 'addObserver'] = function <T>(
    this: T,
    ...args: unknown[]
  ) {
    (call as (...args: unknown[]) => void)(this, ...args);
    return this;
  };
}
