import { changedAttributes } from '../cache/edits.ts';
import { type RecordState, STATE, type Stateful, stateOf } from '../cache/record-state.ts';
import { BaseObject } from '../object/base-object.ts';
import { reload } from '../reads/reload.ts';
import { type BelongsToReference, type HasManyReference, referenceTo } from '../relationships/references.ts';
import { storeOf } from '../requests/context.ts';
import { recordErrors } from '../requests/record-errors.ts';
import { snapshotOf } from '../requests/request-capture.ts';
import type { AttributeMeta, RelationshipMeta, Visitor } from '../schema/metas.ts';
import type { FindOptions, SaveOptions } from '../schema/options.ts';
import { HAS_ID, type Store } from '../schema/public-types.ts';
import type { ChangedAttributes, SerializeOptions, Snapshot } from '../schema/snapshot.ts';
import { define } from '../support/define.ts';
import { hints } from '../support/hints.ts';
import { host } from '../support/host.ts';
import { Problem } from '../support/problem.ts';
import type { Hash } from '../support/values.ts';
import { save } from '../writes/save.ts';
import { type ChangedRelationships, changedRelationships, rollbackRecord, setId, unloadState } from './editing.ts';
import { type Errors, errorsOf } from './errors.ts';
import { takeArriving } from './materialize.ts';
import { ALL_EDITS, type RecordOwner } from './record-owner.ts';
import { Reflection } from './reflection.ts';
import { type DirtyType, dirtyTypeOf, FLAGS, quickStatusOf, stateNameOf, statusOf } from './status.ts';

export type ModelClass = typeof Model;

type OwnTypes = { model: Model; modelClass: ModelClass };

declare module '../schema/public-types.ts' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it merges
  interface PublicTypes extends OwnTypes {}
}

// An interface, so that a subclass may redefine any of these as a field or as a getter.
export interface Model extends Readonly<Record<Exclude<keyof typeof FLAGS, 'isDestroying'>, boolean>> {
  readonly store: Store;
  readonly errors: Errors<this>;

  /** Whether an attribute or a relationship differs from what the server has. */
  readonly hasChanges: boolean;
  readonly dirtyType: DirtyType;
  readonly adapterError: Error | null;
  readonly currentState: { readonly stateName: string };
}

export class Model extends Reflection {
  constructor() {
    super();
    const state = takeArriving();
    if (!state) throw new Problem('Only a store can make a record', hints.construct);
    (this as unknown as Stateful)[STATE] = state;
    state.record = this;
    host.own?.(this, storeOf(state.type));
  }

  get id(): string | null {
    const state = stateOf(this);
    // A saved record's id never changes, so reading it entangles nothing.
    if (state && state.phase !== 'saved') state.trackKey('id');
    return state?.id;
  }

  set id(value: string | number | null) {
    setId(stateOf(this), value);
  }

  save(options?: SaveOptions): Promise<this> {
    return storeOfRecord(this).saveRecord(this, options);
  }

  reload(options?: Pick<FindOptions, 'include' | 'fields' | 'adapterOptions' | 'signal'>): Promise<this> {
    return reload(this, options);
  }

  deleteRecord(): void {
    storeOfRecord(this).deleteRecord(this);
  }

  destroyRecord(options?: SaveOptions): Promise<this> {
    this.deleteRecord();
    return stateOf(this).isLoaded ? this.save(options) : save(this);
  }

  unloadRecord(): void {
    storeOfRecord(this).unloadRecord(this);
  }

  override destroy(): void {
    unloadState(stateOf(this));
  }

  override setProperties<P extends object>(properties: P): P {
    const owner = stateOf(this).type.cache.owner as RecordOwner;
    return owner.group(() => BaseObject.prototype.setProperties.call(this, properties) as P);
  }

  changedAttributes(): ChangedAttributes {
    stateOf(this).trackKey(ALL_EDITS);
    return changedAttributes(stateOf(this));
  }

  changedRelationships(): ChangedRelationships {
    stateOf(this).trackKey(ALL_EDITS);
    return changedRelationships(stateOf(this));
  }

