import type { Attribute, FieldCodec } from '../core/cache/attribute.ts';
import type { Field } from '../core/cache/field.ts';
import { isChangedInPlace, originalOf } from '../core/cache/in-place.ts';
import { storeOf } from '../core/requests/context.ts';
import { servicesOf } from '../core/schema/services.ts';
import type { Transform } from '../core/serializers/transforms.ts';
import { requestAdvisor } from '../core/requests/advice.ts';
import { clone, isObject } from '../core/support/values.ts';
import { warnOnce } from '../core/support/warn.ts';
import type { Omissions } from './omissions.ts';
import { decode, encode, type Tagged } from './values.ts';

function transformOf({ type, meta }: Field): Transform | undefined {
  const name = meta.kind === 'attribute' && meta.type;
  return name ? (servicesOf(storeOf(type)).transformFor(name) as Transform) : undefined;
}

/** Turns fields' values into their stored form and back. Either gives `undefined` for a value that stays unknown. */
export class Codec {
  /** Whether `export` has left any value out. */
  hasLeftOut = false;

  /** A change keeps its files, and what the app has changed in place. */
  constructor(
    readonly omissions: Omissions,
    private readonly isForChanges?: boolean,
  ) {}

  readonly export: FieldCodec = (field, held) => {
    if (this.omissions.hasField(field)) return void (this.hasLeftOut = true);
    if (typeof held === 'string') return held;
    try {
      if (held && (field as Attribute).exportValue) return (field as Attribute).exportValue!(held, this.export);
      return this.#encode(field, !this.isForChanges && isChangedInPlace(held) ? originalOf(held) : held);
    } catch (error) {
      if (requestAdvisor) warnOnce(field, 'stored', () => `${field} cannot be stored. ${(error as Error).message}`);
      return void (this.hasLeftOut = true);
    }
  };

  readonly import: FieldCodec = (field, stored) => {
    if (this.omissions.hasField(field)) return undefined;
    const attribute = field as Attribute;
    if (attribute.isVerbatim && !isObject(stored)) return stored;
    const isWire = (stored as Tagged | null)?.$ === 'wire';
    let value = attribute.importValue ? stored : decode(isWire ? (stored as Tagged).value : stored);
    try {
      if (isWire) value = transformOf(field)!.deserialize(value, field.meta.options);
      else if (attribute.importValue) value = attribute.importValue(value, this.import);
      if (attribute.isVerbatim === false) attribute.check(value);
      return value;
    } catch {
      // The model has changed since.
      return undefined;
    }
  };

  #encode(field: Field, value: unknown): unknown {
    try {
      return encode(value, this.isForChanges);
    } catch {
      const transform = transformOf(field);
      if (!transform) return encode(clone(value), this.isForChanges);
      return { $: 'wire', value: encode(clone(transform.serialize(value, field.meta.options))) };
    }
  }
}
