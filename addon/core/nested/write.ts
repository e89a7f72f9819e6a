import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { RequestCapture } from '../requests/request-capture.ts';
import type { RelationshipMeta } from '../schema/metas.ts';
import { detailsOf, type Snapshot } from '../schema/snapshot.ts';
import { optionsOf, payloadKeyOf } from '../serializers/field-options.ts';
import type { JSONSerializer } from '../serializers/json.ts';
import type { RESTSerializer } from '../serializers/rest.ts';
import { rubyClassOf } from '../serializers/ruby-class.ts';
import type { Hash } from '../support/values.ts';
import { nestOf } from './nest.ts';
import { isNested, needsIds } from './sent-changes.ts';

/** How a child's payload differs from that of its own save. */
export interface NestedKeys {
  /** The keys by which a `belongsTo` names its record. */
  foreign(child: Snapshot, meta: RelationshipMeta): string[];
  /** The `type` of a subclass. */
  type(modelName: string): string;
}

interface NestedAttributes {
  /** A list for a `hasMany`. It is absent if no child has changed. */
  value?: Hash | Hash[];
  /** All the saved members of a list, if the server has no other way to learn of them. They must be written first. */
  ids?: string[];
  /** False for a `belongsTo` that must also name its record in the ordinary way. */
  isAll: boolean;
}

/** What a record's payload says of a relationship, if that is nested. */
export function nestedAttributes(
  snapshot: Snapshot,
  name: string,
  serialize: (child: Snapshot) => Hash,
  keys: NestedKeys,
): NestedAttributes | undefined {
  const owner = detailsOf(snapshot);
  if (!(owner instanceof RequestCapture)) return undefined;
  const field = owner.state.type.field(name) as Relationship;
  if (!isNested(field)) return undefined;

  const side = owner.side(field);
  const nest = nestOf(owner, field);
  nest.sent = nest.toSend();
  const items = nest.sent.map((child) => {
    const { id, type } = child.state;
    child.isSerialized = true;
    // Rails reads `id`, whatever the primary key is called.
    if (child.isDeleted) return { id, _destroy: true };
    child.isUpdate = !!owner.group.age && child.isOnServer;
    const json = serialize(child.snapshot);
    if (child.isOnServer) json.id = id;
    else if (type.name !== field.meta.type && type.isA(type.cache.find(field.meta.type)))
      json.type ??= keys.type(type.name);
    // Its place in the payload tells its owner, which may have no id yet.
    const inverse = field.inverseOn(type);
    if (!inverse.many && side.related.has(child.state))
      for (const key of keys.foreign(child.snapshot, inverse.meta)) delete json[key];
    return json;
  });

  if (field.many) {
    const isSaved = (state: RecordState) => !owner.relative(state).isNew;
    // A member that is to be destroyed must be found first, so it is among them.
    const ids = needsIds(owner, field) && owner.take(field) && [...side.related].filter(isSaved).map(({ id }) => id!);
    return { value: items.length ? items : undefined, ids: ids || undefined, isAll: true };
  }
  // A `has_one` has no key, and Rails sets that of a record which it creates or destroys.
  const [target] = [...side.related].map((state) => owner.relative(state));
  const namesRecord = target ? !target.isNew && !target.isDeleted : !owner.isNew && !items.length;
  return { value: items[0], isAll: !(namesRecord && owner.differs(field)) };
}

export function writeNested(
  serializer: JSONSerializer,
  snapshot: Snapshot,
  json: Hash,
  meta: RelationshipMeta,
): boolean {
  const { name } = meta;
  const nested = nestedAttributes(snapshot, name, (child) => child.serialize({ includeId: true }), {
    type: rubyClassOf,
    foreign(child, inverse) {
      const own = serializer.store.serializerFor<RESTSerializer>(child.modelName);
      if (!own.keyForRelationship) return [];
      const typeKey =
        inverse.options.polymorphic && own.keyForPolymorphicType?.(inverse.name, inverse.type, 'serialize');
      return [payloadKeyOf(own, inverse, 'serialize'), ...(typeKey ? [typeKey] : [])];
    },
  });
  if (!nested) return false;

  // A `key` may name the ids, or the records.
  const given = optionsOf(serializer, name)?.key;
  const namesIds = !!given && /_ids?$/.test(given);
  const key = given && !namesIds ? given : serializer.keyForAttribute(name, 'serialize');
  if (nested.ids) json[namesIds ? given : serializer.keyForRelationship(name, 'hasMany', 'serialize')] = nested.ids;
  if (nested.value) json[key.replace(/(_attributes)?$/, '_attributes')] = nested.value;
  return nested.isAll;
}
