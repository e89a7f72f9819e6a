import { host } from '../host.ts';
import { singularize } from '../inflector/index.ts';
import type { HasMany } from '../relationships/has-many-list.ts';
import type { AsyncBelongsTo, AsyncHasMany } from '../relationships/async.ts';
import { dasherize } from '../support/strings.ts';
import { define, isHash } from '../support/values.ts';
import type { Model } from './model.ts';
import { type RecordState, STATE, type Stateful } from './record-state.ts';
import type { Schema } from './schema.ts';

export interface AttributeOptions {
  defaultValue?: unknown;
  /** Edits inside the value render, dirty the record and roll back. */
  deep?: boolean;
  allowNull?: boolean;
  [custom: string]: unknown;
}

export interface RelationshipOptions {
  async?: boolean;
  inverse?: string | null;
  polymorphic?: boolean;
  as?: string;
  [custom: string]: unknown;
}

export interface AttributeMeta {
  kind: 'attribute';
  name: string;
  key: string;
  type?: string;
  options: AttributeOptions;
  isAttribute: true;
}

export interface RelationshipMeta {
  kind: 'belongsTo' | 'hasMany';
  name: string;
  key: string;
  type: string;
  options: RelationshipOptions;
}

export type FieldMeta = AttributeMeta | RelationshipMeta;

/** Works as a legacy decorator, as a standard one on an `accessor`, and as a value in `.extend({})`. */
export interface FieldDecorator<Value = unknown> {
  (prototype: object, name: string): void;
  <This, V>(accessor: ClassAccessorDecoratorTarget<This, V>, context: ClassAccessorDecoratorContext<This, V>): void;
  /** Carries the field's type to `.extend`. It is never set. */
  readonly valueType?: Value;
}

interface BuiltInValues {
  string: string;
  number: number;
  boolean: boolean;
  date: Date;
  'date-only': Date;
}

type AttributeValue<T> = T extends keyof BuiltInValues ? BuiltInValues[T] | null | undefined : unknown;

interface Attr extends FieldDecorator {
  <T extends string>(type: T, options?: AttributeOptions): FieldDecorator<AttributeValue<T>>;
  <Value = unknown>(options?: AttributeOptions): FieldDecorator<Value>;
}

interface Related<Sync, Async> extends FieldDecorator<Async> {
  (type: string, options: RelationshipOptions & { async: false }): FieldDecorator<Sync>;
  (type?: string, options?: RelationshipOptions): FieldDecorator<Async>;
  (options: RelationshipOptions): FieldDecorator<Sync | Async>;
}

/** A standard decorator is not told its class, so a class's fields are found by their getters. */
export const metaByGetter = new WeakMap<object, FieldMeta>();
const decorators = new WeakSet<object>();

export const isFieldDecorator = (value: unknown): value is FieldDecorator => decorators.has(value as object);

function accessorFor(meta: FieldMeta): PropertyDescriptor {
  const { name } = meta;
  // Subclasses share this accessor, and may each keep the field at another place.
  let schema: Schema | undefined;
  let slot = 0;
  const fieldOf = ({ type }: RecordState) => {
    if (type.schema !== schema) {
      schema = type.schema;
      slot = type.field(name).slot;
    }
    return type.bySlot[slot]!;
  };
  // A prototype has no state, and Ember reads and writes prototypes when it applies a mixin.
  function get(this: Partial<Stateful>) {
    const state = this[STATE];
    return state && fieldOf(state).get(state);
  }
  function set(this: Partial<Stateful>, value: unknown) {
    const state = this[STATE];
    if (state) fieldOf(state).set(state, value);
    else define(this, name, value);
  }
  metaByGetter.set(get, meta);
  return { get, set: host.objects!.setter?.(name, set) ?? set, configurable: true };
}

function fieldOfKind(kind: FieldMeta['kind']): unknown {
  const field = (first?: unknown, second?: unknown, third?: unknown): unknown => {
    const isStandard = isHash(second) && 'addInitializer' in second;
    if (isHash(first) && (isStandard || typeof second === 'string')) {
      return (field() as typeof field)(first, second, third);
    }
    const [type, options = {}] = isHash(first) ? [undefined, first] : [first as string | undefined, second];

    const decorator = (target: object, context: string | { name: string }, descriptor?: object) => {
      const name = typeof context === 'string' ? context : context.name;
      host.advisor?.checkDeclaration({ kind, name, type, options, target, context, descriptor });
      const meta = { type, kind, options, name, key: name } as FieldMeta;
      if (meta.kind === 'attribute') meta.isAttribute = true;
      else meta.type = dasherize(type ?? (kind === 'hasMany' ? singularize(name) : name));
      return accessorFor(meta);
    };
    decorators.add(decorator);
    return decorator;
  };
  decorators.add(field);
  return field;
}

export const attr = fieldOfKind('attribute') as Attr;
export const belongsTo = fieldOfKind('belongsTo') as Related<Model | null, AsyncBelongsTo>;
export const hasMany = fieldOfKind('hasMany') as Related<HasMany, AsyncHasMany>;
