import type { Document, Identifier, Resource } from '../documents.ts';
import { host } from '../host.ts';
import type { RecordType } from '../records/record-type.ts';
import type { Relationship } from '../relationships/relationship.ts';
import type { Catalog } from '../store/catalog.ts';
import { Problem } from '../support/problem.ts';
import { isHash, kindOf, toArray, toId } from '../support/values.ts';

function typeOf(catalog: Catalog, resource: Resource, mayLackId: boolean, field?: Relationship): RecordType {
  const where = () => (field ? ` in ${field}` : '');
  if (!isHash(resource)) throw new Problem(`Expected a resource${where()}, but got ${kindOf(resource)}`, 'shape');
  if (typeof resource.type !== 'string') throw new Problem(`A resource${where()} has no type`, 'shape');
  const type = catalog.payloadType(resource.type, field);
  if (mayLackId ? resource.id != null && !toId(resource.id) : !toId(resource.id)) {
    throw new Problem(`A '${type.name}'${where()} has no id`, 'no-id');
  }
  field?.inverseOn(type);
  return type;
}

export function checkLinkage(catalog: Catalog, field: Relationship, data: Identifier | Identifier[] | null): void {
  if (data === null) return;
  if (Array.isArray(data) !== field.many)
    throw new Problem(`${field} is a ${field.meta.kind}, but got ${kindOf(data)}`, 'shape');
  if (!field.many) typeOf(catalog, data as Identifier, false, field);
  else for (const identifier of data as Identifier[]) typeOf(catalog, identifier, false, field);
}

function checkPart(part: unknown, name: string, type: RecordType): void {
  if (part != null && !isHash(part)) throw new Problem(`A '${type.name}' has ${kindOf(part)} for its ${name}`, 'shape');
}

function checkResource(catalog: Catalog, resource: Resource, mayLackId: boolean): void {
  const type = typeOf(catalog, resource, mayLackId);
  const { attributes, relationships } = resource;
  checkPart(attributes, 'attributes', type);
  checkPart(relationships, 'relationships', type);
  host.advisor?.checkResource(type, resource);
  if (attributes) for (const field of type.deepAttributes) field.own(attributes[field.name]);
  if (!relationships) return;
  for (const field of type.relationships) {
    const relationship = relationships[field.name];
    checkPart(relationship, field.name, type);
    if (relationship?.data !== undefined) checkLinkage(catalog, field, relationship.data);
  }
}

/** Throws for anything in a document that would stop it from being applied whole. */
export function checkDocument(catalog: Catalog, document: Document, mayLackId: boolean): void {
  if (!isHash(document as unknown)) throw new Problem(`Expected a document, but got ${kindOf(document)}`, 'shape');
  const { data, included } = document;
  if (included != null && !Array.isArray(included)) throw new Problem(`'included' is ${kindOf(included)}`, 'shape');
  for (const resource of toArray(data)) checkResource(catalog, resource, mayLackId);
  for (const resource of included ?? []) checkResource(catalog, resource, false);
}
