import type { Links } from '../documents.ts';
import { batch } from '../records/changes.ts';
import { current } from '../records/capture.ts';
import type { Model } from '../records/model.ts';
import type { RecordState } from '../records/record-state.ts';
import type { RecordType } from '../records/record-type.ts';
import type { Answer } from '../store/answers.ts';
import { fetchPage } from '../store/paging.ts';
import type { Hash } from '../support/values.ts';
import { PAGED_MEMBERS, type Paged, type RecordArray, RecordList } from './record-list.ts';

export interface QueryResult<T extends Model = Model> extends RecordArray<T>, Paged {
  readonly query: Hash;
}

const MEMBERS = new Set([...PAGED_MEMBERS, 'query']);

/** What `query` gives. The store holds it weakly, only to take out records that go. */
export class QueryList extends RecordList {
  meta: Hash | null = null;
  links: Links | null = null;
  readonly modelName: string;
  readonly #states = new Set<RecordState>();
  #next: string | undefined;
  #age = 0;

  constructor(
    private readonly type: RecordType,
    readonly query: Hash,
    private readonly refetch: () => Promise<Answer>,
  ) {
    super(MEMBERS, `the result of a '${type.name}' query`);
    this.modelName = type.name;
    type.cache.queryLists.add(this);
  }

  get hasNextPage(): boolean {
    return !!this.#next;
  }

  states(): RecordState[] {
    return [...this.#states];
  }

  take(answer: Answer, append?: boolean): void {
    if (!append) {
      if (answer.stamp.age < this.#age) return;
      this.#age = answer.stamp.age;
      this.#states.clear();
    }
    for (const state of answer.states) {
      const now = state.isLoaded ? state : state.extras?.mergedInto && current(state);
      if (now?.isLoaded) this.#states.add(now);
    }
    this.meta = answer.meta ?? null;
    this.links = answer.links ?? null;
    this.#next = answer.next;
    this.statusChanged();
    batch(() => this.invalidate());
  }

  /** Takes a record out, or puts the one that it was merged into in its place. */
  drop(state: RecordState, successor?: RecordState): void {
    const states = this.#states;
    if (!states.has(state)) return;
    if (!successor) {
      states.delete(state);
      return this.removed(state);
    }
    const order = [...states];
    states.clear();
    for (const other of order) states.add(other === state ? successor : other);
    this.invalidate();
  }

  override replace(next: Model[]): void {
    this.reorder(this.#states, next);
  }

  update(): Promise<Model[]> {
    return this.updating(this.refetch().then((answer) => this.take(answer)));
  }

  async loadNextPage(options?: { signal?: AbortSignal }): Promise<Model[]> {
    const url = this.#next;
    const age = this.#age;
    if (!url) return this.proxy;
    return this.updating(
      fetchPage(this.type, url, options?.signal).then((answer) => {
        // An update may have put the list back on its first page meanwhile.
        if (age === this.#age && url === this.#next) this.take(answer, true);
      }),
    );
  }
}
