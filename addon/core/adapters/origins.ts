// A payload chooses where its links point, so it must not choose where the adapter's credentials go. The check is by
// origin, for as long as the link is being followed, so that it holds whatever an app's hooks do with the URL.
import { entryOf } from '../support/values.ts';
import { adapterAdvisor } from './advice.ts';
import type { AjaxAdapter, AjaxOptions } from './ajax-adapter.ts';
import { headerOf } from './headers.ts';
import { pageURL } from './urls.ts';

/** By adapter, which need not have a store. */
const linkedOrigins = new WeakMap<object, string[]>();

function originOf(url: () => string | undefined): string {
  try {
    return new URL(url() ?? '', pageURL()).origin;
  } catch {
    return '';
  }
}

export async function following<T>(adapter: object, link: string, request: () => Promise<T>): Promise<T> {
  const origins = entryOf(linkedOrigins, adapter, () => []);
  const origin = originOf(() => link);
  origins.push(origin);
  try {
    return await request();
  } finally {
    origins.splice(origins.indexOf(origin), 1);
  }
}

/** Takes the headers and credentials off a request to an origin that only a payload has named. */
export function guardOrigin(adapter: AjaxAdapter, options: AjaxOptions): AjaxOptions {
  const linked = linkedOrigins.get(adapter);
  const origin = linked?.length && originOf(() => options.url);
  if (!origin || !linked.includes(origin)) return options;

  const trusted = [
    pageURL,
    () => adapter.host,
    () => adapter.buildURL(),
    ...(adapter.trustedOrigins ?? []).map((url) => () => url),
  ];
  const isTrusted = (given: string) => trusted.some((url) => originOf(url) === given);
  if (origin !== 'null' && isTrusted(origin)) return options;
  // A server behind a proxy that ends TLS writes its own links with http.
  const secure = (url: string) => url.replace(/^http:/, 'https:');
  if (origin.startsWith('http:') && isTrusted(secure(origin)))
    return { ...options, url: secure(new URL(options.url, pageURL()).href) };
  adapterAdvisor?.warnOfOrigin(origin);
  const accept = headerOf(options.headers, 'accept');
  return { ...options, credentials: 'omit', headers: accept ? { accept } : {} };
}
