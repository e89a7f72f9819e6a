import { BaseObject } from '../object/base-object.ts';
import type { AttributeOptions } from '../schema/metas.ts';
import { isLargeInteger, isPlain, isText } from '../support/values.ts';
import { pad, parseDate, toISO } from './parse-date.ts';

/** On a built-in transform: the raw values for which an empty result is right, rather than a failure to read. */
export const MEANS_EMPTY = Symbol();

const BLANK = /^\s*$/;

/** Turns an attribute's value between the server's form and the app's. */
export class Transform extends BaseObject {
  /** @internal */
  declare [MEANS_EMPTY]?: RegExp;

  deserialize(serialized: unknown, _options?: AttributeOptions): unknown {
    return serialized;
  }

  serialize(value: unknown, _options?: AttributeOptions): unknown {
    return value;
  }
}

const toText = (value: unknown): string | null => (value == null ? null : String(value as string));

export class StringTransform extends Transform {
  override deserialize(serialized: unknown, _options?: AttributeOptions): string | null {
    if (isText(serialized)) return serialized;
    const hasText = Array.isArray(serialized) ? !serialized.some(isPlain) : !isPlain(serialized);
    return hasText ? toText(serialized) : null;
  }

  override serialize(value: unknown, _options?: AttributeOptions): unknown {
    return toText(value);
  }
}

function toNumber(value: unknown): number | null {
  if (typeof value === 'number') return isFinite(value) ? value : null;
  const isNumeric = isText(value)
    ? /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i.test(value)
    : value != null && !isPlain(value);
  return isNumeric && isFinite(Number(value)) ? Number(value) : null;
}

export class NumberTransform extends Transform {
  override deserialize(serialized: unknown, _options?: AttributeOptions): number | null {
    return toNumber(serialized);
  }

  override serialize(value: unknown, _options?: AttributeOptions): unknown {
    return toNumber(value);
  }
}

export class BooleanTransform extends Transform {
  override deserialize(serialized: unknown, options?: AttributeOptions): boolean | null {
    if (typeof serialized === 'boolean') return serialized;
    return serialized == null && options?.allowNull
      ? null
      : !isPlain(serialized) && /^(true|t|1)$/i.test(serialized as string);
  }

  override serialize(value: unknown, options?: AttributeOptions): unknown {
    return value == null && options?.allowNull ? null : !!value;
  }
}

export class DateTransform extends Transform {
  override deserialize(serialized: unknown, _options?: AttributeOptions): Date | null {
    return parseDate(serialized);
  }

  override serialize(value: unknown, _options?: AttributeOptions): unknown {
    return parseDate(value)?.toISOString() ?? null;
  }
}

/** A time other than midnight falls on different days in different zones. */
const toDay = (value: unknown): Date | null =>
  parseDate(
    isText(value)
      ? /^(\d{4}-\d\d-\d\d)(T[0:.]+(Z|[+-].+)?)?$/.exec(toISO(value) ?? '')?.[1]?.concat('T00:00')
      : value instanceof Date && value,
  );

/** A calendar day, as the start of that day in local time. */
export class DateOnlyTransform extends Transform {
  override deserialize(serialized: unknown, _options?: AttributeOptions): Date | null {
    return toDay(serialized);
  }

  override serialize(value: unknown, _options?: AttributeOptions): unknown {
    const day = toDay(value);
    return day && `${pad(day.getFullYear(), 4)}-${pad(day.getMonth() + 1)}-${pad(day.getDate())}`;
  }
}

const digitsOf = (text: string): string => text.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');

/** Whether a built-in transform has made a number or a time with fewer digits than `raw` has. */
export function isRounded({ serialize }: Transform, raw: unknown, value: unknown): boolean {
  if (!isText(raw)) return false;
  if (value instanceof Date)
    return serialize === DateTransform.prototype.serialize && /:\d\d[.,]\d{3}0*[1-9]/.test(raw);
  if (typeof value !== 'number' || raw.length < 16) return false;
  return (
    isLargeInteger(raw) || (serialize === NumberTransform.prototype.serialize && digitsOf(raw) !== digitsOf(`${value}`))
  );
}

export const BUILT_IN_TRANSFORMS = new Map<string, typeof Transform>([
  ['string', StringTransform],
  ['number', NumberTransform],
  ['boolean', BooleanTransform],
  ['date', DateTransform],
  ['date-only', DateOnlyTransform],
]);

for (const { prototype } of BUILT_IN_TRANSFORMS.values()) prototype[MEANS_EMPTY] = BLANK;
BooleanTransform.prototype[MEANS_EMPTY] = /^(false|f|0|)$/i;
