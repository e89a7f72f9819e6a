/** What the core asks of Ember, beside tracking. With no Ember, every member but `objects` is absent. */
export interface Host {
  /** Tells computed properties and observers of a change. They follow a property's name, and not what it reads. */
  dirtyKey?(object: object, key: string): void;
  /** Runs whatever must hear of a change at once, now that a whole batch of them has been made. */
  runObservers?(): void;
  /**
   * Introduces an object that answers for its own properties. `watch` tracks one of them, and returns the record that
   * it is read from, if any. An object that `mayBeEmpty` counts as false when its `isTruthy` is.
   */
  adopt?(proxy: object, watch: (key: string) => object | null | void, mayBeEmpty?: boolean): void;
  /** Runs `read`, and gives what it has read, through cached getters too: signals, and state of the framework's own. */
  sourcesOf?(read: () => void): object[];
  /** It grows when such state changes, and is 0 for what never does. */
  revisionOf?(source: object): number;
  /** Calls `listener` whenever the framework has caught up with changes to its own state. */
  afterRenders?(listener: () => void): void;
  /** Has tests wait for a request of the store's. */
  wait?(promise: Promise<unknown>): void;
  /** The same for any call of `adapter.ajax`, which an app may also make by itself. */
  waitForAjax?(promise: Promise<unknown>): void;
  /** Gives `object` the owner of `from`. */
  own?(object: object, from: object): void;
  /** The store of an adapter or serializer that the framework made. */
  storeOf?(object: object): object | undefined;
  /** The framework's own object model, which replaces the plain one. */
  objects?: ObjectModel;
}

export interface Accessor {
  get(this: object): unknown;
  set(this: object, value: unknown): void;
}

export interface ObjectModel {
  get(object: object, path: string): unknown;
  set(object: object, path: string, value: unknown): unknown;
  /** Whether `value` is a mixin of the framework's, which only `mix` can read. */
  isMixin?(value: object): boolean;
  mix(target: object, properties: object): void;
  /**
   * Wraps the accessor of a field, which tells its watchers itself. With a `prototype`, reading the field starts a
   * request, so whatever only watches it must not read it.
   */
  accessor?(name: string, accessor: Accessor, prototype?: object): Accessor;
  /** Runs `init`, and starts whatever `mix` declared. */
  initialize?(object: object): void;
  destroy?(object: object): void;
  onDestroy?(owner: object, listener: () => void): void;
  /** Whether what `destroy` began has finished. */
  isDestroyed?(object: object): boolean;
}

// Classes are declared before any store exists, so the seam cannot belong to a store.
export const host: Host = {};
