import { define } from '../support/define.ts';
import { host } from '../support/host.ts';
import type { Hash } from '../support/values.ts';
import type { FieldDecorator } from './declaration.ts';
import { initialize } from './initialize.ts';
import { mix } from './mix.ts';

type Class<T = object> = abstract new (...args: never[]) => T;

type Members<P> = { [K in keyof P]: P[K] extends FieldDecorator<infer Value> ? Value : P[K] };

type Mixed<List> = List extends [infer First, ...infer Rest] ? Members<First> & Mixed<Rest> : unknown;

/** The class that `Base.extend(...mixins)` returns. */
export type Extended<Base extends Class, Mixins> = Omit<Base, 'prototype'> & {
  new (): InstanceType<Base> & Mixed<Mixins>;
  prototype: InstanceType<Base> & Mixed<Mixins>;
};

/** What `this` is in a method that is given to `.extend`. */
export type WithSuper<T> = T & { _super(...args: unknown[]): unknown };

/** Marks the type of an async relationship, which is assigned its content. */
export declare const ASSIGNED: unique symbol;

/** An object whose property of that name, if it has one, is no async relationship. */
type NotAsyncAt<Key extends string> = string extends Key
  ? object
  : object & { readonly [K in Key]?: ({ readonly [ASSIGNED]?: never } & NonNullable<unknown>) | null };

export interface BaseObject {
  readonly isDestroying: boolean;
  readonly isDestroyed: boolean;
}

/** The familiar methods of Ember's objects, on a plain class with no state of its own. */
export class BaseObject {
  static create<T extends BaseObject>(this: new () => T, properties: object = {}): T {
    const instance = new (this as new (properties: object) => T)(properties);
    host.own?.(instance, properties);
    initialize(instance, properties);
    return instance;
  }

  static extend<Base extends Class, const Mixins extends object[]>(
    this: Base,
    ...mixins: Mixins & { [K in keyof Mixins]: ThisType<WithSuper<InstanceType<Base> & Mixed<Mixins>>> }
  ): Extended<Base, Mixins> {
    return class extends (this as unknown as typeof BaseObject) {}.reopen(...mixins) as never;
  }

  static reopen<Base extends Class>(this: Base, ...mixins: object[]): Base {
    mix(this.prototype as Hash, mixins);
    return this;
  }

  static reopenClass<Base extends Class>(this: Base, ...mixins: object[]): Base {
    mix(this as unknown as Hash, mixins);
    return this;
  }

  constructor(properties?: object) {
    // Before a subclass's fields, which may use services.
    if (properties) host.own?.(this, properties);
  }

  /** @internal Keeps Vue from wrapping it in a proxy. */
  get __v_skip(): true {
    return true;
  }

  init(): void {}

  willDestroy(): void {}

  destroy(): void {
    if (this.isDestroying) return;
    define(this, 'isDestroying', true);
    this.willDestroy();
    host.objects!.destroy?.(this);
    define(this, 'isDestroyed', true);
  }

  get<K extends keyof this & string>(key: K): this[K];
  get(path: string): unknown;
  get(path: string): unknown {
    return host.objects!.get(this, path);
  }

  set<K extends keyof this & string, V extends this[K] | (this[K] & { [ASSIGNED]?: unknown })[typeof ASSIGNED]>(
    key: K,
    value: V,
  ): V;
  set<K extends string, V>(this: NotAsyncAt<NoInfer<K>>, path: K, value: V): V;
  set<V>(path: string, value: unknown extends V ? V : never): V;
  set<V>(path: string, value: V): V {
    return host.objects!.set(this, path, value) as V;
  }

  getProperties<K extends keyof this & string>(...keys: K[] | [K[]]): Pick<this, K>;
  getProperties(...paths: string[] | [string[]]): Hash;
  getProperties(...paths: string[] | [string[]]): Hash {
    return Object.fromEntries(paths.flat().map((path) => [path, host.objects!.get(this, path)]));
  }

  setProperties<P extends object>(properties: P): P {
    for (const [path, value] of Object.entries(properties ?? {})) host.objects!.set(this, path, value);
    return properties;
  }

  toggleProperty(path: string): boolean {
    return this.set(path, !this.get(path));
  }

  incrementProperty(path: string, step = 1): number {
    return this.set(path, (Number(this.get(path)) || 0) + step);
  }

  decrementProperty(path: string, step = 1): number {
    return this.incrementProperty(path, -step);
  }
}

Object.assign(BaseObject.prototype, { isDestroying: false, isDestroyed: false });
