import { singularize } from '../inflector/index.ts';
import type { Document } from '../schema/documents.ts';
import type { AttributeMeta, AttributeOptions, RelationshipMeta } from '../schema/metas.ts';
import type { ModelClass, Store } from '../schema/public-types.ts';
import { schemaOf, servicesOf } from '../schema/services.ts';
import { detailsOf, type SerializeOptions, type Snapshot } from '../schema/snapshot.ts';
import { Unreadable } from '../schema/unreadable.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { dasherize } from '../support/strings.ts';
import { type Hash, isBlob, isPlain, isText, same, toId } from '../support/values.ts';
import { serializerAdvisor } from './advice.ts';
import { fieldFinder } from './error-paths.ts';
import { type Direction, type FieldOptions, payloadKeyOf, serializeOption } from './field-options.ts';
import { parseDate } from './parse-date.ts';
import { ResponseSerializer } from './response-serializer.ts';
import { isRounded, MEANS_EMPTY, type Transform } from './transforms.ts';
import { type MessagesByField, messagesByField } from './validation-errors.ts';

export interface FieldSerializer {
  primaryKey: string;
  /** By field: its key in payloads, or that and whether it is written. Merged along `.extend`. */
  attrs?: Record<string, string | FieldOptions>;
}

/** A transform as it is called. One whose value has fields of its own needs more than the options. */
export interface NestingTransform {
  deserialize(raw: unknown, options: AttributeOptions, siblings?: Hash, serializer?: FieldSerializer): unknown;
  serialize(value: unknown, options: AttributeOptions, serializer?: FieldSerializer): unknown;
}

function transformOf(serializer: FieldSerializer, type: ModelClass, meta: AttributeMeta): Transform {
  const transform = serializer.transformFor(meta.type!);
  if (!transform)
    throw new Problem(`No transform was found for '${meta.type}', in ${type.modelName}.${meta.name}`, hints.transform);
  return transform;
}

/** An attribute's value in the server's form. */
export function serializedValue(
  serializer: FieldSerializer,
  snapshot: Snapshot,
  name: string,
  meta: AttributeMeta,
): unknown {
  const unreadable = detailsOf(snapshot)?.unreadable(name);
  const value = snapshot.attr(name);
  // The app may have changed a date in place.
  if (unreadable && (!(value instanceof Date) || same(value, parseDate(unreadable.raw)))) return unreadable.raw;
  if (!meta.type) return value;
  const transform = transformOf(serializer, snapshot.type, meta);
  // An attribute that shows a file's URL may be given the next file.
  if (isBlob(value) && transform[MEANS_EMPTY]) return value;
  const serialized = (transform as NestingTransform).serialize(value, meta.options, serializer);
  if (serialized === null && transform[MEANS_EMPTY]) serializerAdvisor?.checkEmptied(snapshot.type, meta, value);
  return serialized;
}

/** Tests give instances such as Mirage's models for payloads, and a spread would lose what their getters give. */
export function copyOf(hash: Hash): Hash {
  return isPlain(hash as unknown) ? { ...hash } : (Object.create(hash) as Hash);
}

/** Where a built-in transform has lost some of `raw`, the app sees `value`, and a save still sends `raw`. */
function withoutLoss(
  type: ModelClass,
  meta: AttributeMeta,
  transform: Transform,
  raw: unknown,
  value: unknown,
): unknown {
  const meansEmpty = transform[MEANS_EMPTY];
  if (!meansEmpty) return value;
  const isEmptied = (value === null || value === false) && raw !== null;
  if (isEmptied && (isPlain(raw) || !meansEmpty.test(raw as string))) {
    serializerAdvisor?.warnOfValue(type, meta, raw);
    return new Unreadable(raw, meta.options.allowNull ? null : value);
  }
  const isLossy = isText(value) ? Array.isArray(raw) : isRounded(transform, raw, value);
  return isLossy ? new Unreadable(raw, value) : value;
}

/** What the JSON and JSON:API serializers share: reading and writing a record field by field. */
export abstract class FieldSerializer extends ResponseSerializer {
  abstract serializeAttribute(snapshot: Snapshot, json: Hash, name: string, meta: AttributeMeta): void;
  abstract serializeBelongsTo(snapshot: Snapshot, json: Hash, meta: RelationshipMeta): void;
  abstract serializeHasMany(snapshot: Snapshot, json: Hash, meta: RelationshipMeta): void;

