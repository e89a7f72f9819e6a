import { HAS_ID } from '../schema/public-types.ts';
import { Problem } from '../support/problem.ts';
import { checkDepth, type Hash, isHash, isText } from '../support/values.ts';

export const isAbsolute = (url: string): boolean => /^(https?:)?\/\//i.test(url);

/** What relative URLs resolve against. Outside a browser, any origin will do. */
export const pageURL = (): string => globalThis.location?.href ?? 'http://page.invalid/';

/** Text as one segment of a path. No escape keeps a browser from resolving a dot segment, so that is refused. */
export function encodeSegment(text: string | number): string {
  if (/^\.{0,2}$/.test(String(text))) throw new Problem(`'${text}' cannot be a segment of a URL`);
  return encodeURIComponent(text);
}

/** Resolves a link against the URL that it came from. What was relative to the page stays so. */
export function resolveLink(link: string, base: string): string {
  try {
    const from = new URL(base, pageURL());
    const { origin, href } = new URL(link, from);
    return isAbsolute(base) || isAbsolute(link) || origin !== from.origin ? href : href.slice(origin.length);
  } catch {
    return link;
  }
}

/** A record stands for its id, and a date or the like for its JSON. */
function paramOf(value: unknown): unknown {
  if (typeof value === 'function') value = (value as () => unknown)();
  if (value instanceof Set) return [...value];
  if (!isHash(value)) return value;
  if ((value as { [HAS_ID]?: true })[HAS_ID]) return value.id ?? null;
  return typeof value.toJSON === 'function' ? (value.toJSON as () => unknown)() : value;
}

const LONE_SURROGATE = RegExp('\\p{Cs}', 'gu');

/** Text that was cut in the middle of an emoji cannot be encoded as it is. */
const encode = (text: unknown) => encodeURIComponent(String(text).replace(LONE_SURROGATE, '\uFFFD'));

function addParams(pairs: string[], key: string, value: unknown, depth: number): void {
  checkDepth(depth, 'The query');
  if (typeof value !== 'object' || !value) {
    if (value !== undefined) pairs.push(`${encode(key)}=${encode(value ?? '')}`);
    return;
  }
  for (const [name, given] of Object.entries(value)) {
    const item = paramOf(given);
    const isListed = Array.isArray(value) && (key.endsWith('[]') || typeof item !== 'object' || !item);
    addParams(pairs, isListed ? key.replace(/(\[\])?$/, '[]') : key ? `${key}[${name}]` : name, item, depth + 1);
  }
}

/** Appends parameters in the bracket form of Rails and PHP: `filter[year]=2020&ids[]=1`. */
export function withQuery(url: string, params: Hash | URLSearchParams | string): string {
  const pairs: string[] = [];
  if (isText(params) || params instanceof URLSearchParams) pairs.push(String(params));
  else addParams(pairs, '', params, 0);
  const text = pairs.join('&');
  return text ? url.replace(/#.*|$/, (hash) => `${url.includes('?') ? '&' : '?'}${text}${hash}`) : url;
}
