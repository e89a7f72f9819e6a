import { dirtyField } from '../cache/changes.ts';
import { linksOf, type RelationshipLinks } from '../cache/links.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { isRelated, peekMembers, relatedTo, shownRelated, targetOf } from '../cache/sides.ts';
import { requestAdvisor } from '../requests/advice.ts';
import { adapterOf } from '../requests/context.ts';
import { fetchRecord, findInFlight } from '../reads/find-record.ts';
import { fetchLink, fetchLinkPage, linkRequestOf } from '../reads/links.ts';
import type { FindOptions } from '../schema/options.ts';
import { dirty, type Signal, track } from '../support/tracking.ts';
import { noop } from '../support/values.ts';

/** Fetches what one record's relationship is missing, and tracks how that goes. */
export class Loader {
  readonly state: RecordState;
  readonly field: Relationship;
  /** The async relationship that the app was last given, and the record that it then stood for. */
  facade: object | undefined;
  facadeTarget: unknown;
  reference: object | undefined;

  #signal: Signal | undefined;
  #loading: Promise<void> | undefined;
  #settled: Promise<void> | undefined;
  #failure: { reason: unknown } | undefined;
  /** Whether it has been seen that nothing is missing, or that it cannot be had. */
  #isChecked = false;

  constructor(readonly links: RelationshipLinks) {
    this.state = links.state;
    this.field = links.field;
  }

  get watched(): this {
    this.#signal = track(this.#signal);
    return this;
  }

  get isPending(): boolean {
    return !!this.watched.start();
  }

  get failure(): { reason: unknown } | undefined {
    return this.isPending ? undefined : this.#failure;
  }

  /** Its members, or what is known of them, have changed. */
  changed(): void {
    this.#isChecked = false;
    if (!this.#loading && (this.#failure || !this.field.many)) this.#settled = undefined;
    // Whatever has awaited it was refused, and may do better now.
    if (this.#failure) dirtyField(this.state, this.field);
    this.described();
  }

  described(): void {
    dirty(this.#signal);
  }

  /** A request has begun or ended, which subscribers hear of as a change to the owner. */
  #announce(): void {
    const { cache } = this.state.type;
    cache.batch(() => {
      this.described();
      if (cache.announcesAll) cache.enqueue(this.state);
    });
  }

  /** Starts to load if anything is missing. It writes nothing that is tracked, since a render may call it. */
  start(): Promise<void> | undefined {
    if (!this.#loading && !this.#isChecked) {
      this.#isChecked = true;
      this.#failure = undefined;
      if (this.state.isLoaded && (this.#needsLink() || this.#missing().length)) void this.#run(this.#fetch({}));
    }
    return this.#loading;
  }

  /** Waits for what `start` began. A failure stands until the relationship changes or is reloaded. */
  settled(): Promise<void> {
    const loading = this.start();
    this.#settled ??= Promise.resolve(loading).then(() => {
      if (this.#failure) throw this.#failure.reason;
    });
    return this.#settled;
  }

  /** Fetches what is missing, even if that has failed before. */
  load(options?: FindOptions): Promise<void> {
    return this.#runAndTell({ ...options, reload: false });
  }

  reload(options?: FindOptions): Promise<void> {
    return this.#runAndTell({ ...options, reload: true });
  }

  async loadNextPage(options: FindOptions = {}): Promise<void> {
    const { next } = this.links;
    if (!next) return;
    const { states } = await fetchLinkPage(this.links, next, options);
    // A page may hold identifiers only.
    await this.#fetchEach(states.filter(isMissing), options);
  }

  #missing(): RecordState[] {
    return relatedTo(this.state, this.field, true).filter(isMissing);
  }

  #needsLink(): boolean {
    const { state, field, links } = this;
    const members = field.many ? peekMembers(state, field) : undefined;
    if (!links.related || state.edits?.has(field) || members?.isReplaced) return false;
    const isKnown = field.many ? members?.isListed : state.read(field) !== undefined;
    if (links.isStale || !isKnown) return true;
    // The link would go back to the first page. And an adapter that follows no links can still find members by id.
    return !links.paged.length && linkRequestOf(field) in adapterOf(state.type) && this.#missing().length > 0;
  }

  #runAndTell(options: FindOptions): Promise<void> {
    const fetching = this.#run(this.#fetch(options), options.signal);
    this.#announce();
    return fetching;
  }

  #run(fetching: Promise<void>, signal?: AbortSignal): Promise<void> {
    const finish = (failure?: { reason: unknown }) => {
      if (this.#loading !== loading) return;
      this.#loading = undefined;
      this.#failure = failure;
      // One caller's cancelling says nothing of whether the relationship can be had.
      this.#isChecked = !signal?.aborted;
      if (!this.#isChecked) this.#settled = undefined;
      this.#announce();
    };
    const loading: Promise<void> = fetching.then(
      () => finish(),
      (reason: unknown) => {
        finish({ reason });
        requestAdvisor?.warnOfFailure(this.field, reason);
      },
    );
    this.#loading = loading;
    this.#settled = undefined;
    return fetching;
  }

  /** Goes round until nothing is missing, since the relationship may change while it loads. */
  async #fetch(given: FindOptions): Promise<void> {
    const { state, field, links } = this;
    const tried = new Set<unknown>();
    for (let options = given; state.isLoaded; options = { ...given, reload: false }) {
      const { related } = links;
      if (related && !tried.has(related) && (options.reload || this.#needsLink())) {
        const target = !options.reload && !field.many && !links.isStale && targetOf(state, field, true);
        const finding = target && !tried.has(findInFlight(target)) && findInFlight(target);
        tried.add(finding || related);
        await (finding ? finding.catch(noop) : fetchLink(links, related, options));
        continue;
      }
      const wanted = options.reload
        ? shownRelated(state, field).filter((other) => other.id && !other.isNew)
        : this.#missing();
      const untried = wanted.filter((other) => !tried.has(other));
      if (!untried.length) return;
      for (const other of untried) tried.add(other);
      await this.#fetchEach(untried, options);
    }
  }

  /** A record that has left the relationship meanwhile cannot fail it. */
  #fetchEach(states: RecordState[], options: FindOptions): Promise<unknown> {
    return Promise.all(
      states.map((other) =>
        fetchRecord(other.type, other.id!, options).catch((error: unknown) => {
          const { state, field } = other.type.cache === this.state.type.cache ? this : this.links.source!;
          if (isRelated(state, field, other, true)) throw error;
        }),
      ),
    );
  }
}

const isMissing = (state: RecordState): boolean => !state.isLoaded && !state.type.schema.isPlaceholder;

export function loaderOf(state: RecordState, field: Relationship): Loader {
  const links = linksOf(state, field);
  return (links.observer ??= new Loader(links)) as Loader;
}
