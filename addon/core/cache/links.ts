import { hrefOf, type Identifier, type Links, type RelationshipObject } from '../schema/documents.ts';
import { type Hash, isHash, same, toArray } from '../support/values.ts';
import { sideChanged } from './changes.ts';
import type { RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';

/** Whether an identifier holds something that a save must send back. */
export const isAnnotated = (identifier: Identifier): boolean => !!(identifier.meta ?? identifier.wire);

/** Where one record's relationship can be fetched from, and what the server says of it. */
export class RelationshipLinks {
  links: Links | null = null;
  meta: Hash | null = null;
  /** The annotated identifiers that the server last gave, as plain data. */
  identifiers: Identifier[] | undefined;
  /** The URL of the next page. */
  next: string | undefined;
  /** The members on the pages so far, in the server's order. */
  paged: RecordState[] = [];
  /** Whether the link has changed since the members were listed. */
  isStale = false;
  /** The age of the last `invalidate` that reached it. */
  declare invalidatedAt?: number;
  /** Set while the answer that its readers are waiting for is written. */
  isBeingFilled = false;
  /** Whatever loads the relationship. */
  observer: { changed(): void; described(): void } | undefined;
  /** In a cache that lies over another: the links there, which are the ones to fetch. */
  declare source?: RelationshipLinks;

  constructor(
    readonly state: RecordState,
    readonly field: Relationship,
  ) {}

  get related(): string | null {
    return hrefOf(this.links?.related);
  }

  /** Takes the links and meta of a payload. Returns whether they make the members stale. Call it inside a batch. */
  describe({ data, links, meta }: RelationshipObject): boolean {
    const { state, field, related: before } = this;
    const known = [this.links, this.meta, this.next];
    if (isHash(meta)) this.meta = meta;
    if (isHash(links)) this.links = { ...this.links, ...links };
    if (data !== undefined || this.related !== before) {
      const annotated = toArray(data).filter(isAnnotated);
      this.identifiers = data ? annotated.map(({ type, id, meta, wire }) => ({ type, id, meta, wire })) : undefined;
    }
    if (data !== undefined) {
      this.next = hrefOf(links?.next) ?? undefined;
      this.paged = [];
      this.isStale = false;
    }
    if (this.related === before) {
      if (!same(known, [this.links, this.meta, this.next], true)) this.described();
      return false;
    }
    // A record's first payload does not doubt a `belongsTo` that its inverse has just named.
    const isJustNamed = !field.many && !state.stamp;
    this.isStale = data === undefined && !!this.related && !isJustNamed;
    sideChanged(state, field);
    return this.isStale;
  }

  /** Tells of new links or meta. Call it inside a batch. */
  described(): void {
    const { cache } = this.state.type;
    if (cache.announcesAll) cache.enqueue(this.state);
    this.observer?.described();
    for (const observer of this.state.type.observers) observer.described?.(this.state);
  }
}

export function linksOf(state: RecordState, field: Relationship): RelationshipLinks {
  return ((state.links ??= [])[field.slot] ??= new RelationshipLinks(state, field));
}
