import type { Document, Identifier, Link, RelationshipObject, Resource } from '../schema/documents.ts';
import type { AttributeMeta, RelationshipMeta } from '../schema/metas.ts';
import type { ModelClass, Store } from '../schema/public-types.ts';
import { schemaOf } from '../schema/services.ts';
import { detailsOf, type SerializeOptions, type Snapshot } from '../schema/snapshot.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { type Hash, isHash, isText, kindOf, toId } from '../support/values.ts';
import { serializerAdvisor } from './advice.ts';
import { type Direction, isKeyOfField, payloadKeyOf, serializeOption, withName } from './field-options.ts';
import { absorb, FieldSerializer, remap, serializedValue } from './field-serializer.ts';
import { isAcknowledgement } from './response-serializer.ts';
import { isBehindLink, isLeftOut } from './sent-fields.ts';
import { NESTING, type ResponseArguments } from './serializer.ts';
import { refuseErrors } from './validation-errors.ts';
import { writtenFrom } from './written-fields.ts';

export interface PolymorphicContext {
  key: string;
  resourceHash: Hash;
  relationshipMeta: RelationshipMeta;
}

/** The object that each identifier was made from, for a serializer that reads it as an embedded record. */
// It is keyed by objects that one call makes, so no store need own it.
export const nestedHashes = new WeakMap<object, Hash>();

export function checkRecord(type: ModelClass, hash: unknown): Hash {
  if (!isHash(hash)) throw new Problem(`Expected a '${type.modelName}', but got ${kindOf(hash)}`, hints.shape);
  return hash;
}

function extractLinkage(
  serializer: JSONSerializer,
  meta: RelationshipMeta,
  value: unknown,
  resourceHash: Hash,
): RelationshipObject['data'] {
  const context = { key: meta.name, resourceHash, relationshipMeta: meta };
  const extract = (item: unknown) =>
    meta.options.polymorphic
      ? serializer.extractPolymorphicRelationship(meta.type, item, context)
      : serializer.extractRelationship(meta.type, item);
  if (meta.kind === 'belongsTo') return Array.isArray(value) ? (value as []) : extract(value);
  // The cache reports a value that is not a list.
  return Array.isArray(value) ? value.flatMap((item) => extract(item) ?? []) : (value as null);
}

function writeNested(serializer: JSONSerializer, snapshot: Snapshot, json: Hash, meta: RelationshipMeta): boolean {
  if (serializeOption(serializer, meta.name) !== 'nested') return false;
  const nesting = serializer[NESTING];
  if (!nesting) throw new Problem("To nest records, import 'ember-larder/serializer/active-model'");
  return nesting.write(serializer, snapshot, json, meta);
}

/** For bare payloads: `{ id, title }`, or a list of those. */
export class JSONSerializer extends FieldSerializer {
  keyForAttribute(name: string, _direction?: Direction): string {
    return name;
  }

  keyForRelationship(name: string, _kind?: RelationshipMeta['kind'], _direction?: Direction): string {
    return name;
  }

  /** @internal */
  _normalizeResponse(...[store, type, payload, , requestType, isSingle]: [...ResponseArguments, boolean]): Document {
    if (isAcknowledgement(payload, requestType)) return {};
    if (isHash(payload) && payload.errors && !isKeyOfField(this, type, 'errors') && !this.extractId(type, payload))
      refuseErrors(payload);
    if (isSingle === Array.isArray(payload)) {
      throw new Problem(
        `Expected ${isSingle ? 'one record' : 'a list'}, but got ${kindOf(payload)}`,
        isSingle ? hints.single : hints.list,
      );
    }
    const document: Document = { data: null, included: [] };
    const meta = this.extractMeta(store, type, payload);
    if (isHash(meta)) document.meta = meta;
    const normalize = (hash: unknown) => absorb(document, this.normalize(type, checkRecord(type, hash)))!;
    if (!isSingle) document.data = (payload as unknown[]).map(normalize);
    else if (payload != null) document.data = normalize(payload);
    // A find with no record fails anyway, and an app's `normalize` may have an error of its own for that.
    else if (requestType === 'findRecord') document.data = absorb(document, this.normalize(type, payload as null));
    return document;
  }

  override pushPayload(store: Store, payload: object, modelName?: string): void {
    if (!modelName) throw new Problem('A bare payload does not tell its model', hints.barePayload);
    const type = store.modelFor(modelName);
    store.push(this._normalizeResponse(store, type, payload, null, 'query', !Array.isArray(payload)));
  }

  override normalize(type: ModelClass, given: Hash | null, _payloadKey?: string): Document<Resource | null> {
    if (!given) return { data: null };
    const hash = remap(this, type, checkRecord(type, given));
    // Only a copy may be written to.
    if (hash !== given && isHash(hash.links) && !type.attributes.has('links'))
      hash.links = remap(this, type, hash.links);
    const data = {
      id: this.extractId(type, hash),
      type: type.modelName,
      attributes: this.extractAttributes(type, hash),
      relationships: this.extractRelationships(type, hash),
    };
    this.applyTransforms(type, data.attributes);
    return { data };
  }

