// Ember's object model, on classes that do not extend EmberObject.
import { destroy } from '@ember/destroyable';
import EmberObject, { get, notifyPropertyChange, set } from '@ember/object';
import { addObserver, removeObserver } from '@ember/object/observers';
import type { ObjectModel } from '../core/host.ts';
import { BaseObject } from '../core/object/base-object.ts';
import { Model } from '../core/records/model.ts';
import { isPlain } from '../core/support/values.ts';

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