  abstract keyForAttribute(name: string, direction?: Direction): string;
  abstract keyForRelationship(name: string, kind?: RelationshipMeta['kind'], direction?: Direction): string;

  modelNameFromPayloadKey(key: string): string {
    return (this.store && schemaOf(this.store).guess(key)?.name) ?? singularize(dasherize(key));
  }

  transformFor(name: string): Transform | undefined {
    return servicesOf(this.store).transformFor(name) as Transform | undefined;
  }

  extractId(_type: ModelClass, hash: Hash): string | null {
    return toId(hash[this.primaryKey]);
  }

  /** Moves the values that `attrs` renames to the keys that the other hooks look for. */
  normalizeUsingDeclaredMapping(type: ModelClass, hash: Hash): void {
    if (!this.attrs) return;
    const given = copyOf(hash);
    for (const name of Object.keys(this.attrs)) {
      const meta = type.metaForProperty(name);
      const key = meta && payloadKeyOf(this, meta, 'deserialize');
      if (!key || given[key] === undefined) continue;
      hash[
        meta.kind === 'attribute'
          ? this.keyForAttribute(name, 'deserialize')
          : this.keyForRelationship(name, meta.kind, 'deserialize')
      ] = given[key];
    }
  }

  applyTransforms(type: ModelClass, attributes: Hash): Hash {
    type.attributes.forEach((meta) => {
      const raw = meta.type ? attributes[meta.name] : undefined;
      if (raw === undefined) return;
      const transform = transformOf(this, type, meta);
      const value = (transform as NestingTransform).deserialize(raw, meta.options, attributes, this);
      if (value === raw) return;
      serializerAdvisor?.checkEpoch(type, meta, raw, value);
      attributes[meta.name] = withoutLoss(type, meta, transform, raw, value);
    });
    return attributes;
  }

  /** Gives a refused write's messages by the name of their field. */
  override extractErrors(_store: Store, type: ModelClass, error: object, _id?: string | null): MessagesByField {
    const fieldFor = fieldFinder(this, type);
    const messages = Object.create(null) as MessagesByField;
    for (const [key, list] of Object.entries(messagesByField(error, fieldFor))) {
      const known = (messages[fieldFor(key) ?? key] ??= []);
      for (const message of list) known.push(message);
    }
    return { ...messages };
  }

  override serialize(snapshot: Snapshot, options?: SerializeOptions): Hash {
    const json: Hash = {};
    const details = detailsOf(snapshot);
    const isSent = (name: string) =>
      !this.changedOnly || !details?.isUpdate || details.hasChanged(name) || serializeOption(this, name) === 'nested';
    if (details) details.isSerialized = true;
    if (options?.includeId && snapshot.id) json[this.primaryKey] = snapshot.id;
    snapshot.eachAttribute((name, meta) => isSent(name) && this.serializeAttribute(snapshot, json, name, meta));
    snapshot.eachRelationship((name, meta) => {
      if (isSent(name)) this[meta.kind === 'hasMany' ? 'serializeHasMany' : 'serializeBelongsTo'](snapshot, json, meta);
    });
    return json;
  }

  override serializeIntoHash(hash: Hash, _type: ModelClass, snapshot: Snapshot, options?: SerializeOptions): void {
    Object.assign(hash, this.serialize(snapshot, options));
  }

  /** By default, a `hasMany` is left to its inverse if that is a `belongsTo`. */
  shouldSerializeHasMany(snapshot: Snapshot, name: string, meta: RelationshipMeta): boolean {
    const option = serializeOption(this, name);
    if (typeof option === 'boolean') return option;
    return snapshot.type.determineRelationshipType(meta, this.store) !== 'manyToOne';
  }
}

Object.assign(FieldSerializer.prototype, { primaryKey: 'id', mergedProperties: ['attrs'] });

const renameByAttrs: unknown = FieldSerializer.prototype.normalizeUsingDeclaredMapping;

/** `hash`, or a copy of it with the renames of `attrs` undone. */
export function remap(serializer: FieldSerializer, type: ModelClass, hash: Hash): Hash {
  if (!serializer.attrs && serializer.normalizeUsingDeclaredMapping === renameByAttrs) return hash;
  const copy = copyOf(hash);
  serializer.normalizeUsingDeclaredMapping(type, copy);
  return copy;
}

/** Adds what `normalize` made of one record to a document, and returns that record. */
export function absorb(document: Document, { data, included }: ReturnType<FieldSerializer['normalize']>) {
  if (included) for (const resource of included) (document.included ??= []).push(resource);
  return data;
}
