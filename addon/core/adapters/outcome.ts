// What a response says of its request, beyond its status.
import { segmentsIn } from '../support/strings.ts';
import { isRead } from './transport.ts';

/** Such as `OK` or `Created`, but not the start of `true`, `false` or `null`. */
export const isBareWord = (text: string): boolean =>
  /^\s*(?!(tru?|fal?s?|nul?)\b)[A-Za-z]{2,20}[.!]?\s*$/.test(text) && !/true|false|null/.test(text);

/** After these, a write is taken to have failed even if a hook gives a payload for it. */
export const isRefusal = (status: number): boolean => status === 401 || status === 403 || status >= 500;

const lastSegment = (url: string): string | undefined => segmentsIn(url).at(-1);

/**
 * Whether a redirect kept a write's method, as a 307 or 308 does. `fetch` does not tell. But no page is a 201, 202 or
 * 204, and only a POST becomes a GET on its way to the same resource at a new address.
 */
export const keptMethod = (method: string, url: string, status: number, redirectedTo: string): boolean =>
  !isRead(method) &&
  ([201, 202, 204].includes(status) || (!/POST/i.test(method) && lastSegment(url) === lastSegment(redirectedTo)));
