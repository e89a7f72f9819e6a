/** A link's target, a parameter, or the comma between two links (RFC 8288). */
const PART = /<([^>]*)>|;\s*([^\s=;,]+)\s*(?:=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;,]*)))?|,/g;

/** The first URL of each relation in a `Link` header. */
export function parseLinkHeader(header: string): Map<string, string> {
  const links = new Map<string, string>();
  let url: string | undefined;
  for (const [, target, name, quoted, bare] of header.matchAll(PART)) {
    if (!name) url = target;
    else if (url !== undefined && name.toLowerCase() === 'rel') {
      for (const relation of (quoted ?? bare ?? '').toLowerCase().split(/\s+/))
        if (!links.has(relation)) links.set(relation, url);
      // Only a link's first `rel` counts.
      url = undefined;
    }
  }
  return links;
}
