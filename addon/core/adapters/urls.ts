import { maybeStateOf } from '../records/record-state.ts';
import { Problem } from '../support/problem.ts';
import { checkDepth, type Hash } from '../support/values.ts';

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

function addParams(pairs: string[], key: string, value: unknown, depth: number): void {
  checkDepth(depth, 'The query');
  if (value instanceof Date) value = value.toJSON();
  else if (typeof value === 'function') value = (value as () => unknown)();
  else value = maybeStateOf(value)?.id ?? value;

  if (typeof value !== 'object' || !value) {
    if (value !== undefined) pairs.push(`${encodeURIComponent(key)}=${encodeURIComponent((value ?? '') as string)}`);
    return;
  }
  for (const [name, item] of Object.entries(value)) {
    const isListed =
      Array.isArray(value) && (key.endsWith('[]') || typeof item !== 'object' || !item || item instanceof Date);
    addParams(pairs, isListed ? key.replace(/(\[\])?$/, '[]') : key ? `${key}[${name}]` : name, item, depth + 1);
  }
}

/** Appends parameters in the bracket form of Rails and PHP: `filter[year]=2020&ids[]=1`. */
export function withQuery(url: string, params: Hash | string): string {
  const pairs: string[] = [];
  if (typeof params === 'string') pairs.push(params);
  else addParams(pairs, '', params, 0);
  const text = pairs.join('&');
  return text ? url.replace(/#.*|$/, (hash) => `${url.includes('?') ? '&' : '?'}${text}${hash}`) : url;
}
