import type { Document, Identifier, Links, Resource } from '../schema/documents.ts';
import type { RelationshipMeta } from '../schema/metas.ts';
import type { ModelSchema } from '../schema/model-schema.ts';
import type { ModelClass, Store } from '../schema/public-types.ts';
import { schemaOf } from '../schema/services.ts';
import type { SerializeOptions, Snapshot } from '../schema/snapshot.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { camelize } from '../support/strings.ts';
import { type Hash, isHash, isText, kindOf, toArray, toId } from '../support/values.ts';
import { serializerAdvisor } from './advice.ts';
import { type Direction, isKeyOfField } from './field-options.ts';
import { absorb } from './field-serializer.ts';
import { checkRecord, JSONSerializer, type PolymorphicContext } from './json.ts';
import { isAcknowledgement, isWrite } from './response-serializer.ts';
import { PICKED_FROM_LIST, type ResponseArguments, UNLISTED } from './serializer.ts';
import { refuseErrors } from './validation-errors.ts';
import { givenIdentifiers, withWire } from './wire-forms.ts';
import { writtenFrom } from './written-fields.ts';

interface Root {
  type: ModelSchema;
  resources: Resource[];
  isList: boolean;
  /** An underscore before a key sideloads records of the primary type. */
  isSideloaded: boolean;
}

/** Normalizes what stands under each key that names a model, by that model's serializer. */
function readRoots(serializer: RESTSerializer, store: Store, payload: unknown, document: Document): Root[] {
  if (!isHash(payload))
    throw new Problem(`Expected an object with a key for each model, but got ${kindOf(payload)}`, hints.rootKey);
  const schema = schemaOf(store);
  const roots: Root[] = [];
  for (const [key, value] of Object.entries(payload)) {
    const name = key.replace(/^_/, '');
    const isAboutDocument = (key === 'meta' || key === 'links') && isHash(value) && !('id' in value);
    if (isAboutDocument || !name || typeof value !== 'object') continue;
    const modelName = serializer.modelNameFromPayloadKey(name);
    const type = modelName ? schema.find(modelName) : undefined;
    if (!type) {
      serializerAdvisor?.warnOfType(key, modelName);
      continue;
    }
    // Unless a field is read from it, `type` names a subclass.
    const own = store.serializerFor<RESTSerializer>(type.name);
    const isTypeTaken = type.fields.has('type') || (own.attrs && isKeyOfField(own, type.model, 'type'));
    const resources = toArray<unknown>(value).flatMap((item) => {
      const hash = checkRecord(type.model, item);
      const named =
        isText(hash.type) && hash.type && !isTypeTaken && schema.find(serializer.modelNameFromPayloadKey(hash.type));
      if (named && named !== type && named.isA(type)) schema.sharingIds.add(named);
      const { name: ownName, model } = named || type;
      return absorb(document, store.serializerFor(ownName).normalize(model, hash, key)) ?? [];
    });
    roots.push({ type, resources, isList: Array.isArray(value), isSideloaded: name !== key });
  }
  return roots;
}

/** Those under the model's own key. If there is none, those of its subclasses: Rails names a root by its record's class. */
function primaryRoots(roots: Root[], model: ModelClass, id: string | null, requestType: string): Root[] {
  const candidates = roots.filter(({ isSideloaded }) => !isSideloaded);
  const own = candidates.filter(({ type }) => type.name === model.modelName);
  if (own.length) return own;
  const inherited = candidates.filter(({ type }) => type.model.prototype instanceof model);
  const holding = inherited.filter(({ resources }) => id && resources.some((resource) => toId(resource.id) === id));
  if (holding.length) return holding;
  // A write's answer need not hold its record, so any other is only sideloaded.
  return isWrite(requestType) ? inherited.filter(({ isList }) => !id && !isList) : inherited;
}