  rollbackAttributes(): void {
    const state = stateOf(this);
    rollbackRecord(state, state.type.attributes);
  }

  /** Takes back every edit, on both sides of each relationship. */
  rollback(): void {
    const state = stateOf(this);
    rollbackRecord(state, [...state.type.relationships, ...state.type.attributes]);
  }

  belongsTo<T extends Model = Model>(name: string): BelongsToReference<T> {
    return referenceTo(this, name, 'belongsTo') as BelongsToReference<T>;
  }

  hasMany<T extends Model = Model>(name: string): HasManyReference<T> {
    return referenceTo(this, name, 'hasMany') as HasManyReference<T>;
  }

  serialize(options?: SerializeOptions): Hash {
    return snapshotOf(stateOf(this)).serialize(options);
  }

  /** The attributes, and the id of each `belongsTo`. */
  toJSON(options?: SerializeOptions): Hash {
    const snapshot = snapshotOf(stateOf(this));
    const json = { ...(options?.includeId && { id: snapshot.id }), ...snapshot.attributes() } as Hash;
    snapshot.eachRelationship((name, { kind }) => {
      if (kind === 'belongsTo') json[name] = snapshot.belongsTo(name, { id: true }) ?? null;
    });
    return json;
  }

  eachAttribute<This>(callback: Visitor<AttributeMeta, This>, binding?: This): void {
    stateOf(this).type.model.eachAttribute(callback, binding);
  }

  eachRelationship<This>(callback: Visitor<RelationshipMeta, This>, binding?: This): void {
    stateOf(this).type.model.eachRelationship(callback, binding);
  }

  relationshipFor(name: string): RelationshipMeta | undefined {
    return stateOf(this).type.model.relationshipsByName.get(name);
  }

  inverseFor(name: string): RelationshipMeta | null {
    return stateOf(this).type.model.inverseFor(name, storeOfRecord(this));
  }

  _createSnapshot(): Snapshot {
    return snapshotOf(stateOf(this));
  }

  override toString(): string {
    return `<model::${stateOf(this)}>`;
  }
}

const storeOfRecord = (record: Model): Store => storeOf(stateOf(record).type);

/** Defines a property that follows the record's state, and that an app may still assign. */
function defineGetter(name: string, get: (state: RecordState, record: Model) => unknown, trackedKey?: string): void {
  Object.defineProperty(Model.prototype, name, {
    configurable: true,
    get(this: Model) {
      const state = stateOf(this);
      if (trackedKey) state?.trackKey(trackedKey);
      return state && get(state, this);
    },
    set(this: Model, value: unknown) {
      define(this, name, value);
    },
  });
}

defineGetter('store', (state) => storeOf(state.type));
defineGetter('errors', errorsOf);
defineGetter('dirtyType', (state) => dirtyTypeOf(quickStatusOf(state)), 'dirtyType');
defineGetter('currentState', (state) => ({ stateName: stateNameOf(quickStatusOf(state)) }), 'currentState');
defineGetter('adapterError', (state) => recordErrors.peek(state)?.adapterError ?? null, 'adapterError');
defineGetter(
  'isDestroyed',
  (state, record) => state.phase === 'gone' && (host.objects!.isDestroyed?.(record) ?? true),
  'isDestroying',
);
for (const [name, bit] of Object.entries(FLAGS)) {
  const flagsOf = bit === FLAGS.hasChanges ? statusOf : quickStatusOf;
  defineGetter(name, (state) => !!(flagsOf(state) & bit), name);
}
Object.defineProperty(Model.prototype, HAS_ID, { value: true });

// Compiled decorators search the whole chain of prototypes for each field of each new record, so it is kept short.
Object.defineProperties(Model.prototype, {
  ...Object.getOwnPropertyDescriptors(BaseObject.prototype),
  ...Object.getOwnPropertyDescriptors(Model.prototype),
});
// Not where a host has compiled classes to functions, each of which checks that `this` is an instance of it.
if (Function.toString.call(Model).startsWith('class')) Object.setPrototypeOf(Model.prototype, Object.prototype);
