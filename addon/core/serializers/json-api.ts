import { pluralize } from '../inflector/index.ts';
import type { Document, Identifier, RelationshipObject, Resource } from '../schema/documents.ts';
import type { AttributeMeta, RelationshipMeta } from '../schema/metas.ts';
import type { ModelClass, Store } from '../schema/public-types.ts';
import { schemaOf } from '../schema/services.ts';
import { detailsOf, type SerializeOptions, type Snapshot } from '../schema/snapshot.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { dasherize } from '../support/strings.ts';
import { type Hash, isHash, isText, kindOf } from '../support/values.ts';
import { serializerAdvisor } from './advice.ts';
import { type Direction, payloadKeyOf, serializeOption, withName } from './field-options.ts';
import { absorb, FieldSerializer, remap, serializedValue } from './field-serializer.ts';
import { isAcknowledgement, isWrite } from './response-serializer.ts';
import { isLeftOut } from './sent-fields.ts';
import type { ResponseArguments } from './serializer.ts';
import { refuseErrors } from './validation-errors.ts';
import { givenIdentifiers } from './wire-forms.ts';

/**
 * The server may have types that the app has no model for. `unknown` says what becomes of such a primary resource: it is
 * dropped from a payload that nobody asked for, and only named in a relationship, whose next save must keep it.
 */
function normalizeDocument(
  serializer: JSONAPISerializer,
  store: Store,
  payload: unknown,
  unknown?: 'drop' | 'name',
): Document {
  const { data, included } = (isHash(payload) ? payload : {}) as Document;
  if (data == null) refuseErrors(payload);
  if (data === undefined && !(payload as Document | null)?.meta)
    throw new Problem(`It is ${kindOf(payload)} with no 'data'`, hints.jsonApi);
  if (included != null && !Array.isArray(included))
    throw new Problem(`'included' is ${kindOf(included)}`, hints.jsonApi);

  const schema = schemaOf(store);
  const document: Document = { ...(payload as Document), included: [] };
  const normalize = (resource: Resource, ifUnknown = unknown) => {
    if (!isText(resource?.type) || !resource.type)
      throw new Problem(`It has ${kindOf(resource)} with no type`, hints.jsonApi);
    const name = serializer.modelNameFromPayloadKey(resource.type);
    const type = ifUnknown ? schema.find(name) : schema.get(name);
    if (type)
      return absorb(document, store.serializerFor(type.name).normalize(type.model, resource as unknown as Hash));
    return ifUnknown === 'name' ? { type: name, id: resource.id } : serializerAdvisor?.warnOfType(resource.type, name);
  };
  if (Array.isArray(data)) {
    const resources = data.map((resource) => normalize(resource, unknown ?? 'drop')).filter((resource) => !!resource);
    // One such record must not cost the page. But a page of nothing else shows a mistake in the app.
    if (data.length && !resources.length && !unknown) normalize(data[0]!);
    document.data = resources;
  } else if (data != null) document.data = normalize(data) ?? null;
  for (const given of included ?? []) {
    const resource = normalize(given, 'drop');
    if (resource) document.included!.push(resource);
  }
  if (!included && !document.included!.length) delete document.included;
  return document;
}

function mapped(serializer: JSONAPISerializer, type: ModelClass, resource: Hash, part: string): unknown {
  const hash = resource[part];
  if (hash == null) return hash;
  if (isHash(hash)) return remap(serializer, type, hash);
  // PHP writes an empty object as an empty list.
  if (Array.isArray(hash) && !hash.length) return {};
  throw new Problem(`A '${type.modelName}' has ${kindOf(hash)} for its ${part}`, hints.jsonApi);
}

function linkTo(
  serializer: JSONAPISerializer,
  snapshot: Snapshot,
  json: Hash,
  meta: RelationshipMeta,
  related: Snapshot | Snapshot[] | null,
): void {
  const givenFor = givenIdentifiers(serializer.store, snapshot, meta.name);
  const identify = (other: Snapshot) => {
    const given = givenFor(other);
    return {
      type: serializer.payloadKeyFromModelName(other.modelName),
      ...(other.id ? { id: other.id } : { lid: other.identifier.lid }),
      ...(given?.meta && { meta: given.meta }),
    };
  };
  const key = payloadKeyOf(serializer, meta, 'serialize');
  ((json.relationships ??= {}) as Hash)[key] = {
    data: Array.isArray(related) ? related.map(identify) : related && identify(related),
  };
}

const isOnServer = (snapshot: Snapshot): boolean =>
  (!!snapshot.id && !snapshot.isNew) || !!detailsOf(snapshot)?.isCreatedEarlier;

