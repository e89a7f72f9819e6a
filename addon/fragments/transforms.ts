// Fragments go to and from the server's form through their own serializers.
import { BaseObject } from '../core/object/base-object.ts';
import type { ModelSchema } from '../core/schema/model-schema.ts';
import type { Store } from '../core/schema/public-types.ts';
import { schemaOf, servicesOf } from '../core/schema/services.ts';
import type { Snapshot } from '../core/schema/snapshot.ts';
import { Unreadable } from '../core/schema/unreadable.ts';
import type { FieldSerializer, NestingTransform } from '../core/serializers/field-serializer.ts';
import { JSONSerializer } from '../core/serializers/json.ts';
import type { Serializer } from '../core/serializers/serializer.ts';
import { BUILT_IN_TRANSFORMS, isRounded, MEANS_EMPTY, type Transform } from '../core/serializers/transforms.ts';
import { hints } from '../core/support/hints.ts';
import { host } from '../core/support/host.ts';
import { Problem } from '../core/support/problem.ts';
import { entryOf, type Hash, isHash, isPlain } from '../core/support/values.ts';
import { ARRAY, type DeclaredOptions, type Form, FRAGMENT, FRAGMENT_ARRAY } from './declaration.ts';
import { isFragmentModel, namedModel, normalizedModels, ownerFrom } from './fragment-type.ts';

/** The serializer of the fragment's owner. The memory backend's keeps each field under its own name. */
type Outer = FieldSerializer & { usesFieldNames?: boolean };

const verbatimSerializers = new WeakMap<Store, Serializer>();

abstract class NestedTransform extends BaseObject {
  declare store?: Store;

  /** An app's serializer may call a transform by itself, with the value and the options alone. */
  protected storeOf(outer: Outer | undefined): Store {
    return outer?.store ?? this.store ?? (host.storeOf!(this) as Store);
  }
}

class FragmentTransform extends NestedTransform implements NestingTransform {
  /** What it cannot read it leaves as it is, for the cache to refuse by the field's name. */
  deserialize(raw: unknown, options: DeclaredOptions, siblings?: Hash, outer?: Outer): unknown {
    if (!isHash(raw)) return raw;
    const store = this.storeOf(outer);
    const name = namedModel(options, raw, () => ownerFrom(siblings)) ?? options.itemType!;
    const model = schemaOf(store).find(name) ?? schemaOf(store).guess(name);
    if (!model || !isFragmentModel(model.model)) return raw;

    const { data } = this.#serializerFor(model, outer).normalize(model.model, raw);
    if (data === undefined)
      throw new Problem(`The serializer for '${model.name}' cannot read a fragment. Have it extend JSONSerializer`);
    if (!data) return null;
    const attributes = data.attributes ?? {};
    for (const { name: field } of model.relationships) {
      const linkage = data.relationships?.[field]?.data;
      if (linkage !== undefined) attributes[field] = linkage;
    }
    if (options.polymorphic) normalizedModels.set(attributes, model.name);
    return attributes;
  }

  serialize(value: unknown, options?: DeclaredOptions, outer?: Outer): unknown {
    if (!value) return null;
    const snapshot = value as Snapshot;
    const model = schemaOf(this.storeOf(outer)).get(snapshot.modelName);
    const json = this.#serializerFor(model, outer).serialize(snapshot);
    const { typeKey = 'type' } = options ?? {};
    // The memory backend has only this to tell the model by.
    if (outer?.usesFieldNames && options?.polymorphic && typeof typeKey === 'string') json[typeKey] ??= model.name;
    return json;
  }

  #serializerFor({ name }: ModelSchema, outer: Outer | undefined): Serializer {
    const store = this.storeOf(outer);
    if (!outer?.usesFieldNames) return store.serializerFor(name);
    return entryOf(verbatimSerializers, store, () => JSONSerializer.create({ store, usesFieldNames: true }));
  }
}

class FragmentArrayTransform extends FragmentTransform {
  override deserialize(raw: unknown, options: DeclaredOptions, siblings?: Hash, outer?: Outer): unknown {
    return Array.isArray(raw) ? raw.map((item) => super.deserialize(item, options, siblings, outer)) : raw;
  }

  override serialize(value: unknown, options?: DeclaredOptions, outer?: Outer): unknown {
    return value ? (value as Snapshot[]).map((item) => super.serialize(item, options, outer)) : null;
  }
}

/** Whether a built-in transform has made less of an item than the server sent. */
function isLossy(transform: Transform, raw: unknown, value: unknown): boolean {
  const meansEmpty = transform[MEANS_EMPTY];
  if (!meansEmpty || raw === null || raw === value) return false;
  if (isRounded(transform, raw, value)) return true;
  return (value === null || value === false) && (isPlain(raw) || !meansEmpty.test(raw as string));
}

class ArrayTransform extends NestedTransform implements NestingTransform {
  deserialize(raw: unknown, options: DeclaredOptions, _siblings?: Hash, outer?: Outer): unknown {
    const transform = this.#itemTransform(options, outer);
    if (!transform || !Array.isArray(raw)) return raw;
    const items = raw.map((item) => transform.deserialize(item, options));
    return items.some((item, index) => isLossy(transform, raw[index], item)) ? new Unreadable(raw, items) : items;
  }

  serialize(value: unknown, options?: DeclaredOptions, outer?: Outer): unknown {
    const transform = this.#itemTransform(options, outer);
    return value ? (value as unknown[]).map((item) => (transform ? transform.serialize(item, options) : item)) : null;
  }

  #itemTransform(options: DeclaredOptions | undefined, outer: Outer | undefined): Transform | undefined {
    const name = options?.itemType;
    const transform = name && servicesOf(this.storeOf(outer)).transformFor(name);
    if (name && !transform) throw new Problem(`No transform was found for '${name}', in an array`, hints.transform);
    return (transform || undefined) as Transform | undefined;
  }
}

const TRANSFORMS = { [FRAGMENT]: FragmentTransform, [FRAGMENT_ARRAY]: FragmentArrayTransform, [ARRAY]: ArrayTransform };

/**
 * Registers a field's transform, and gives the name for its `meta.type`. That is spelled as ember-data-model-fragments
 * spells it, since factories read from it what the field holds.
 */
export function transformNameFor(form: Form, itemType: string | undefined): string {
  const name = itemType ? `${form}$${itemType}` : form;
  BUILT_IN_TRANSFORMS.set(name, TRANSFORMS[form] as never);
  return name;
}
