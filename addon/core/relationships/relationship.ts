import { host } from '../host.ts';
import { pluralize, singularize } from '../inflector/index.ts';
import { batch } from '../records/changes.ts';
import type { RelationshipMeta } from '../records/fields.ts';
import { recordFor } from '../records/materialize.ts';
import type { RecordState } from '../records/record-state.ts';
import type { RecordType } from '../records/record-type.ts';
import { Problem } from '../support/problem.ts';
import { asyncOf } from './async.ts';
import { assign, statesIn } from './editing.ts';
import { membersOf } from './graph.ts';
import { listOf } from './has-many-list.ts';
import { findInverse } from './inverses.ts';
import { loaderOf } from './loader.ts';

/** One side of a relationship, on one type. Each has an inverse: a hidden one if none is declared. */
export class Relationship {
  readonly name: string;
  readonly slot: number;
  readonly many: boolean;
  readonly isAsync: boolean;
  readonly #inverses = new Map<RecordType, Relationship>();
  /** Nearly every relationship only ever holds one type, so the last one is kept at hand. */
  #related: RecordType | undefined;
  #inverse: Relationship | undefined;

  constructor(
    readonly type: RecordType,
    readonly meta: RelationshipMeta,
  ) {
    this.name = meta.name;
    this.slot = type.bySlot.push(this) - 1;
    this.many = meta.kind === 'hasMany';
    this.isAsync = meta.options.async !== false;
    type.sides.push(this);
    // `hasMany('comments')` means 'comment', and `hasMany() media` means 'media', if those are the models.
    const names = this.many && meta.type ? [meta.type, singularize(meta.type), pluralize(meta.type)] : [];
    meta.type = names.find((name) => type.cache.catalog.resolve('model', name)) ?? meta.type;
  }

  /** The adapter's method that follows this relationship's link. */
  get linkRequest(): 'findHasMany' | 'findBelongsTo' {
    return this.many ? 'findHasMany' : 'findBelongsTo';
  }

  get(state: RecordState): unknown {
    if (this.many) {
      const list = listOf(membersOf(state, this));
      list.watch();
      if (this.isAsync) return asyncOf(loaderOf(state, this));
      host.advisor?.checkLoaded(state, this);
      return list.proxy;
    }
    state.signal = host.track?.(state.signal);
    if (this.isAsync) return asyncOf(loaderOf(state, this));
    host.advisor?.checkLoaded(state, this);
    const target = state.read(this) as RecordState | null | undefined;
    return target?.isLoaded ? recordFor(target) : null;
  }

  set(state: RecordState, value: unknown): void {
    const related = statesIn(this, value);
    batch(() => assign(state, this, related));
  }

  isSaved(state: RecordState, value: unknown): boolean {
    return value === state.saved[this.slot];
  }

  /** The inverse on the model that the declaration names. */
  declaredInverse(): Relationship | undefined {
    const related = this.type.cache.catalog.find(this.meta.type);
    return related && findInverse(this, related);
  }

  /** The other side, on a record of type `related`. Throws if no such record belongs here. */
  inverseOn(related: RecordType): Relationship {
    if (related !== this.#related) {
      this.#inverse = this.#inverses.get(related) ?? this.#pairWith(related);
      this.#related = related;
    }
    return this.#inverse!;
  }

  /** The type that an identifier in this relationship names. Throws if no such record belongs here. */
  typeNamed(name: string): RecordType {
    if (name !== this.#related?.name) this.inverseOn(this.type.cache.catalog.payloadType(name, this));
    return this.#related!;
  }

  #pairWith(related: RecordType): Relationship {
    const { type, options } = this.meta;
    if (!options.polymorphic && !related.isA(this.type.cache.catalog.type(type, this))) {
      throw new Problem(`${this} holds '${type}' records, not '${related.name}'`, 'polymorphic');
    }
    let inverse = findInverse(this, related);
    if (!inverse) {
      // With it, a record that goes can find everything that points to it.
      inverse = new Relationship(related, { kind: 'hasMany', name: '', key: '', type: '', options: { async: false } });
    } else if (findInverse(inverse, this.type) !== this) {
      throw new Problem(`${this} has the inverse ${inverse}, which does not point back`, 'inverse');
    }
    inverse.#inverses.set(this.type, this);
    this.#inverses.set(related, inverse);
    return inverse;
  }

  toString(): string {
    return `${this.type.name}.${this.name}`;
  }
}
