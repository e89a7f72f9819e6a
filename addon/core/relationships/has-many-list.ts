import type { Links } from '../documents.ts';
import { PAGED_MEMBERS, type Paged, RecordList } from '../lists/record-list.ts';
import { batch } from '../records/changes.ts';
import type { Model } from '../records/model.ts';
import { type RecordState, stateOf } from '../records/record-state.ts';
import type { FindOptions } from '../store/options.ts';
import type { NewProperties } from '../store/typing.ts';
import type { Hash } from '../support/values.ts';
import { assign, checkEditable, statesIn } from './editing.ts';
import { setEdge } from './graph.ts';
import { type Loader, loaderOf } from './loader.ts';
import type { Members } from './members.ts';

/** A `hasMany`. Changing the array changes the relationship, on both sides. */
export interface HasMany<T extends Model = Model> extends Array<T>, Paged {
  readonly meta: Hash | null;
  readonly links: Links | null;
  readonly isLoaded: boolean;
  readonly isUpdating: boolean;
  createRecord(properties?: NewProperties<T>): T;
  reload(options?: FindOptions): Promise<HasMany<T>>;
  /** Saves every member. */
  save(): Promise<HasMany<T>>;
}

const MEMBERS = new Set([...PAGED_MEMBERS, 'createRecord', 'reload']);

export class HasManyList extends RecordList {
  readonly #members: Members;

  constructor(members: Members) {
    super(MEMBERS, '');
    this.#members = members;
  }

  get #loader(): Loader {
    return loaderOf(this.#members.owner, this.#members.field);
  }

  get modelName(): string {
    return this.#members.field.meta.type;
  }

  get meta(): Hash | null {
    return this.#loader.watched.meta;
  }

  get links(): Links | null {
    return this.#loader.watched.links;
  }

  get hasNextPage(): boolean {
    return !!this.#loader.watched.next;
  }

  states(): RecordState[] {
    return this.#members.visible();
  }

  /** A loop that fills or drains a long list must not copy it each time round. */
  override mutate(method: string, args: unknown[], proxy: object): unknown {
    if (method === 'push') return this.#append(args);
    if (method !== 'pop' && method !== 'shift') return super.mutate(method, args, proxy);
    const record = this.current().at(method === 'pop' ? -1 : 0);
    if (record) this.#remove([record]);
    return record;
  }

  #append(records: unknown[]): number {
    const members = this.#members;
    const { owner, field } = members;
    const added = statesIn(field, records).filter((state) => !members.has(state));
    checkEditable(owner, field);
    batch(() => {
      // A member that comes back would otherwise take its old place.
      if (added.some((state) => members.saved.has(state))) assign(owner, field, [...members.visible(), ...added]);
      else for (const state of added) setEdge(owner, field, state, true, true);
    });
    return this.current().length;
  }

  #remove(records: Model[]): void {
    const { owner, field } = this.#members;
    checkEditable(owner, field);
    batch(() => records.forEach((record) => setEdge(owner, field, stateOf(record), false, true)));
  }

  override replace(next: Model[]): void {
    const members = this.#members;
    const { owner, field } = members;
    const items = this.current();
    // A plain removal is the usual case, and needs no new order.
    let at = 0;
    const removed = items.filter((record) => record !== next[at] || !++at);
    if (at === next.length) return this.#remove(removed);
    // The app cannot see members that have not loaded, so it cannot mean to remove them.
    const related = new Set([...statesIn(field, next), ...members.visible().filter((state) => !state.isLoaded)]);
    batch(() => assign(owner, field, [...related]));
  }

  createRecord(properties?: Hash): Model {
    const record = this.#members.owner.type.cache.store.createRecord(this.modelName, properties);
    this.proxy.push(record);
    return record;
  }

  reload(options?: FindOptions): Promise<Model[]> {
    return this.updating(this.#loader.reload(options));
  }

  loadNextPage(options?: FindOptions): Promise<Model[]> {
    return this.updating(this.#loader.loadNextPage(options));
  }
}

export const listOf = (members: Members): HasManyList => (members.list ??= new HasManyList(members));
