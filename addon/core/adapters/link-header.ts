import { resolveLink } from './urls.ts';

/** A link's target, a parameter, or the comma between two links (RFC 8288). */
const PART = /<([^>]*)>|;\s*([^\s=;,]+)\s*(?:=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;,]*)))?|,/g;

/** The URL of the next page in the `Link` header of an answer from `base`. */
export function nextInLinkHeader(header: string, base = ''): string | undefined {
  const given: [url: string, parameters: Map<string, string>][] = [];
  let parameters: Map<string, string> | undefined;
  for (const [, target, name, quoted, bare] of header.matchAll(PART)) {
    if (target !== undefined) given.push([target, (parameters = new Map<string, string>())]);
    else if (!name) parameters = undefined;
    // Only the first of a name counts.
    else if (!parameters?.has(name.toLowerCase())) parameters?.set(name.toLowerCase(), quoted ?? bare ?? '');
  }
  const isNext = ([, own]: (typeof given)[number]) =>
    /(^|\s)next(\s|$)/i.test(own.get('rel') ?? '') &&
    // An anchor makes it a link of that resource.
    resolveLink(own.get('anchor') ?? '', base) === resolveLink('', base);
  return given.find(isNext)?.[0];
}
