import type { Cache } from '../core/cache/cache.ts';
import { maybeStateOf, type RecordState, stateOf } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { QueryResult } from '../core/lists/query-list.ts';
import { PAGED_MEMBERS, RecordList } from '../core/lists/record-list.ts';
import type { Model } from '../core/records/model.ts';
import type { Links } from '../core/schema/documents.ts';
import { Attachment } from '../core/support/attachment.ts';
import type { Hash } from '../core/support/values.ts';
import { WeakCollection } from '../core/support/weak-collection.ts';
import { copyOf } from './copies.ts';

const MEMBERS = new Set([...PAGED_MEMBERS, 'query']);

/** A type's lists. They are held weakly, only to take out records that go. */
const copyLists = new Attachment((type: RecordType) => {
  const lists = new WeakCollection<CopyList>();
  type.observers.push({ removed: () => lists.forEach((list) => list.markStale()) });
  return lists;
});

/** What `query` gives in a draft: the copies of what it gave in the store. */
export class CopyList extends RecordList {
  readonly #cache: Cache;
  readonly #result: QueryResult;
  readonly #types = new Set<RecordType>();

  constructor(cache: Cache, result: QueryResult) {
    super(MEMBERS, `the result of a '${result.modelName}' query`);
    this.#cache = cache;
    this.#result = result;
  }

  get modelName(): string {
    return this.#result.modelName;
  }

  get query(): Hash {
    return this.#result.query;
  }

  get meta(): Hash | null {
    return this.#result.meta;
  }

  get links(): Links | null {
    return this.#result.links;
  }

  get hasNextPage(): boolean {
    return this.#result.hasNextPage;
  }

  states(): RecordState[] {
    const copies = this.#result.map((record) => copyOf(this.#cache, stateOf(record)));
    for (const { type } of copies) {
      if (!this.#types.has(type)) copyLists.of(type).add(this);
      this.#types.add(type);
    }
    return copies;
  }

  override replaceItems(next: Model[]): void {
    const originals = next.map((record) => maybeStateOf(record)?.source?.record ?? record);
    this.#result.splice(0, Infinity, ...originals);
    this.markStale();
  }

  update(): Promise<Model[]> {
    return this.updating(this.#result.update().then(() => this.markStale()));
  }

  loadNextPage(options?: { signal?: AbortSignal }): Promise<Model[]> {
    return this.updating(this.#result.loadNextPage(options).then(() => this.markStale()));
  }
}
