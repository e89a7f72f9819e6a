import type { Document, Identifier, Resource } from '../schema/documents.ts';
import type { RelationshipMeta } from '../schema/metas.ts';
import type { ModelClass } from '../schema/public-types.ts';
import { schemaOf } from '../schema/services.ts';
import { detailsOf, type Snapshot } from '../schema/snapshot.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { checkDepth, type Hash, isHash } from '../support/values.ts';
import {
  type Direction,
  type FieldOptions,
  optionsOf,
  payloadKeyOf,
  serializeOption,
  withName,
} from './field-options.ts';
import { absorb } from './field-serializer.ts';
import { type JSONSerializer, nestedHashes } from './json.ts';
import { isBehindLink, isLeftOut } from './sent-fields.ts';

interface Embedding {
  attrsOption(name: string): FieldOptions | undefined;
  hasEmbeddedAlwaysOption(name: string): boolean;
  hasSerializeRecordsOption(name: string): boolean;
  hasSerializeIdsOption(name: string): boolean;
  hasDeserializeRecordsOption(name: string): boolean;
  /** Takes an embedded record's key to its owner out of what is sent. */
  removeEmbeddedForeignKey(snapshot: Snapshot, embedded: Snapshot, meta: RelationshipMeta, json: Hash): void;
}

type This = JSONSerializer & Embedding & { _super<Result>(...args: unknown[]): Result };

/** The payloads or the snapshots that are being walked, outermost first. It is empty between calls. */
const ancestors: object[] = [];

function nested<T>(item: object, where: string, walk: () => T): T {
  if (ancestors.includes(item))
    throw new Problem(`${where} embeds a record that it is embedded in, which is a cycle`, hints.embeddedCycle);
  checkDepth(ancestors.length + 1, where);
  ancestors.push(item);
  try {
    return walk();
  } finally {
    ancestors.pop();
  }
}

function normalizeEmbedded(
  serializer: This,
  owner: ModelClass,
  meta: RelationshipMeta,
  identifier: Identifier,
  document: Document,
): Identifier {
  // An app's hook may have made a copy of the identifier, which has the record's keys as well.
  const hash = nestedHashes.get(identifier) ?? (Object.keys(identifier).length > 2 && (identifier as unknown as Hash));
  // A foreign key where a record was expected still names one.
  if (!hash) return identifier;
  const { store } = serializer;
  // The cache keeps a record that has no model by its id.
  if (meta.options.polymorphic && !schemaOf(store).find(identifier.type))
    return { id: identifier.id, type: identifier.type };
  const type = store.modelFor(meta.options.polymorphic ? identifier.type : meta.type);
  const normalized = nested(hash, `${owner.modelName}.${meta.name}`, () =>
    store.serializerFor(type.modelName).normalize(type, hash),
  );
  const resource = normalized.data!;
  (document.included ??= []).push(resource);
  absorb(document, normalized);
  return { id: resource.id!, type: resource.type };
}

function serializeEmbedded(serializer: This, snapshot: Snapshot, embedded: Snapshot, meta: RelationshipMeta): Hash {
  // All that is known of a record that has not loaded is its id. Empty fields would erase the server's.
  if (detailsOf(embedded)?.isLoaded === false)
    return { [serializer.store.serializerFor<This>(embedded.modelName).primaryKey]: embedded.id };
  const json = nested(snapshot, `${snapshot.modelName}.${meta.name}`, () => embedded.serialize({ includeId: true }));
  serializer.removeEmbeddedForeignKey(snapshot, embedded, meta, json);
  return json;
}

