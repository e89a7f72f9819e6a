import { define } from '../support/define.ts';
import type { ObjectModel } from '../support/host.ts';
import { Problem } from '../support/problem.ts';
import type { Hash } from '../support/values.ts';

type Method = (this: Hash, ...args: unknown[]) => unknown;

function withSuper(method: Method, inherited: unknown): Method {
  return function (...args) {
    const outer = this._super;
    this._super = typeof inherited === 'function' ? inherited : () => {};
    try {
      return method.apply(this, args);
    } finally {
      this._super = outer;
    }
  };
}

const read = (object: unknown, keys: string[]): unknown =>
  keys.reduce((value, key) => (value as Hash | undefined)?.[key], object);

/** Paths and `.extend({})` where there is no framework to supply them. */
export const plainObjects: ObjectModel = {
  get: (object, path) => read(object, path.split('.')),

  set(object, path, value) {
    const keys = path.split('.');
    if (keys.includes('__proto__') || keys.includes('constructor')) throw new Problem(`Cannot set '${path}'`);
    const last = keys.pop()!;
    const holder = read(object, keys) as Hash | undefined;
    if (!holder) throw new Problem(`Cannot set '${path}': '${keys.join('.')}' is empty`);
    return (holder[last] = value);
  },

  mix(target, properties) {
    const { mergedProperties } = target as { mergedProperties?: string[] };
    for (const [key, value] of Object.entries(properties) as [string, unknown][]) {
      const inherited = () => (target as Hash)[key];
      if (mergedProperties?.includes(key)) define(target, key, { ...(inherited() as Hash), ...(value as Hash) });
      else if (typeof value === 'function' && /\b_super\b/.test(String(value))) {
        define(target, key, withSuper(value as Method, inherited()));
      } else if (value !== undefined) define(target, key, value);
    }
  },
};
