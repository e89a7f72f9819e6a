import type { Document, Identifier, RelationshipObject } from '../schema/documents.ts';
import type { AttributeMeta, RelationshipMeta } from '../schema/metas.ts';
import type { ModelClass } from '../schema/public-types.ts';
import { detailsOf, type Snapshot } from '../schema/snapshot.ts';
import { underscore } from '../support/strings.ts';
import { type Hash, isHash, isText } from '../support/values.ts';
import { type Direction, isKeyOfField, payloadKeyOf, serializeOption } from './field-options.ts';
import { JSONSerializer } from './json.ts';
import type { ResponseArguments } from './serializer.ts';
import { givenIdentifiers, withWire } from './wire-forms.ts';

export interface DjangoSerializer {
  /** Whether relationships are written as URLs, for a `HyperlinkedModelSerializer`. */
  hyperlinked?: boolean;
}

interface URLBuilder {
  buildURL(modelName: string, id: string): string;
}

const isPage = (payload: unknown): payload is Hash & { results: unknown[] } =>
  isHash(payload) && Array.isArray(payload.results);

const isURL = (value: unknown): value is string => isText(value) && /^(https?:\/)?\//.test(value);

/** The last segment of a record's URL. */
const idIn = (url: string): string =>
  decodeURIComponent(
    url
      .replace(/(\.json)?\/?([?#].*)?$/, '')
      .split('/')
      .at(-1)!,
  );

/** Turns the ids that were written for a relationship into URLs. One that the server gave may hold a slug. */
function hyperlink(serializer: DjangoSerializer, snapshot: Snapshot, json: Hash, meta: RelationshipMeta): void {
  const key = payloadKeyOf(serializer, meta, 'serialize');
  const ids = json[key] as string | string[] | null | undefined;
  if (!serializer.hyperlinked || !ids) return;
  const { store } = serializer;
  const givenFor = givenIdentifiers(store, snapshot, meta.name);
  const urlOf = (id: string) =>
    givenFor({ id, modelName: meta.type })?.wire?.href ??
    store.adapterFor<URLBuilder>(meta.type).buildURL(meta.type, id);
  json[key] = Array.isArray(ids) ? ids.map(urlOf) : urlOf(ids);
}

/** For Django REST framework: bare snake_case records, and pages of `{ count, next, previous, results }`. */
export class DjangoSerializer extends JSONSerializer {
  override keyForAttribute(name: string, _direction?: Direction): string {
    return underscore(name);
  }

  override keyForRelationship(name: string, _kind?: RelationshipMeta['kind'], _direction?: Direction): string {
    return underscore(name);
  }

  override normalizeArrayResponse(...[store, type, payload, ...rest]: ResponseArguments): Document {
    if (!isPage(payload)) return super.normalizeArrayResponse(store, type, payload, ...rest);
    const document = super.normalizeArrayResponse(store, type, payload.results, ...rest);
    const { results: _, ...page } = payload;
    const meta = this.extractMeta(store, type, payload);
    return { ...document, meta: { ...page, ...(meta as Hash | undefined) } };
  }

  /** A filter is answered with a list, even if it matches one record. */
  override normalizeQueryRecordResponse(...[store, type, payload, ...rest]: ResponseArguments): Document {
    // A record may have `results` of its own, and a custom page may keep its links anywhere.
    const isRecord = (hash: Hash) =>
      !('next' in hash) && (this.extractId(type, hash) ?? isKeyOfField(this, type, 'results'));
    const list = isPage(payload) && !isRecord(payload) ? payload.results : payload;
    return super.normalizeQueryRecordResponse(store, type, Array.isArray(list) ? (list[0] ?? null) : list, ...rest);
  }

  /** A hyperlinked record has only its `url`, unless its serializer adds the id. */
  override extractId(type: ModelClass, hash: Hash): string | null {
    const isOwnURL = isURL(hash.url) && !type.attributes.has('url');
    return super.extractId(type, hash) ?? (isOwnURL ? idIn(hash.url as string) : null);
  }

  override extractRelationship(modelName: string, value: unknown): Identifier | null {
    if (!isURL(value)) return super.extractRelationship(modelName, value);
    const identifier = super.extractRelationship(modelName, idIn(value));
    return this.hyperlinked ? withWire(identifier, { href: value }) : identifier;
  }

  /** A lone URL may be any view, such as `/projects/1/tasks/`, so it is followed where it can be. */
  override extractRelationships(type: ModelClass, hash: Hash): Record<string, RelationshipObject> {
    const relationships = super.extractRelationships(type, hash);
    for (const { name, kind, options } of type.relationshipsByName.values()) {
      const related = hash[this.keyForRelationship(name, kind, 'deserialize')];
      if (isURL(related) && (kind === 'hasMany' || options.async !== false))
        relationships[name] = { links: { related } };
      // The same URL may come again, and must then be news.
      else if (related === null && options.async !== false) (relationships[name] ??= {}).links ??= { related };
    }
    return relationships;
  }

  /** Leaves out what was never set: Django refuses `null` for most fields, and has its own defaults. */
  override serializeAttribute(snapshot: Snapshot, json: Hash, name: string, meta: AttributeMeta): void {
    if (snapshot.attr(name) !== undefined || name in snapshot.changedAttributes()) {
      super.serializeAttribute(snapshot, json, name, meta);
    }
  }

  override serializeBelongsTo(snapshot: Snapshot, json: Hash, meta: RelationshipMeta): void {
    if (snapshot.isNew && snapshot.belongsTo(meta.name) === undefined) return;
    super.serializeBelongsTo(snapshot, json, meta);
    hyperlink(this, snapshot, json, meta);
    // A PUT needs every required field, so a link that was never followed goes back as it came.
    const key = payloadKeyOf(this, meta, 'serialize');
    const isUnsent = this.hyperlinked && !(key in json) && serializeOption(this, meta.name) !== false;
    const link = isUnsent && detailsOf(snapshot)?.linkOf(meta.name);
    if (link && snapshot.belongsTo(meta.name) === undefined) json[key] = link;
  }

  override serializeHasMany(snapshot: Snapshot, json: Hash, meta: RelationshipMeta): void {
    super.serializeHasMany(snapshot, json, meta);
    hyperlink(this, snapshot, json, meta);
  }
}
