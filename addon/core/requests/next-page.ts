import { nextInLinkHeader } from '../adapters/link-header.ts';
import type { Request } from '../adapters/request.ts';
import { resolveLink } from '../adapters/urls.ts';
import { type Document, hrefOf, type Links } from '../schema/documents.ts';

/** The next page's URL: from the document's links, the payload's own, Django's `next`, or the `Link` header. */
export function nextPageOf(document: Document, payload: unknown, exchange: Request['exchange']): string | undefined {
  const raw = payload as { links?: Links; next?: string; results?: unknown } | undefined;
  const base = exchange?.redirectedTo ?? exchange?.url;
  const link =
    hrefOf(document.links?.next) ??
    hrefOf(raw?.links?.next) ??
    hrefOf(raw?.results ? raw.next : null) ??
    nextInLinkHeader(exchange?.headers.link ?? '', base);
  return link && base ? resolveLink(link, base) : link;
}
