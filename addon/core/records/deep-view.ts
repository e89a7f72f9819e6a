import { host } from '../host.ts';
import { clone, define, entryOf, type Hash, isPlain } from '../support/values.ts';
import type { Attribute } from './attribute.ts';
import type { RecordState } from './record-state.ts';

/** Makes `draft` equal `value`, keeping the objects in it, so that parts which the app holds stay live. */
function patch(draft: unknown, value: unknown): unknown {
  if (!isPlain(draft) || !isPlain(value) || Array.isArray(draft) !== Array.isArray(value)) return clone(value);
  for (const key of Object.keys(draft)) if (!Object.hasOwn(value, key)) delete draft[key];
  // One object may stand in two places, and can follow only one of them.
  const used = new Set<unknown>();
  for (const [key, item] of Object.entries(value)) {
    const part = Object.hasOwn(draft, key) && !used.has(draft[key]) && draft[key];
    used.add(part);
    define(draft, key, patch(part, item));
  }
  if (Array.isArray(draft)) draft.length = value.length as number;
  return draft;
}

function createView(state: RecordState, attribute: Attribute): () => unknown {
  const proxies = new WeakMap<object, unknown>();
  const parts = new WeakMap<object, unknown>();
  let source: unknown;
  let draft: unknown;

  const sync = () => {
    state.signal = host.track?.(state.signal);
    const value = attribute.peek(state);
    if (value !== source) draft = patch(draft, (source = value));
  };
  const write = (change: () => unknown) => {
    sync();
    change();
    attribute.set(state, draft);
    source = attribute.peek(state);
    return true;
  };
  const traps: ProxyHandler<Hash> = {
    get: (part, key: string) => (sync(), Object.hasOwn(part, key) ? wrap(part[key]) : part[key]),
    has: (part, key) => (sync(), key in part),
    ownKeys: (part) => (sync(), Reflect.ownKeys(part)),
    deleteProperty: (part, key: string) => write(() => delete part[key]),
    set: (part, key: string, value: object) =>
      write(() => {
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

  return () => (sync(), wrap(draft));
}

/** The value of a deep attribute, as a draft that turns every change inside it into an edit of the attribute. */
export function deepView(state: RecordState, attribute: Attribute): unknown {
  return entryOf((state.more.deepViews ??= new Map<Attribute, () => unknown>()), attribute, () =>
    createView(state, attribute),
  )();
}
