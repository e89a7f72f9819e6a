import { hrefOf, type Links, type RelationshipObject } from '../documents.ts';
import { host, type Signal } from '../host.ts';
import { batch } from '../records/changes.ts';
import type { RecordState } from '../records/record-state.ts';
import { adapterOf } from '../store/answers.ts';
import { fetchRecord } from '../store/find-record.ts';
import { fetchLink, fetchLinkPage } from '../store/links.ts';
import type { FindOptions } from '../store/options.ts';
import { entryOf, type Hash, isHash, noop } from '../support/values.ts';
import { isRelated, peekMembers, relatedTo, sideChanged } from './graph.ts';
import type { Relationship } from './relationship.ts';

/** Knows where one record's relationship can be fetched from, and fetches what is missing. */
export class Loader {
  links: Links | null = null;
  meta: Hash | null = null;
  /** The URL of the next page. */
  next: string | undefined;
  /** The members on the pages so far, in the server's order. */
  paged: RecordState[] = [];
  /** Whether the link has changed since the members were listed. */
  isStale = false;
  /** The async relationship that the app was last given, and the record that it then stood for. */
  facade: object | undefined;
  facadeTarget: unknown;
  reference: object | undefined;

  #signal: Signal | undefined;
  #loading: Promise<void> | undefined;
  #failure: { reason: unknown } | undefined;
  /** Whether it has been seen that nothing is missing, or that it cannot be had. */
  #isChecked = false;

  constructor(
    readonly state: RecordState,
    readonly field: Relationship,
  ) {}

  get link(): string | null {
    return hrefOf(this.links?.related);
  }

  get watched(): this {
    this.#signal = host.track?.(this.#signal);
    return this;
  }

  get isPending(): boolean {
    return !!this.watched.start();
  }

  get failure(): { reason: unknown } | undefined {
    return this.isPending ? undefined : this.#failure;
  }

  /** Whether the members are all known and loaded. */
  get isComplete(): boolean {
    return !this.#needsLink() && this.#related().every((other) => other.isLoaded);
  }

  changed(): void {
    this.#isChecked = false;
    this.announce();
  }

  announce(): void {
    if (this.#signal) host.dirty!(this.#signal, true);
  }

  /** Takes the links and meta of a payload. */
  describe({ data, links, meta }: RelationshipObject): void {
    const before = this.link;
    if (isHash(meta)) this.meta = meta;
    if (isHash(links)) this.links = { ...this.links, ...links };
    if (data !== undefined) this.next = hrefOf(links?.next) ?? undefined;
    if (this.link !== before || data !== undefined) this.isStale = data === undefined && !!before;
    if (this.link !== before) sideChanged(this.state, this.field);
    else this.announce();
  }

  /** Starts to load if anything is missing. It writes nothing that is tracked, since a render may call it. */
  start(): Promise<void> | undefined {
    if (!this.#loading && !this.#isChecked) {
      this.#isChecked = true;
      this.#failure = undefined;
      if (this.state.isLoaded && !this.isComplete) void this.#run(false);
    }
    return this.#loading;
  }

  /** Waits for what `start` began. A failure stands until the relationship changes or is reloaded. */
  async settled(): Promise<void> {
    await this.start();
    if (this.#failure) throw this.#failure.reason;
  }

  /** Fetches what is missing, even if that has failed before. */
  load(options?: FindOptions): Promise<void> {
    return this.#announced(this.#run(false, options));
  }

  reload(options?: FindOptions): Promise<void> {
    return this.#announced(this.#run(true, options));
  }

  async loadNextPage(options?: FindOptions): Promise<void> {
    if (this.next) await fetchLinkPage(this, this.next, options);
  }

  #announced(loading: Promise<void>): Promise<void> {
    this.announce();
    return loading;
  }

  #related(): RecordState[] {
    return relatedTo(this.state, this.field, true);
  }

  #needsLink(): boolean {
    const { state, field } = this;
    if (!this.link || state.edits?.has(field)) return false;
    const isKnown = field.many ? peekMembers(state, field)?.isKnown : state.read(field) !== undefined;
    if (this.isStale || !isKnown) return true;
    // An adapter that follows no links can still find the members by their ids.
    return field.linkRequest in adapterOf(state.type) && this.#related().some((other) => !other.isLoaded);
  }

  #run(isReload: boolean, options?: FindOptions): Promise<void> {
    const fetching = this.#fetch(isReload, options);
    const finish = (failure?: { reason: unknown }) => {
      if (this.#loading !== loading) return;
      this.#loading = undefined;
      this.#failure = failure;
      // One caller's cancelling says nothing of whether the relationship can be had.
      this.#isChecked = !options?.signal?.aborted;
      batch(() => this.announce());
    };
    const loading: Promise<void> = fetching.then(
      () => finish(),
      (reason: unknown) => {
        finish({ reason });
        host.advisor?.warnOfFailure(`Loading ${this.field}`, reason);
      },
    );
    this.#loading = loading;
    return fetching;
  }

  /** Goes round until nothing is missing, since the relationship may change while it loads. */
  async #fetch(isReload: boolean, options?: FindOptions): Promise<void> {
    const { state, field } = this;
    const tried = new Set<unknown>();
    for (; state.isLoaded; isReload = false) {
      const { link } = this;
      if (link && !tried.has(link) && (isReload || this.#needsLink())) {
        tried.add(link);
        await fetchLink(this, link, options);
        continue;
      }
      const missing = this.#related().filter(
        (other) => (isReload ? other.id && !other.isNew : !other.isLoaded) && !tried.has(other),
      );
      if (!missing.length) return;
      await Promise.all(
        missing.map((other) => {
          tried.add(other);
          return fetchRecord(other.type, other.id!, options).then(noop, (error: unknown) => {
            if (isRelated(state, field, other, true)) throw error;
          });
        }),
      );
    }
  }
}

export const loaderOf = (state: RecordState, field: Relationship): Loader =>
  entryOf((state.more.loaders ??= new Map<Relationship, Loader>()), field, () => new Loader(state, field));
