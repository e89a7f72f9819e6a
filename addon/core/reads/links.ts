// A link is fetched by its owner's adapter, and read by the related model's serializer.
import { following } from '../adapters/origins.ts';
import { resolveLink } from '../adapters/urls.ts';
import type { RelationshipLinks } from '../cache/links.ts';
import type { Relationship } from '../cache/relationship.ts';
import { setSaved, setSavedEdge } from '../cache/server-edges.ts';
import { membersOf, peekMembers, relatedTo } from '../cache/sides.ts';
import { adapterOf } from '../requests/context.ts';
import type { Answer } from '../requests/operation.ts';
import { readKey } from '../requests/read-key.ts';
import { snapshotOf } from '../requests/request-capture.ts';
import { type Document, hrefOf } from '../schema/documents.ts';
import type { FindOptions } from '../schema/options.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { interceptAnswer } from './intercept.ts';
import { orEmpty, read, type ReadPlan } from './read.ts';

/** The adapter's method that follows a relationship's link. */
export const linkRequestOf = ({ many }: Relationship): 'findHasMany' | 'findBelongsTo' =>
  many ? 'findHasMany' : 'findBelongsTo';

interface LinkPlan extends Pick<ReadPlan, 'ask'> {
  url: string;
  isPage?: boolean;
  /** Takes the answer for the relationship, once its records are in the cache. */
  apply(answer: Answer): void;
}

function follow(
  links: RelationshipLinks,
  options: FindOptions,
  { url, isPage, ask, apply }: LinkPlan,
): Promise<Answer> {
  const { state, field } = links;
  const { cache } = state.type;
  const { type: name, options: declared } = field.meta;
  const plan: ReadPlan = {
    ...options,
    links,
    isRelated: true,
    // A polymorphic relationship may name a type that has no model.
    type: declared.polymorphic && !cache.find(name) ? state.type : cache.type(name, field),
    adapter: adapterOf(state.type),
    requestType: linkRequestOf(field),
    key: readKey([links, url, options.adapterOptions]),
    ask: (operation, adapter) => following(adapter, url, () => ask(operation, adapter)),
    write(operation, document, stamp) {
      // Only an empty body, `null` or `[]` says that the relationship is empty.
      if (document.data === undefined && operation.payload) throw new Problem("It has no 'data'", hints.shape);
      links.isBeingFilled = field.isAsync && !options.reload && !isPage;
      try {
        // In JSON:API, a relationship's own pages hold identifiers.
        const namesOnly = isPage && Array.isArray((operation.payload as Document | undefined)?.data);
        const answer = operation.write(document, stamp, { into: field, namesOnly });
        if (state.links?.[field.slot] !== links) return answer;
        apply(answer);
        links.described();
        return answer;
      } finally {
        links.isBeingFilled = false;
      }
    },
  };
  const reading = isPage ? read(plan) : interceptAnswer(plan, () => read(plan));
  return field.many ? orEmpty(cache, reading, options.signal) : reading;
}

function askOwner({ state, field }: RelationshipLinks, url: string, options: FindOptions): LinkPlan['ask'] {
  return (operation, adapter) => {
    const snapshot = snapshotOf(state, options);
    return operation.ask(adapter, operation.requestType, snapshot, snapshot, url, field.meta);
  };
}

function fetchFirstPage(links: RelationshipLinks, url: string, options: FindOptions): Promise<Answer> {
  const { state, field } = links;
  return follow(links, options, {
    url,
    ask: askOwner(links, url, options),
    apply({ states, stamp, meta, links: given, next }) {
      if (links.related !== url) return;
      if (state.type.cache.timeline.allows(state, field, stamp)) {
        const related = hrefOf(given?.related) ? given!.related : links.links!.related;
        links.meta = meta ?? links.meta;
        links.links = { ...links.links, ...given, related };
        links.next = next;
        links.paged = next ? states : [];
        if (!field.many)
          links.identifiers = states.map(({ type, id }) => ({ type: type.name, id: id!, wire: { href: url } }));
      }
      links.isStale = false;
      setSaved(state, field, states, stamp);
    },
  });
}

export async function fetchLink(links: RelationshipLinks, url: string, options: FindOptions = {}): Promise<Answer> {
  links = links.source ?? links;
  const answer = await fetchFirstPage(links, url, options);
  // Those who read it after an `invalidate` wait for this very load, which began too early.
  return answer.stamp.age < (links.invalidatedAt ?? 0) ? fetchFirstPage(links, url, options) : answer;
}

/** A `next` that came inside a relationship may be relative: to the list's own link, or else to its record. */
function askForPage(links: RelationshipLinks, next: string, options: FindOptions): LinkPlan['ask'] {
  const isRooted = (url: string | null): url is string => !!url && /^([a-z]+:|\/)/i.test(url);
  const base = [hrefOf(links.links?.self), links.related].find(isRooted);
  if (!isRooted(next) && !base)
    return askOwner(links, next[0] === '?' ? `${links.related ?? ''}${next}` : next, options);
  const url = isRooted(next) ? next : resolveLink(next, base!);
  return (operation, adapter) => operation.ask(adapter, 'findPage', undefined, operation.type.model, url);
}

export function fetchLinkPage(links: RelationshipLinks, url: string, options: FindOptions = {}): Promise<Answer> {
  links = links.source ?? links;
  const { state, field } = links;
  const before = links.paged.length ? links.paged : relatedTo(state, field, false);
  return follow(links, options, {
    url,
    isPage: true,
    ask: askForPage(links, url, options),
    apply({ states, stamp, meta, next }) {
      if (links.next !== url) return;
      links.meta = meta ?? links.meta;
      links.next = next;
      links.paged = before.concat(states);
      for (const other of states) setSavedEdge(state, field, other, true, stamp);
      // An inverse may have named some of this page's members early.
      membersOf(state, field).reorderSaved(links.paged);
    },
  });
}

/** Learns all the members of a `hasMany`, by its link and through every page. */
export async function fetchWholeList(links: RelationshipLinks): Promise<void> {
  const { state, field, related } = links;
  if (related && (links.isStale || !peekMembers(state, field)?.isListed))
    await fetchLink(links, related, { reload: true });
  const seen = new Set<string>();
  while (links.next && !seen.has(links.next)) {
    seen.add(links.next);
    await fetchLinkPage(links, links.next);
  }
}