const methods: Hash & ThisType<This> = {
  isEmbeddedRecordsMixin: true,

  attrsOption(name: string) {
    return optionsOf(this, name);
  },

  hasEmbeddedAlwaysOption(name: string) {
    return this.attrsOption(name)?.embedded === 'always';
  },

  hasSerializeRecordsOption(name: string) {
    const option = this.attrsOption(name)?.serialize;
    return (
      option === 'records' ||
      (option !== false &&
        option !== 'nested' &&
        this.hasEmbeddedAlwaysOption(name) &&
        !this.hasSerializeIdsOption(name))
    );
  },

  hasSerializeIdsOption(name: string) {
    return /^ids?$/.test(String(this.attrsOption(name)?.serialize));
  },

  hasDeserializeRecordsOption(name: string) {
    return this.hasEmbeddedAlwaysOption(name) || this.attrsOption(name)?.deserialize === 'records';
  },

  keyForRelationship(name: string, kind: RelationshipMeta['kind'], direction: Direction) {
    const isEmbedded =
      direction === 'serialize'
        ? this.hasSerializeRecordsOption(name)
        : direction && this.hasDeserializeRecordsOption(name);
    return isEmbedded ? this.keyForAttribute(name, direction) : this._super<string>(name, kind, direction) || name;
  },

  normalize(type: ModelClass, hash: Hash, payloadKey?: string) {
    const document = this._super<Document<Resource | null>>(type, hash, payloadKey);
    for (const meta of type.relationshipsByName.values()) {
      const relationship = document.data?.relationships?.[meta.name];
      if (!relationship?.data || !this.hasDeserializeRecordsOption(meta.name)) continue;
      const { data } = relationship;
      const normalize = (identifier: Identifier) => normalizeEmbedded(this, type, meta, identifier, document);
      relationship.data = Array.isArray(data) ? data.map(normalize) : isHash(data) ? normalize(data) : data;
    }
    return document;
  },

  serializeBelongsTo(snapshot: Snapshot, json: Hash, given: RelationshipMeta) {
    const meta = withName(given);
    if (!this.hasSerializeRecordsOption(meta.name)) return this._super<void>(snapshot, json, meta);
    if (isLeftOut(this, snapshot, meta.name)) return;
    const embedded = snapshot.belongsTo(meta.name);
    if (embedded === undefined && isBehindLink(snapshot, meta.name)) return;
    json[payloadKeyOf(this, meta, 'serialize')] = embedded ? serializeEmbedded(this, snapshot, embedded, meta) : null;
    if (embedded && meta.options.polymorphic) this.serializePolymorphicType(snapshot, json, meta);
  },

  serializeHasMany(snapshot: Snapshot, json: Hash, given: RelationshipMeta) {
    const meta = withName(given);
    const { name } = meta;
    const asRecords = this.hasSerializeRecordsOption(name);
    const asIds = this.hasSerializeIdsOption(name);
    if (!asRecords && !asIds && serializeOption(this, name) !== 'ids-and-types')
      return this._super<void>(snapshot, json, meta);
    if (isLeftOut(this, snapshot, name)) return;
    const related = snapshot.hasMany(name);
    if (!related && (asIds || isBehindLink(snapshot, name))) return;

    const members = (related ?? []).filter(({ id }) => id || asRecords);
    const key =
      asRecords || asIds
        ? payloadKeyOf(this, meta, 'serialize')
        : payloadKeyOf(this, { name, kind: 'attribute' }, 'serialize');
    json[key] = members.map((member) => {
      if (asRecords) return serializeEmbedded(this, snapshot, member, meta);
      return asIds ? member.id : { id: member.id, type: member.modelName };
    });
  },

  removeEmbeddedForeignKey(snapshot: Snapshot, embedded: Snapshot, meta: RelationshipMeta, json: Hash) {
    const inverse = meta.kind === 'belongsTo' && snapshot.type.inverseFor(meta.name, this.store);
    if (!inverse) return;
    const serializer = this.store.serializerFor<Partial<This>>(embedded.modelName);
    delete json[serializer.keyForRelationship?.(inverse.name, inverse.kind, 'deserialize') ?? inverse.name];
  },
};

/** Reads and writes related records inside their owner: `RESTSerializer.extend(EmbeddedRecordsMixin)`. */
export const EmbeddedRecordsMixin = methods as unknown as Embedding;
