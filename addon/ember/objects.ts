// Ember's object model, on classes that do not extend EmberObject.
import { descriptorForProperty } from '@ember/-internals/metal';
import { destroy } from '@ember/destroyable';
import EmberObject, { computed, get, notifyPropertyChange, set } from '@ember/object';
import { addObserver, removeObserver } from '@ember/object/observers';
import type { ObjectModel } from '../core/host.ts';
import { BaseObject } from '../core/object/base-object.ts';
import { Model } from '../core/records/model.ts';
import { isPlain, noop } from '../core/support/values.ts';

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
  isMixin: (value) => !isPlain(value) && 'mixins' in value,

  // Unless a setter is a computed property's, Ember's `set` first reads the value, which would fetch a relationship, and
  // afterwards runs the observers a second time. So each field borrows the setter of one that is otherwise unused.
  setter(name, write) {
    const holder = {};
    const decorate = computed(noop) as unknown as (...args: unknown[]) => PropertyDescriptor;
    const borrowed = decorate(holder, name, { configurable: true });
    descriptorForProperty(holder, name)!.set = (object: object, _: string, value: unknown) => write.call(object, value);
    return borrowed.set!;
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

for (const [name, call] of Object.entries({ notifyPropertyChange, addObserver, removeObserver })) {
  BaseObject.prototype[name as 'addObserver'] = Model.prototype[name as 'addObserver'] = function <T>(
    this: T,
    ...args: unknown[]
  ) {
    (call as (...args: unknown[]) => void)(this, ...args);
    return this;
  };
}
