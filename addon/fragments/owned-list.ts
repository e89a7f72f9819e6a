import type { Attribute } from '../core/cache/attribute.ts';
import { recordFor, type RecordState } from '../core/cache/record-state.ts';
import { ListTraps } from '../core/lists/list-traps.ts';
import { List } from '../core/lists/list.ts';
import type { Model } from '../core/records/model.ts';
import { type ArrayHelpers, arrayHelpers } from '../core/relationships/array-helpers.ts';
import { serializerOf } from '../core/requests/context.ts';
import { serializedValue } from '../core/serializers/field-serializer.ts';
import { snapshotOf } from '../core/requests/request-capture.ts';
import { host } from '../core/support/host.ts';
import type { Hash } from '../core/support/values.ts';

/** Changing it is an edit of its owner. */
export interface OwnedArray<T> extends Array<T>, ArrayHelpers<T> {
  readonly owner: Model;
  readonly hasDirtyAttributes: boolean;
  readonly isDestroying: boolean;
  readonly isDestroyed: boolean;
  rollbackAttributes(): void;
  /** The items as a save would send them. */
  serialize(): unknown[];
  /** An array with no owner, which shares no fragment with this one. */
  copy(): T[] & ArrayHelpers<T>;
  get(path: string): unknown;
}

/** The value of an `array` field. */
export interface ValueArray<T = unknown> extends OwnedArray<T> {
  readonly plainForm?: readonly T[];
}

const RANKS = ['undefined', 'null', 'boolean', 'number', 'string'];

function rankOf(value: unknown): number {
  const rank = RANKS.indexOf(value === null ? 'null' : typeof value);
  return rank < 0 ? RANKS.length : rank;
}

/** The order of Ember's `compare`, for the values that attributes hold. */
function compare(a: unknown, b: unknown): number {
  return rankOf(a) - rankOf(b) || (typeof a === 'string' ? a.localeCompare(b as string) : Number(a) - Number(b) || 0);
}

const helpers = Object.create(null, arrayHelpers(compare)) as Hash;

class OwnedListTraps<T> extends ListTraps<T> {
  constructor(private readonly owned: OwnedList<T>) {
    super(owned);
  }

  override get(items: T[], key: string, proxy: object): unknown {
    return key in helpers ? Reflect.get(helpers, key, proxy) : super.get(items, key, proxy);
  }

  override set(items: T[], key: string, value: T): boolean {
    // Unlike records and fragments, one value may stand in two places.
    if (this.owned.isUnique || typeof key !== 'string' || !/^\d+$/.test(key)) return super.set(items, key, value);
    this.owned.replaceItems(Object.assign(this.owned.current().slice(), { [key]: value }));
    return true;
  }

  override has(items: T[], key: string): boolean {
    return key in helpers || super.has(items, key);
  }
}

export const OWNED_MEMBERS = [
  'owner',
  'hasDirtyAttributes',
  'rollbackAttributes',
  'serialize',
  'copy',
  'isDestroying',
  'isDestroyed',
];

/** A list that shows one attribute of its owner. */
export abstract class OwnedList<T> extends List<T> {
  abstract readonly isUnique: boolean;
  #proxy: T[] | undefined;
  protected isStale = true;
  #wasDirty: boolean | undefined;

  constructor(
    members: Set<string>,
    private readonly source: { readonly state: RecordState; readonly field: Attribute },
  ) {
    super(members, source.field.name);
  }

  /** Brings the items up to date. */
  protected abstract refresh(): void;

  protected abstract copyItems(): T[];

  abstract rollbackAttributes(): void;

  override get proxy(): T[] {
    if (!this.#proxy) {
      this.#proxy = new Proxy(this.items, new OwnedListTraps(this));
      host.adopt?.(this.#proxy, (key) => this.watch(key));
    }
    return this.#proxy;
  }

  override current(): T[] {
    if (this.isStale) this.refresh();
    this.isStale = false;
    return this.items;
  }

  override watch(key?: string): void {
    // Whatever only calls a method must not run again for what it does.
    if (key === 'hasDirtyAttributes' || !key || !this.shownMembers.has(key)) super.watch(key);
  }

  markStale(): void {
    this.isStale = true;
    this.itemsChanged();
    if (this.#proxy) host.dirtyKey?.(this.#proxy, '[]');
  }

  syncStatus(): void {
    if (this.statusSignal && this.#wasDirty !== this.hasDirtyAttributes) this.statusChanged();
  }

  get owner(): Model {
    return recordFor(this.source.state);
  }

  get hasDirtyAttributes(): boolean {
    this.#wasDirty = this.source.field.isChanged(this.source.state);
    return this.#wasDirty;
  }

  get isDestroying(): boolean {
    return this.owner.isDestroying;
  }

  get isDestroyed(): boolean {
    return this.owner.isDestroyed;
  }

  copy(): T[] {
    // Whatever a helper returns has the helpers too.
    return (helpers.slice as () => T[]).call(this.copyItems());
  }

  serialize(): unknown {
    const { state, field } = this.source;
    return serializedValue(serializerOf(state.type) as never, snapshotOf(state), field.name, field.meta);
  }
}
