import { resolveLink } from './urls.ts';

/** A link's target, a parameter, or the comma between two links (RFC 8288). */
const PART = /<([^>]*)>|;\s*([^\s=;,]+)\s*(?:=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;,]*)))?|,/g;

/** The first URL of each relation in the `Link` header of an answer from `base`. */
export function parseLinkHeader(header: string, base = ''): Map<string, string> {
  const given: [url: string, parameters: Map<string, string>][] = [];
  let parameters: Map<string, string> | undefined;
  for (const [, target, name, quoted, bare] of header.matchAll(PART)) {
    if (target !== undefined) given.push([target, (parameters = new Map<string, string>())]);
    else if (!name) parameters = undefined;
    // Only the first of a name counts.
    else if (!parameters?.has(name.toLowerCase())) parameters?.set(name.toLowerCase(), quoted ?? bare ?? '');
  }
  const links = new Map<string, string>();
  for (const [url, parameters] of given) {
    const anchor = parameters.get('anchor');
    // An anchor makes it a link of that resource.
    if (anchor && resolveLink(anchor, base) !== resolveLink('', base)) continue;
    for (const relation of parameters.get('rel')?.toLowerCase().split(/\s+/) ?? [])
      if (!links.has(relation)) links.set(relation, url);
  }
  return links;
}
