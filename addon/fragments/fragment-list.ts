import type { Attribute } from '../core/cache/attribute.ts';
import { maybeStateOf, recordFor, type RecordState } from '../core/cache/record-state.ts';
import type { Model } from '../core/records/model.ts';
import type { Range } from './assign.ts';
import { copyOf } from './create-fragment.ts';
import type { DeclaredOptions } from './declaration.ts';
import { FragmentState } from './fragment-state.ts';
import { OWNED_MEMBERS, OwnedList } from './owned-list.ts';
import type { Splice } from './splices.ts';

/** What a list needs of its field's view. */
interface Members {
  readonly state: RecordState;
  readonly field: Attribute & { setMembers(state: RecordState, items: unknown[], range?: Range): void };
  members(start?: number, end?: number): FragmentState[];
}

const MEMBERS = new Set([...OWNED_MEMBERS, 'type', 'addFragment', 'removeFragment', 'createFragment']);

function isPlaced(item: unknown): boolean {
  const state = maybeStateOf(item);
  return state instanceof FragmentState && state.isPlaced;
}

/** Stands behind the value of a `fragmentArray`. */
export class FragmentList extends OwnedList<Model> {
  readonly isUnique = true;
  /** All that the items lack, if that is one splice. */
  #splice: Splice | undefined;

  constructor(private readonly view: Members) {
    super(MEMBERS, view);
  }

  get type(): string {
    return (this.view.field.meta.options as DeclaredOptions).itemType!;
  }

  override markStale(splice?: Splice): void {
    this.#splice = this.isStale ? undefined : splice;
    super.markStale();
  }

  protected refresh(): void {
    const splice = this.#splice;
    this.#splice = undefined;
    if (!splice || splice.added.length > 1) return this.refill(this.view.members().map(recordFor));
    const { index, removed, added } = splice;
    const fragments = this.view.members(index, index + added.length).map(recordFor);
    // A fragment's `init` may have read this very list.
    if (this.isStale) this.items.splice(index, removed.length, ...fragments);
  }

  override mutate(method: string, args: unknown[], proxy: object): unknown {
    if (method !== 'push') return super.mutate(method, args, proxy);
    const { length } = this.current();
    this.#replaceRange(length, 0, args);
    return length + args.length;
  }

  override replaceItems(next: unknown[]): void {
    const items = this.current();
    const most = Math.min(items.length, next.length);
    let [head, tail] = [0, 0];
    while (head < most && items[head] === next[head]) head++;
    while (head + tail < most && items[items.length - 1 - tail] === next[next.length - 1 - tail]) tail++;
    this.#replaceRange(head, items.length - head - tail, next.slice(head, next.length - tail));
  }

  rollbackAttributes(): void {
    const { state, field } = this.view;
    state.type.cache.batch(() => field.rollback(state, undefined));
  }

  addFragment(fragment: Model): Model[] {
    if (!this.current().includes(fragment)) this.#replaceRange(this.items.length, 0, [fragment]);
    return this.proxy;
  }

  removeFragment(fragment: Model): Model[] {
    const index = this.current().indexOf(fragment);
    if (index >= 0) this.#replaceRange(index, 1, []);
    return this.proxy;
  }

  createFragment(properties: object = {}): Model {
    this.#replaceRange(this.current().length, 0, [properties]);
    return this.current().at(-1)!;
  }

  protected copyItems(): Model[] {
    return this.view.members().map(copyOf);
  }

  /** The items must be up to date. */
  #replaceRange(index: number, count: number, added: unknown[]): void {
    const { state, field } = this.view;
    // The others need a check too if one may be named twice, or if they are no longer the field's.
    if (state.isLoaded && field.peek(state) && !added.some(isPlaced)) field.setMembers(state, added, [index, count]);
    else field.setMembers(state, [...this.items.slice(0, index), ...added, ...this.items.slice(index + count)]);
  }
}
