import type { Identifier, RelationshipObject } from '../schema/documents.ts';
import { checkedInverse } from '../schema/inverses.ts';
import type { RelationshipMeta } from '../schema/metas.ts';
import type { ModelSchema } from '../schema/model-schema.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { isText, kindOf, noop, toId } from '../support/values.ts';
import { cacheAdvisor } from './advice.ts';
import { applyTarget, collectTarget, commitTarget } from './belongs-to-change.ts';
import type { RelationshipChange } from './change.ts';
import { refuse } from './check.ts';
import { isInDoubt } from './doubts.ts';
import { type Commit, Field } from './field.ts';
import { applyMembers, collectMembers, commitMembers } from './has-many-change.ts';
import { assign, revert } from './local-edges.ts';
import type { RecordState } from './record-state.ts';
import type { RecordType } from './record-type.ts';
import { receiveRelationship, setSaved } from './server-edges.ts';
import { peekMembers, PRESUMED_EMPTY, relatedOnServer, relatedTo } from './sides.ts';
import { successorsOf } from './state-lookup.ts';
import type { Stamp } from './timeline.ts';

const IMPLICIT: RelationshipMeta = { kind: 'hasMany', name: '', key: '', type: '', options: { async: false } };

/** One side of a relationship, on one type. Each has an inverse: an implicit one, with no name, if none is declared. */
export class Relationship extends Field<RelationshipMeta> {
  readonly many: boolean;
  readonly isAsync: boolean;
  /** For a `belongsTo`, by record: the last owners whose saves have named it. No edge need tell of one while that is out. */
  declare lastSentIn?: WeakMap<RecordState, RecordState[]>;
  readonly #inverses = new Map<RecordType, Relationship>();
  /** Nearly every relationship only ever holds one type, so the last one is kept at hand. */
  #related: RecordType | undefined;
  #inverse: Relationship | undefined;

  constructor(type: RecordType, meta: RelationshipMeta) {
    super(type, meta);
    this.many = meta.kind === 'hasMany';
    this.isAsync = meta.options.async !== false;
    type.allRelationships.push(this);
  }

  /** The related states. A subclass gives the app records in their place. */
  get(state: RecordState): unknown {
    return relatedTo(state, this, true);
  }

  prepare(related: unknown): RecordState[] {
    for (const other of related as RecordState[]) {
      if (other.phase === 'gone' || other.type.cache !== this.type.cache) {
        const isDrafts = other.type.source?.cache === this.type.cache;
        throw new Problem(
          `${this} was given ${other}, which is ${isDrafts ? "a draft's, and " : ''}not in this store`,
          isDrafts ? hints.draftsRecord : undefined,
        );
      }
      this.inverseOn(other.type);
    }
    return related as RecordState[];
  }

  edit(state: RecordState, related: RecordState[]): void {
    assign(state, this, related);
  }

  check({ data }: RelationshipObject): void {
    if (data == null) return;
    if (Array.isArray(data) !== this.many)
      throw new Problem(`${this} is a ${this.meta.kind}, but got ${kindOf(data)}`, hints.shape);
    if (!Array.isArray(data)) return this.#checkIdentifier(data);
    for (let index = 0; index < data.length; index++) this.#checkIdentifier(data[index]!);
  }

  receive(state: RecordState, given: RelationshipObject, stamp: Stamp): void {
    receiveRelationship(state, this, given, stamp);
  }

  isSaved(state: RecordState, value: unknown): boolean {
    return value === state.saved[this.slot] && !isInDoubt(state, this.name);
  }

  isChanged(state: RecordState): boolean {
    if (this.many) return !!peekMembers(state, this)?.isChanged;
    if (!state.edits?.has(this)) return false;
    const edit = state.edits.get(this);
    const saved = state.saved[this.slot];
    if (edit === PRESUMED_EMPTY || isInDoubt(state, this.name)) return true;
    // To empty it is a change unless the server is known to have it empty.
    return state.isNew ? (edit || null) !== (saved || null) : edit !== saved;
  }

  collect(state: RecordState): RelationshipChange | undefined {
    return (this.many ? collectMembers : collectTarget)(state, this);
  }

  apply(state: RecordState, change: RelationshipChange): void {
    (this.many ? applyMembers : applyTarget)(state, this, change);
  }

  commit(state: RecordState, change: RelationshipChange, commit: Commit): void {
    (this.many ? commitMembers : commitTarget)(state, this, change, commit);
  }

  rollback(state: RecordState, sending: RelationshipChange | undefined): void {
    revert(state, this, sending);
    if (sending) this.apply(state, sending);
  }

  preserve(state: RecordState, stamp: Stamp): (next: RecordState) => void {
    if (!this.many && !state.saved[this.slot] && state.saved[this.slot] !== null) return noop;
    const related = relatedOnServer(state, this);
    return (next) => setSaved(next, this, successorsOf(related, stamp), stamp);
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
    if (name !== this.#related?.name) {
      const { cache } = this.type;
      this.inverseOn(cache.find(name) ?? cache.typeOf(cache.schema.guess(name) ?? this.#placeholder(name)));
    }
    return this.#related!;
  }

  #checkIdentifier(identifier: Identifier): void {
    if (!isText(identifier?.type) || !toId(identifier.id)) refuse(identifier, this);
    this.typeNamed(identifier.type);
  }

  /** The server may know more kinds of record than the app. But the one that a declaration names must have a model. */
  #placeholder(name: string): ModelSchema {
    const { schema } = this.type.cache;
    if (!this.meta.options.polymorphic) schema.get(this.meta.type, this);
    cacheAdvisor?.warnOfMissingModel(this, name);
    return schema.placeholder(name);
  }

  #pairWith(related: RecordType): Relationship {
    const meta = checkedInverse(this.type.cache.schema, { owner: this.type.schema, meta: this.meta }, related.schema);
    // With an implicit inverse, a record that goes can find everything that points to it.
    const inverse = meta ? (related.field(meta.name) as Relationship) : new Relationship(related, IMPLICIT);
    cacheAdvisor?.checkInverse(this, inverse);
    inverse.#inverses.set(this.type, this);
    this.#inverses.set(related, inverse);
    return inverse;
  }
}
