import { Attribute } from '../cache/attribute.ts';
import { recordFor, type RecordState, stateOf } from '../cache/record-state.ts';
import { Attachment } from '../support/attachment.ts';
import { define } from '../support/define.ts';
import { clone, entryOf, type Hash, isPlain, same } from '../support/values.ts';
import type { Model } from './model.ts';

/** Makes `copy` equal `value`, keeping the objects in it, so that parts which the app holds stay live. */
function patch(copy: unknown, value: unknown): unknown {
  if (!isPlain(copy) || !isPlain(value) || Array.isArray(copy) !== Array.isArray(value)) return clone(value);
  for (const key of Object.keys(copy)) if (!Object.hasOwn(value, key)) delete copy[key];
  // One object may stand in two places, and can follow only one of them.
  const used = new Set<unknown>();
  for (const [key, item] of Object.entries(value)) {
    const part = Object.hasOwn(copy, key) && !used.has(copy[key]) && copy[key];
    used.add(part);
    define(copy, key, patch(part, item));
  }
  if (Array.isArray(copy)) copy.length = value.length as number;
  return copy;
}

/** Gives a function that returns the attribute's value, as a copy that turns every change inside it into an edit. */
function createView(record: Model, attribute: Attribute): () => unknown {
  const proxies = new WeakMap<object, unknown>();
  const parts = new WeakMap<object, unknown>();
  let source: unknown;
  let copy: unknown;

  const sync = () => {
    stateOf(record).track(attribute);
    const value = attribute.peek(stateOf(record));
    if (value !== source) copy = patch(copy, value);
    source = value;
  };
  const change = (apply: () => unknown) => {
    sync();
    apply();
    attribute.set(stateOf(record), copy);
    source = attribute.peek(stateOf(record));
    return true;
  };
  const traps: ProxyHandler<Hash> = {
    get(part, key: string) {
      // Keeps Vue from wrapping it in a proxy.
      if (key === '__v_skip') return true;
      sync();
      return Object.hasOwn(part, key) ? wrap(part[key]) : part[key];
    },
    has(part, key) {
      sync();
      return key in part;
    },
    ownKeys(part) {
      sync();
      return Reflect.ownKeys(part);
    },
    deleteProperty: (part, key: string) => change(() => delete part[key]),
    set: (part, key: string, value: object) =>
      change(() => {
        const item = parts.get(value) ?? clone(value, attribute.name);
        if (key === '__proto__') define(part, key, item);
        else part[key] = item;
      }),
  };
  const wrap = (part: unknown): unknown =>
    isPlain(part)
      ? entryOf(proxies, part, () => {
          const proxy = new Proxy(part, traps);
          parts.set(proxy, part);
          return proxy;
        })
      : part;

  return () => {
    sync();
    return wrap(copy);
  };
}

const views = new Attachment<RecordState, Map<Attribute, () => unknown>>(() => new Map());

/** `@attr({ deep: true })`. Its value is replaced whole on each edit, so the app holds no part of it, only a view. */
export class DeepAttribute extends Attribute {
  override readonly isVerbatim = false;

  override get(state: RecordState): unknown {
    return entryOf(views.of(state), this, () => createView(recordFor(state), this))();
  }

  override own(value: unknown): unknown {
    return clone(value, this.name);
  }

  override equals(a: unknown, b: unknown): boolean {
    return same(a, b, true);
  }

  override check(value: unknown): void {
    this.own(value);
  }
}
