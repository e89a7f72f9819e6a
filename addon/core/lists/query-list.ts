import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Answer } from '../requests/operation.ts';
import { fetchPage, nextQueryOf, query } from '../reads/query.ts';
import type { Links } from '../schema/documents.ts';
import type { QueryOptions } from '../schema/options.ts';
import type { Model } from '../schema/public-types.ts';
import { Attachment } from '../support/attachment.ts';
import { host } from '../support/host.ts';
import { batch } from '../support/tracking.ts';
import { type Hash, isText, noop, sameOrder } from '../support/values.ts';
import { WeakCollection } from '../support/weak-collection.ts';
import { type Paged, PAGED_MEMBERS, type RecordArray, RecordList } from './record-list.ts';

export interface QueryResult<T extends Model = Model> extends RecordArray<T>, Paged {
  readonly query: Hash;
}

const MEMBERS = new Set([...PAGED_MEMBERS, 'query']);

/** The results that hold records of a type. They are held weakly, only to take out records that go. */
const queryLists = new Attachment((type: RecordType) => {
  const lists = new WeakCollection<QueryList>();
  type.observers.push({ removed: (state, successor) => lists.forEach((list) => list.drop(state, successor)) });
  return lists;
});

/** What `query` gives. */
export class QueryList extends RecordList {
  meta: Hash | null = null;
  links: Links | null = null;
  declare readonly modelName: string;
  readonly #states = new Set<RecordState>();
  readonly #types = new Set<RecordType>();
  /** The next page's URL, or its query. */
  #next: string | Hash | undefined;
  #age = 0;
  #isLoaded = false;

  constructor(
    private readonly type: RecordType,
    readonly query: Hash,
    private readonly options: QueryOptions = {},
  ) {
    super(MEMBERS, `the result of a '${type.name}' query`);
    this.modelName = type.name;
  }

  override get isLoaded(): boolean {
    return this.#isLoaded;
  }

  get hasNextPage(): boolean {
    return !!this.#next;
  }

  states(): RecordState[] {
    return [...this.#states];
  }

  /** Asks the server, or takes an answer that is still fresh. */
  async load(options = this.options): Promise<Model[]> {
    const answer = await query(this.type, this.query, this.proxy, options);
    this.#take(answer);
    if (answer.behind) this.updating(answer.behind.then((newer) => this.#take(newer))).catch(noop);
    return this.proxy;
  }

  /** Takes a record out, or puts the one that it was merged into in its place. */
  drop(state: RecordState, successor?: RecordState): void {
    const states = this.#states;
    if (!states.has(state)) return;
    if (!successor) {
      states.delete(state);
      return this.memberRemoved(state);
    }
    const order = [...states];
    states.clear();
    for (const other of order) this.#add(other === state ? successor : other);
    this.markStale();
  }

  override replaceItems(next: Model[]): void {
    this.reorder(this.#states, next);
  }

  update(): Promise<Model[]> {
    return this.updating(this.load({ ...this.options, signal: undefined, reload: true }));
  }

  async loadNextPage(options?: { signal?: AbortSignal }): Promise<Model[]> {
    const next = this.#next;
    const age = this.#age;
    if (!next) return this.proxy;
    const given = { ...this.options, signal: options?.signal, reload: false };
    return this.updating(
      fetchPage(this.type, next, this.proxy, given).then((answer) => {
        // An update may have put the list back on its first page meanwhile.
        if (age === this.#age && next === this.#next) this.#take(answer, true);
      }),
    );
  }

  #take(answer: Answer, isNextPage?: boolean): void {
    const before = this.states();
    if (!isNextPage && answer.stamp.age < this.#age) return;
    // A server that sends links leaves one out on its last page.
    const asked = isNextPage ? this.#next! : this.query;
    this.#next = answer.next ?? (isText(asked) ? undefined : nextQueryOf(this.type, asked, answer));
    if (!isNextPage) {
      this.#age = answer.stamp.age;
      this.#states.clear();
    }
    for (const { current } of answer.states) if (current.isLoaded) this.#add(current);
    this.meta = answer.meta ?? null;
    this.links = answer.links ?? null;
    this.#isLoaded = true;
    batch(() => {
      if (!sameOrder(this.#states, before)) this.markStale();
      this.statusChanged();
    });
    host.runObservers?.();
  }

  #add(state: RecordState): void {
    this.#states.add(state);
    if (this.#types.has(state.type)) return;
    this.#types.add(state.type);
    queryLists.of(state.type).add(this);
  }
}
