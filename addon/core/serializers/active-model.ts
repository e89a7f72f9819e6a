import { singularize } from '../inflector/index.ts';
import type { Document, Identifier, RelationshipObject, Resource } from '../schema/documents.ts';
import type { RelationshipMeta } from '../schema/metas.ts';
import type { ModelClass } from '../schema/public-types.ts';
import { schemaOf } from '../schema/services.ts';
import type { Snapshot } from '../schema/snapshot.ts';
import { underscore } from '../support/strings.ts';
import { entryOf, type Hash, isHash, isText } from '../support/values.ts';
import { type Direction, serializeOption } from './field-options.ts';
import { copyOf } from './field-serializer.ts';
import type { PolymorphicContext } from './json.ts';
import { RESTSerializer } from './rest.ts';
import { rubyClassOf } from './ruby-class.ts';
import { givenIdentifiers } from './wire-forms.ts';

/** By store and model, the class names with acronyms that payloads have given. Rails knows `APIKey` by no other. */
const acronymClasses = new WeakMap<object, Map<string, string>>();

/** For Rails: `{ blog_post: { id, published_at, author_id, tag_ids } }`. */
export class ActiveModelSerializer extends RESTSerializer {
  override keyForAttribute(name: string, _direction?: Direction): string {
    return underscore(name);
  }

  override keyForRelationship(name: string, kind?: RelationshipMeta['kind'], _direction?: Direction): string {
    const key = underscore(name);
    if (kind === 'hasMany') return `${singularize(key)}_ids`;
    return kind === 'belongsTo' ? `${key}_id` : key;
  }

  override keyForPolymorphicType(name: string, _modelName?: string, _direction?: Direction): string {
    return `${underscore(name)}_type`;
  }

  override payloadKeyFromModelName(modelName: string): string {
    return underscore(modelName);
  }

  override modelNameFromPayloadKey(key: string): string {
    const name = super.modelNameFromPayloadKey(key.replaceAll('::', '/'));
    if (this.store && /[A-Z]{2}/.test(key) && key.toLowerCase() === rubyClassOf(name).toLowerCase())
      entryOf(acronymClasses, this.store, () => new Map<string, string>()).set(name, key);
    return name;
  }

  /** A record that has its class under `type` is in one table with the records of its base class. */
  override normalize(type: ModelClass, hash: Hash | null, payloadKey?: string): Document<Resource | null> {
    if (hash?.type && hash.type === rubyClassOf(type.modelName))
      schemaOf(this.store).sharingIds.add(schemaOf(this.store).get(type.modelName));
    return super.normalize(type, hash, payloadKey);
  }

  /** Also reads `author` where there is no `author_id`, and links by their snake_case names. */
  override extractRelationships(type: ModelClass, given: Hash): Record<string, RelationshipObject> {
    const hash = copyOf(given);
    const links = isHash(given.links) ? { ...given.links } : undefined;
    if (links) hash.links = links;
    for (const { name, kind, options } of type.relationshipsByName.values()) {
      const key = this.keyForRelationship(name, kind, 'deserialize');
      const bare = given[underscore(name)];
      // Only the bare form can carry each record's type.
      if (given[key] === undefined || (options.polymorphic && bare && typeof bare === 'object')) hash[key] = bare;
      const linkKey = this.keyForLink(name, kind);
      if (links && links[linkKey] === undefined) links[linkKey] = links[underscore(name)];
    }
    return super.extractRelationships(type, hash);
  }

  /** active_model_serializers 0.10 nests the record under its type: `{ type: 'post', post: { id } }`. */
  override extractPolymorphicRelationship(
    modelName: string,
    value: unknown,
    context: PolymorphicContext,
  ): Identifier | null {
    if (isHash(value) && value.id === undefined && isText(value.type)) {
      const record = value[value.type];
      if (isHash(record)) value = { ...record, type: value.type };
    }
    return super.extractPolymorphicRelationship(modelName, value, context);
  }

  /** Only if `attrs` asks, since Rails replaces a whole association when it is given `tag_ids`. */
  override shouldSerializeHasMany(_snapshot: Snapshot, name: string, _meta: RelationshipMeta): boolean {
    return !!serializeOption(this, name);
  }

  override serializePolymorphicType(snapshot: Snapshot, json: Hash, { name, type }: RelationshipMeta): void {
    const related = snapshot.belongsTo(name);
    json[this.keyForPolymorphicType(name, type, 'serialize')] = related
      ? (givenIdentifiers(this.store, snapshot, name)(related)?.wire?.className ??
        acronymClasses.get(this.store)?.get(related.modelName) ??
        rubyClassOf(related.modelName))
      : null;
  }
}
