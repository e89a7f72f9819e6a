import { Attribute } from '../cache/attribute.ts';
import type { Field } from '../cache/field.ts';
import { maybeStateOf, recordFor, type RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Relationship } from '../cache/relationship.ts';
import { relatedTo } from '../cache/sides.ts';
import { unwrap } from '../relationships/async.ts';
import type { FieldName, Settled } from '../relationships/typing.ts';
import type { Model } from '../schema/public-types.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { type Hash, isText, same, toArray, toId } from '../support/values.ts';
import type { Row } from './sorted-rows.ts';

export interface LiveOptions<T extends Model = Model> {
  /** Each field's value, or a pure test of it. */
  where?: Model extends T
    ? Hash
    : { [K in FieldName<T>]?: Wanted<Settled<T[K]>> | ((value: Settled<T[K]>) => unknown) };
  /** Attribute names. A leading `-` sorts from high to low. */
  sortBy?: SortKey<T> | readonly SortKey<T>[];
  limit?: number;
  /** `true` leaves out records that were never saved, and `false` all others. */
  saved?: boolean;
}

type SortKey<T extends Model> = Model extends T ? string : `${'' | '-'}${FieldName<T>}`;

type Wanted<V> = null | (V extends readonly (infer R extends Model)[] ? R | string : V extends Model ? V | string : V);

type Test = (state: RecordState) => unknown;

const IS_NEW = 1;
const IS_DELETED = 2;
const LACKS_ID = 4;

/** All that a live query can tell of a record's status, as bits. Most records have none. */
export const liveStatusOf = ({ isNew, isDeleted, id }: RecordState): number =>
  (isNew ? IS_NEW : 0) | (isDeleted ? IS_DELETED : 0) | (id ? 0 : LACKS_ID);

/** Costly to make, and the same for every store. */
let collator: Intl.Collator | undefined;

/** Empty values come first, then values of one JavaScript type together, so that any two have an order. */
function compareKeys(a: unknown, b: unknown): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? -1 : 1;
  if (typeof a !== typeof b) return typeof a < typeof b ? -1 : 1;
  return isText(a) ? (collator ??= new Intl.Collator()).compare(a, b as string) : a! < b! ? -1 : 1;
}

function sortKey(value: unknown): unknown {
  const key = value instanceof Date ? +value : value;
  return key == null || key !== key || typeof key === 'object' ? null : key;
}

/** Which records a live query holds, and in what order. */
export class LiveCriteria {
  /** The fields whose changes matter. */
  readonly fields = new Set<Field>();
  /** The same for the bits of a record's status. */
  statusBits = IS_DELETED;
  readonly limit: number | undefined;
  readonly #saved: boolean | undefined;
  readonly #tests: Test[];
  readonly #keys: Test[];
  readonly #directions: number[];

  constructor(
    private readonly type: RecordType,
    { where = {}, sortBy, limit, saved, ...unknown }: LiveOptions,
  ) {
    const wrong = Object.keys(unknown)[0] ?? (limit !== undefined && !(limit >= 0) && 'limit');
    if (wrong) throw new Problem(`A live '${type.name}' query cannot use this '${wrong}'`, hints.liveOptions);
    const order = toArray(sortBy);
    this.limit = limit;
    this.#directions = order.map((name) => (name[0] === '-' ? -1 : 1));
    this.#keys = order.map((name) => this.#reader(name.replace(/^-/, ''), 'attribute'));
    this.#tests = Object.entries(where).map(([name, wanted]) => this.#test(name, wanted));
    this.#saved = saved;
    if (saved !== undefined) this.statusBits |= IS_NEW;
  }

  /** Whether a record's status lets it in. */
  admits(state: RecordState): boolean {
    return state.isLoaded && !state.isDeleted && state.isNew !== this.#saved;
  }

  rowFor(state: RecordState): Row | undefined {
    if (!this.admits(state) || !this.#tests.every((test) => test(state))) return undefined;
    return { state, keys: this.#keys.map((read) => sortKey(read(state))), serial: state.serial };
  }

  /** Ties keep the order of loading. */
  readonly compare = (a: Row, b: Row): number => {
    for (let index = 0; index < a.keys.length; index++) {
      const order = compareKeys(a.keys[index], b.keys[index]);
      if (order) return order * this.#directions[index]!;
    }
    return a.serial - b.serial;
  };

  #reader(name: string, kind?: 'attribute'): Test {
    if (name === 'id') {
      this.statusBits |= LACKS_ID;
      return (state) => state.id;
    }
    const field = this.type.field(name, kind) as Attribute | Relationship;
    this.fields.add(field);
    if (field instanceof Attribute) return (state) => field.report(field.peek(state));
    return (state) => {
      const records = relatedTo(state, field, true)
        .filter((other) => other.isLoaded)
        .map(recordFor);
      return field.many ? records : (records[0] ?? null);
    };
  }

  #test(name: string, wanted: unknown): Test {
    const read = this.#reader(name);
    const field = this.type.fields.get(name) as Attribute | Relationship | undefined;
    if (typeof wanted === 'function') return (state) => (wanted as (value: unknown) => unknown)(read(state));
    if (!field) return (state) => state.id === toId(wanted);
    if (field instanceof Attribute) return (state) => same(read(state) ?? null, wanted ?? null, true);

    const target = unwrap(wanted);
    const id = toId(target);
    const record = maybeStateOf(target);
    return (state) => {
      const related = relatedTo(state, field, true);
      if (target == null) return !related.length;
      return related.some((other) => (id ? other.id === id : other === record?.current));
    };
  }
}
