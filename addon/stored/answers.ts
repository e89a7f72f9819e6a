import type { Cache } from '../core/cache/cache.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import type { Question } from '../core/reads/intercept.ts';
import type { Answer } from '../core/requests/operation.ts';
import { readKey } from '../core/requests/read-key.ts';
import { encodeGiven } from './export-record.ts';
import { expect, nameOf, peekNamed, type StoredAnswer } from './form.ts';
import { isName } from './import-record.ts';
import { decode } from './values.ts';

/** 64 bits, from two multiplicative hashes. It keeps a query's text, which may hold a token, out of what is stored. */
export function digest(text: string): string {
  const half = (factor: number) => {
    let hash = factor;
    for (let index = 0; index < text.length; index++) {
      hash = Math.imul(hash ^ text.charCodeAt(index), factor);
      hash ^= hash >>> 15;
    }
    return (hash >>> 0).toString(16).padStart(8, '0');
  };
  return half(0x9e3779b1) + half(0x85ebca77);
}

/** Equal for equal reads, in any page. A read that holds an instance or a function has none. */
export function stableKey({ key, links, adapterOptions }: Question): string | undefined {
  const text = links ? readKey([nameOf(links.state), links.field.name, links.related, adapterOptions]) : key;
  // Outside a string, `#` marks what `readKey` could tell only by its identity.
  return text.replace(/"(?:[^"\\]|\\.)*"/g, '').includes('#') ? undefined : digest(text);
}

export function exportAnswer({ states, meta, links, next, length }: Omit<Answer, 'stamp'>): StoredAnswer {
  return { data: states.map((state) => nameOf(state.current)), ...encodeGiven({ meta, links, next }), length };
}

/** Throws if it is malformed. */
export function importAnswer({ data, meta, links, next, length }: StoredAnswer): StoredAnswer {
  expect(Array.isArray(data) && data.every(isName), 'An answer');
  return { data, length, ...(decode({ meta, links, next }) as object) };
}

/** The answer, if all of its records are in the store. */
export function answerFrom(cache: Cache, { data, ...rest }: StoredAnswer, stamp: Stamp): Answer | undefined {
  const states = data.map((name) => peekNamed(cache, name)!);
  return states.every(Boolean) ? { ...rest, states, stamp } : undefined;
}
