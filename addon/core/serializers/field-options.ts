// Reads a serializer's `attrs`.
import type { FieldMeta, RelationshipMeta } from '../schema/metas.ts';
import type { ModelClass } from '../schema/public-types.ts';
import { isText } from '../support/values.ts';
import type { FieldSerializer } from './field-serializer.ts';

export type Direction = 'serialize' | 'deserialize';

export interface FieldOptions {
  key?: string;
  serialize?: boolean | 'records' | 'ids' | 'id' | 'ids-and-types' | 'nested' | (string & {});
  deserialize?: 'records' | 'ids' | (string & {}) | false;
  embedded?: 'always' | (string & {});
}

export function optionsOf({ attrs }: FieldSerializer, name: string): FieldOptions | undefined {
  const options = attrs?.[name];
  return isText(options) ? { key: options } : options;
}

export const serializeOption = (serializer: FieldSerializer, name: string): FieldOptions['serialize'] =>
  optionsOf(serializer, name)?.serialize;

/** Up to Ember Data 4, a relationship that an app described by hand needed only a `key`. */
export const withName = (meta: RelationshipMeta): RelationshipMeta => (meta.name ? meta : { ...meta, name: meta.key });

/** A field's key in payloads: the one in `attrs`, or else the one that the key hooks give. */
export function payloadKeyOf(
  serializer: FieldSerializer,
  { name, kind }: Pick<FieldMeta, 'name' | 'kind'>,
  direction: Direction,
): string {
  const key = optionsOf(serializer, name)?.key;
  if (key && key !== name) return key;
  return kind === 'attribute'
    ? serializer.keyForAttribute(name, direction)
    : serializer.keyForRelationship(name, kind, direction);
}

export const isKeyOfField = (serializer: FieldSerializer, type: ModelClass, key: string): boolean =>
  [...type.fields].some(([name, kind]) => payloadKeyOf(serializer, { name, kind }, 'deserialize') === key);
