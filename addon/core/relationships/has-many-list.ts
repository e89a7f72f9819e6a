import { editMembers, show } from '../cache/local-edges.ts';
import type { Members, MembersObserver } from '../cache/members.ts';
import { type RecordState, stateOf } from '../cache/record-state.ts';
import { type Paged, PAGED_MEMBERS, RecordList } from '../lists/record-list.ts';
import { storeOf } from '../requests/context.ts';
import type { Links } from '../schema/documents.ts';
import type { FindOptions } from '../schema/options.ts';
import type { Model } from '../schema/public-types.ts';
import type { Hash } from '../support/values.ts';
import { type Loader, loaderOf } from './loader.ts';
import type { NewProperties } from './typing.ts';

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

export class HasManyList extends RecordList implements MembersObserver {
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
    return this.#loader.watched.links.meta;
  }

  get links(): Links | null {
    return this.#loader.watched.links.links;
  }

  get hasNextPage(): boolean {
    return !!this.#loader.watched.links.next;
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
    this.#edit(
      members.field.prepare(records).filter((state) => !members.has(state)),
      true,
    );
    return this.current().length;
  }

  #remove(records: Model[]): void {
    this.#edit(records.map(stateOf), false);
  }

  #edit(states: RecordState[], isPresent: boolean): void {
    const members = this.#members;
    members.field.type.cache.batch(() => editMembers(members, states, isPresent));
  }

  override replaceItems(next: Model[]): void {
    const members = this.#members;
    const { owner, field } = members;
    // A plain removal is the usual case, and needs no new order.
    const removed: Model[] = [];
    let kept = 0;
    for (const record of this.current()) {
      if (record === next[kept]) kept++;
      else removed.push(record);
    }
    if (kept === next.length) return this.#remove(removed);
    // The app cannot see members that have not loaded, so it cannot mean to remove them.
    const related = new Set([...field.prepare(next), ...members.visible().filter((state) => !state.isLoaded)]);
    field.type.cache.batch(() => show(owner, field, [...related]));
  }

  createRecord(properties?: Hash): Model {
    const record = storeOf(this.#members.owner.type).createRecord(this.modelName, properties);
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

export const listOf = (members: Members): HasManyList => (members.observer ??= new HasManyList(members)) as HasManyList;