export class JSONAPISerializer extends FieldSerializer {
  /** @internal */
  _normalizeResponse(...[store, , payload, , requestType]: [...ResponseArguments, boolean]): Document {
    if (isAcknowledgement(payload, requestType)) return {};
    const mayLackData = isWrite(requestType) && !Array.isArray(payload);
    const unknown = requestType === 'findHasMany' || requestType === 'findBelongsTo' ? 'name' : undefined;
    return normalizeDocument(this, store, mayLackData ? { data: null, ...(payload as Hash) } : payload, unknown);
  }

  override pushPayload(store: Store, payload: object): void {
    store.push(normalizeDocument(this, store, payload, 'drop'));
  }

  override normalize(type: ModelClass, given: Hash): Document<Resource> {
    const attributes = mapped(this, type, given, 'attributes');
    const relationships = mapped(this, type, given, 'relationships');
    const isAsGiven = attributes === given.attributes && relationships === given.relationships;
    const hash = isAsGiven ? given : { ...given, attributes, relationships };
    const data = {
      id: this.extractId(type, hash),
      type: isText(given.type) ? this.modelNameFromPayloadKey(given.type) : type.modelName,
      attributes: this.extractAttributes(type, hash),
      relationships: this.extractRelationships(type, hash),
    };
    this.applyTransforms(type, data.attributes);
    return { data: isText(given.lid) ? { ...data, lid: given.lid } : data };
  }

  extractAttributes(type: ModelClass, hash: Hash): Hash {
    const given = hash.attributes as Hash | undefined;
    const attributes: Hash = {};
    if (!given) return attributes;
    type.attributes.forEach((_, name) => {
      const value = given[this.keyForAttribute(name, 'deserialize')];
      if (value !== undefined) attributes[name] = value;
      else serializerAdvisor?.checkSpelling(this, type, name, given);
    });
    return attributes;
  }

  extractRelationships(type: ModelClass, hash: Hash): Record<string, RelationshipObject> {
    const given = hash.relationships as Hash | undefined;
    const relationships: Record<string, RelationshipObject> = {};
    if (!given) return relationships;
    type.relationshipsByName.forEach(({ name, kind }) => {
      const value = given[this.keyForRelationship(name, kind, 'deserialize')];
      if (value != null) relationships[name] = this.extractRelationship(value);
      else serializerAdvisor?.checkSpelling(this, type, name, given);
    });
    return relationships;
  }

  extractRelationship(relationship: RelationshipObject): RelationshipObject {
    const { data } = relationship;
    // The cache reports whatever is malformed here.
    const normalize = (identifier: Identifier) =>
      isText(identifier?.type) ? { ...identifier, type: this.modelNameFromPayloadKey(identifier.type) } : identifier;
    return data ? { ...relationship, data: Array.isArray(data) ? data.map(normalize) : normalize(data) } : relationship;
  }

  payloadKeyFromModelName(modelName: string): string {
    return pluralize(modelName);
  }

  override keyForAttribute(name: string, _direction?: Direction): string {
    return dasherize(name);
  }

  override keyForRelationship(name: string, _kind?: RelationshipMeta['kind'], _direction?: Direction): string {
    return dasherize(name);
  }

  override serialize(snapshot: Snapshot, options?: SerializeOptions): Hash {
    const data = super.serialize(snapshot, options);
    data.type = this.payloadKeyFromModelName(snapshot.modelName);
    return { data };
  }

  serializeAttribute(snapshot: Snapshot, json: Hash, name: string, meta: AttributeMeta): void {
    if (serializeOption(this, name) === false || isLeftOut(this, snapshot, name)) return;
    const value = serializedValue(this, snapshot, name, meta);
    ((json.attributes ??= {}) as Hash)[payloadKeyOf(this, { name, kind: 'attribute' }, 'serialize')] = value;
  }

  serializeBelongsTo(snapshot: Snapshot, json: Hash, given: RelationshipMeta): void {
    const meta = withName(given);
    if (serializeOption(this, meta.name) === false || isLeftOut(this, snapshot, meta.name)) return;
    const related = snapshot.belongsTo(meta.name);
    if (related === null || (related && isOnServer(related))) linkTo(this, snapshot, json, meta, related);
  }

  serializeHasMany(snapshot: Snapshot, json: Hash, given: RelationshipMeta): void {
    const meta = withName(given);
    if (!this.shouldSerializeHasMany(snapshot, meta.name, meta) || isLeftOut(this, snapshot, meta.name)) return;
    const related = snapshot.hasMany(meta.name);
    if (related) linkTo(this, snapshot, json, meta, related.filter(isOnServer));
  }
}
