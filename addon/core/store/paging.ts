import { parseLinkHeader } from '../adapters/link-header.ts';
import { following } from '../adapters/origins.ts';
import { resolveLink } from '../adapters/urls.ts';
import { type Document, hrefOf, type Links } from '../documents.ts';
import type { RecordType } from '../records/record-type.ts';
import { adapterOf, type Answer, Operation, orEmpty } from './answers.ts';
import { readKey } from './read-key.ts';

/** The next page's URL: from the document's links, the payload's own, Django's `next`, or the `Link` header. */
export function nextPageOf(document: Document, { payload, exchange }: Operation): string | undefined {
  const raw = payload as { links?: Links; next?: string; results?: unknown } | undefined;
  const link =
    hrefOf(document.links?.next) ??
    hrefOf(raw?.links?.next) ??
    hrefOf(raw?.results ? raw.next : null) ??
    parseLinkHeader(exchange?.headers.link ?? '').get('next');
  return link && exchange ? resolveLink(link, exchange.redirectedTo ?? exchange.url) : link;
}

/** Fetches a page of a query's result. */
export function fetchPage(type: RecordType, url: string, signal?: AbortSignal): Promise<Answer> {
  const adapter = adapterOf(type);
  const reading = type.cache.reads.run(readKey(['page', type.name, url]), signal, async (read) => {
    const operation = new Operation(type, 'query', null, read.signal);
    await following(adapter, url, () => operation.ask(adapter, 'findPage', undefined, type.model, url));
    return operation.accept(read);
  });
  return orEmpty(type.cache, reading, signal);
}