  extractMeta(_store: Store, _type: ModelClass, payload: unknown): unknown {
    return (payload as Hash | null)?.meta;
  }

  extractAttributes(type: ModelClass, hash: Hash): Hash {
    const attributes: Hash = {};
    type.attributes.forEach((_, name) => {
      const value = hash[this.keyForAttribute(name, 'deserialize')];
      if (value !== undefined) attributes[name] = value;
      else serializerAdvisor?.checkSpelling(this, type, name, hash);
    });
    return attributes;
  }

  extractRelationships(type: ModelClass, hash: Hash): Record<string, RelationshipObject> {
    const relationships: Record<string, RelationshipObject> = {};
    for (const meta of type.relationshipsByName.values()) {
      const { name, kind } = meta;
      const value = hash[this.keyForRelationship(name, kind, 'deserialize')];
      if (value !== undefined) relationships[name] = { data: extractLinkage(this, meta, value, hash) };
      else serializerAdvisor?.checkSpelling(this, type, name, hash);
      const linkKey = this.keyForLink(name, kind);
      const related = isHash(hash.links) ? (hash.links[linkKey] as Link | undefined) : undefined;
      // A link that is `null` has been withdrawn.
      if (related || related === null) (relationships[name] ??= {}).links = { related };
    }
    return relationships;
  }

  /** Makes an identifier of a foreign key, or of an object with an `id`. */
  extractRelationship(modelName: string, value: unknown): Identifier | null {
    if (value == null || value === '') return null;
    if (!isHash(value)) return { id: toId(value)!, type: modelName };
    // An object's `type` may as well be an attribute of it, so only a subclass's name counts.
    const schema = schemaOf(this.store);
    const named = isText(value.type) ? schema.find(this.modelNameFromPayloadKey(value.type) || modelName) : undefined;
    const identifier = {
      ...value,
      id: toId(value.id)!,
      type: named?.isA(schema.find(modelName)) ? named.name : modelName,
    };
    nestedHashes.set(identifier, value);
    return identifier;
  }

  extractPolymorphicRelationship(modelName: string, value: unknown, _context?: PolymorphicContext): Identifier | null {
    const identifier = this.extractRelationship(modelName, value);
    if (identifier && isHash(value) && isText(value.type)) identifier.type = this.modelNameFromPayloadKey(value.type);
    return identifier;
  }

  keyForLink(name: string, _kind?: RelationshipMeta['kind']): string {
    return name;
  }

  override serialize(snapshot: Snapshot, options?: SerializeOptions): Hash {
    return writtenFrom(this, snapshot, super.serialize(snapshot, options));
  }

  override serializeIntoHash(hash: Hash, type: ModelClass, snapshot: Snapshot, options?: SerializeOptions): void {
    super.serializeIntoHash(writtenFrom(this, snapshot, hash), type, snapshot, options);
  }

  serializeAttribute(snapshot: Snapshot, json: Hash, name: string, meta: AttributeMeta): void {
    if (serializeOption(this, name) === false || isLeftOut(this, snapshot, name)) return;
    const value = serializedValue(this, snapshot, name, meta);
    json[payloadKeyOf(this, { name, kind: 'attribute' }, 'serialize')] = value;
  }

  serializeBelongsTo(snapshot: Snapshot, json: Hash, given: RelationshipMeta): void {
    const meta = withName(given);
    const { name } = meta;
    if (writeNested(this, snapshot, json, meta)) return;
    if (serializeOption(this, name) === false || isLeftOut(this, snapshot, name)) return;
    const id = snapshot.belongsTo(name, { id: true });
    if (id === undefined && isBehindLink(snapshot, name)) return;
    // A record that has no id yet is no reason to clear the key that the server has.
    if (id === null && detailsOf(snapshot)?.isUpdate && !this.sendUnknown && snapshot.belongsTo(name)) return;
    json[payloadKeyOf(this, meta, 'serialize')] = id ?? null;
    if (meta.options.polymorphic) this.serializePolymorphicType(snapshot, json, meta);
  }

  serializeHasMany(snapshot: Snapshot, json: Hash, given: RelationshipMeta): void {
    const meta = withName(given);
    if (writeNested(this, snapshot, json, meta)) return;
    if (!this.shouldSerializeHasMany(snapshot, meta.name, meta) || isLeftOut(this, snapshot, meta.name)) return;
    const ids = snapshot.hasMany(meta.name, { ids: true });
    if (ids) json[payloadKeyOf(this, meta, 'serialize')] = ids.filter(Boolean);
  }

  /** Writes the type of a polymorphic `belongsTo`. A bare payload has no place for it unless you give it one. */
  serializePolymorphicType(_snapshot: Snapshot, _json: Hash, _meta: RelationshipMeta): void {}
}