/** Whether a payload with no key for the model says that nothing was found, rather than holding it elsewhere. */
function findsNothing(serializer: RESTSerializer, model: ModelClass, payload: Hash, requestType: string): boolean {
  const isNotice = (key: string) =>
    toArray(payload[key]).every((item) => !isHash(item)) &&
    key !== serializer.primaryKey &&
    !isKeyOfField(serializer, model, key);
  return Object.keys(payload).every(
    (key) =>
      key === 'meta' || (key === 'links' && isHash(payload.links)) || (requestType === 'queryRecord' && isNotice(key)),
  );
}

function pickOne(roots: Root[], id: string | null): Resource | null {
  const single = roots.find(({ isList }) => !isList);
  if (single) return single.resources[0] ?? null;
  const listed = roots.flatMap(({ resources }) => resources);
  const picked = id && listed.length > 1 ? listed.find((resource) => toId(resource.id) === id) : listed[0];
  return picked ? Object.defineProperty(picked, PICKED_FROM_LIST, { value: true }) : null;
}

/** For payloads with a root key for each model: `{ post: { id, title }, comments: [] }`. */
export class RESTSerializer extends JSONSerializer {
  /** @internal */
  override _normalizeResponse(
    ...[store, model, payload, id, requestType, isSingle]: [...ResponseArguments, boolean]
  ): Document {
    if (isAcknowledgement(payload, requestType)) return {};
    const document: Document = { data: null, included: [] };
    const meta = this.extractMeta(store, model, payload);
    if (isHash(meta)) document.meta = meta;

    const roots = readRoots(this, store, payload, document);
    const primary = primaryRoots(roots, model, id, requestType);
    const { links } = payload as Hash;
    if (!roots.length) refuseErrors(payload);
    const mayLackKey = isWrite(requestType) || (isSingle && roots.length);
    if (!primary.length && !mayLackKey && !findsNothing(this, model, payload as Hash, requestType))
      throw new Problem(`It has no key for '${model.modelName}'`, hints.rootKey);
    if (isHash(links) && !('id' in links)) document.links = links as Links;

    document.data = isSingle ? pickOne(primary, id) : primary.flatMap(({ resources }) => resources);
    if (!isSingle && !primary.some(({ isList }) => isList))
      Object.defineProperty(document.data, UNLISTED, { value: true });
    const taken = new Set(toArray(document.data));
    for (const { resources } of roots)
      for (const resource of resources) if (!taken.has(resource)) document.included!.push(resource);
    return document;
  }

  override pushPayload(store: Store, payload: object): void {
    const document: Document = { included: [] };
    document.data = readRoots(this, store, payload, document).flatMap(({ resources }) => resources);
    store.push(document);
  }

  payloadKeyFromModelName(modelName: string): string {
    return camelize(modelName);
  }

  keyForPolymorphicType(name: string, _modelName?: string, _direction?: Direction): string {
    // With no kind, so that a suffix which an app gives to foreign keys stays out of this one.
    return `${this.keyForRelationship(name)}Type`;
  }

  override extractPolymorphicRelationship(
    modelName: string,
    value: unknown,
    context: PolymorphicContext,
  ): Identifier | null {
    const { key, resourceHash, relationshipMeta } = context;
    const type = resourceHash[this.keyForPolymorphicType(key, relationshipMeta.type, 'deserialize')];
    const identifier = super.extractPolymorphicRelationship(modelName, value, context);
    if (!identifier || !type || !isText(type) || (value as Hash).type) return identifier;
    identifier.type = this.modelNameFromPayloadKey(type);
    // It may be the name of a base class, which the record, once loaded, no longer tells.
    return withWire(identifier, { className: type });
  }

  override serializeIntoHash(hash: Hash, type: ModelClass, snapshot: Snapshot, options?: SerializeOptions): void {
    hash[this.payloadKeyFromModelName(type.modelName)] = writtenFrom(this, snapshot, this.serialize(snapshot, options));
  }

  override serializePolymorphicType(snapshot: Snapshot, json: Hash, { name, type }: RelationshipMeta): void {
    const related = snapshot.belongsTo(name);
    json[this.keyForPolymorphicType(name, type, 'serialize')] = related
      ? camelize(givenIdentifiers(this.store, snapshot, name)(related)?.type ?? related.modelName)
      : null;
  }
}
