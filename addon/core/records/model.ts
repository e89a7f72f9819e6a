import { identify } from '../cache/identity.ts';
import { unload } from '../cache/removal.ts';
import { host } from '../host.ts';
import { BaseObject } from '../object/base-object.ts';
import { membersOf } from '../relationships/graph.ts';
import { listOf } from '../relationships/has-many-list.ts';
import { type BelongsToReference, type HasManyReference, referenceTo } from '../relationships/references.ts';
import { reload } from '../store/find-record.ts';
import type { FindOptions, SaveOptions } from '../store/options.ts';
import { save } from '../store/saving.ts';
import type { Store } from '../store/store.ts';
import { Problem } from '../support/problem.ts';
import { define, type Hash, toId } from '../support/values.ts';
import { Capture } from './capture.ts';
import { batch } from './changes.ts';
import {
  type ChangedAttributes,
  changedAttributes,
  type ChangedRelationships,
  changedRelationships,
  hasChanges,
  rollback,
} from './editing.ts';
import { type Errors, errorsOf } from './errors.ts';
import type { AttributeMeta, RelationshipMeta } from './fields.ts';
import { takeArriving } from './materialize.ts';
import { type RecordState, STATE, stateOf, type Stateful } from './record-state.ts';
import { Reflection, type Visitor } from './reflection.ts';
import type { SerializeOptions, Snapshot } from './snapshot.ts';
import { dirtyTypeOf, FLAGS, stateNameOf, statusOf } from './status.ts';

export type ModelClass = typeof Model;

// An interface, so that a subclass may redefine any of these as a field or as a getter.
export interface Model extends Readonly<Record<(typeof FLAGS)[number], boolean>> {
  readonly store: Store;
  readonly errors: Errors;
  readonly isLoading: boolean;
  /** Whether an attribute or a relationship differs from what the server has. */
  readonly hasChanges: boolean;
  readonly dirtyType: 'created' | 'updated' | 'deleted' | '';
  readonly adapterError: Error | null;
  readonly currentState: { readonly stateName: string };
}

export class Model extends Reflection {
  constructor() {
    super();
    const state = takeArriving();
    if (!state) throw new Problem('Only a store can make a record', 'construct');
    (this as unknown as Stateful)[STATE] = state;
    state.record = this;
    host.own?.(this, state.type.cache.store);
  }

  get id(): string | null {
    const state = stateOf(this);
    // A saved record's id never changes, so reading it entangles nothing.
    return state && (state.phase === 'saved' ? state : watched(state)).id;
  }

  set id(value: string | number | null) {
    const state = stateOf(this);
    const id = toId(value);
    if (id === state.id) return;
    if (!id || state.id || !state.isNew) throw new Problem(`Cannot change the id of ${state} to ${id}`);
    if (state.type.peek(id)) throw new Problem(`${state.type.name}:${id} is already in the store`, 'duplicate-id');
    batch(() => identify(state, id));
  }

  save(options?: SaveOptions): Promise<this> {
    return storeOf(this).saveRecord(this, options);
  }

  reload(options?: Pick<FindOptions, 'include' | 'adapterOptions' | 'signal'>): Promise<this> {
    return reload(this, options);
  }

  deleteRecord(): void {
    storeOf(this).deleteRecord(this);
  }

  destroyRecord(options?: SaveOptions): Promise<this> {
    this.deleteRecord();
    return stateOf(this).isLoaded ? this.save(options) : save(this);
  }

  unloadRecord(): void {
    storeOf(this).unloadRecord(this);
  }

  override destroy(): void {
    batch(() => unload(stateOf(this)));
  }

  changedAttributes(): ChangedAttributes {
    return changedAttributes(watchedWhole(stateOf(this)));
  }

  changedRelationships(): ChangedRelationships {
    return changedRelationships(watchedWhole(stateOf(this)));
  }

  rollbackAttributes(): void {
    rollback(stateOf(this));
  }

  /** Takes back every edit, on both sides of each relationship. */
  rollback(): void {
    rollback(stateOf(this), true);
  }

  belongsTo<T extends Model = Model>(name: string): BelongsToReference<T> {
    return referenceTo(this, name, 'belongsTo') as BelongsToReference<T>;
  }

  hasMany<T extends Model = Model>(name: string): HasManyReference<T> {
    return referenceTo(this, name, 'hasMany') as HasManyReference<T>;
  }

  serialize(options?: SerializeOptions): Hash {
    return new Capture(stateOf(this)).snapshot.serialize(options);
  }

  /** The attributes, and the id of each `belongsTo`. */
  toJSON(options?: SerializeOptions): Hash {
    const { snapshot } = new Capture(stateOf(this));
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
    const { model, cache } = stateOf(this).type;
    return model.inverseFor(name, cache.store);
  }

  _createSnapshot(): Snapshot {
    return new Capture(stateOf(this)).snapshot;
  }

  override toString(): string {
    return `<model::${stateOf(this)}>`;
  }
}

const storeOf = (record: Model): Store => stateOf(record).type.cache.store;

function watched(state: RecordState): RecordState {
  state.statusSignal = host.track?.(state.statusSignal);
  return state;
}

function watchedWhole(state: RecordState): RecordState {
  state.signal = host.track?.(state.signal);
  for (const field of state.type.relationships) if (field.many) listOf(membersOf(state, field)).watch();
  return watched(state);
}

const getters: Record<string, (state: RecordState) => unknown> = {
  store: (state) => state.type.cache.store,
  errors: (state) => errorsOf(state).proxy,
  isLoading: () => false,
  hasChanges: (state) => hasChanges(watchedWhole(state)),
  dirtyType: (state) => dirtyTypeOf(watched(state)),
  currentState: (state) => ({ stateName: stateNameOf(watched(state)) }),
  adapterError: (state) => watched(state).extras?.error ?? null,
  isDestroying: (state) => watched(state).phase === 'gone',
  isDestroyed: (state) => watched(state).phase === 'gone',
};
FLAGS.forEach((flag, bit) => (getters[flag] = (state) => !!((statusOf(watched(state)) >> bit) & 1)));
// A deleted record keeps its attributes, so a page that still shows it must not fall back to a spinner.
getters.isLoaded = (state) => watched(state).phase !== 'gone' || state.isDeleted;
getters.isEmpty = (state) => watched(state).phase === 'gone' && !(state.isDeleted && state.stamp);

for (const [name, get] of Object.entries(getters)) {
  Object.defineProperty(Model.prototype, name, {
    configurable: true,
    get(this: Model) {
      return stateOf(this) && get(stateOf(this));
    },
    set(this: Model, value: unknown) {
      define(this, name, value);
    },
  });
}

// Compiled decorators search the whole chain of prototypes for each field of each new record, so it is kept short.
Object.defineProperties(Model.prototype, {
  ...Object.getOwnPropertyDescriptors(BaseObject.prototype),
  ...Object.getOwnPropertyDescriptors(Model.prototype),
});
// Not where a host has compiled classes to functions, each of which checks that `this` is an instance of it.
if (Function.toString.call(Model).startsWith('class')) Object.setPrototypeOf(Model.prototype, Object.prototype);
