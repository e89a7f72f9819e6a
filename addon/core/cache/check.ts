import type { Document, Identifier, Resource } from '../documents.ts';
import { host } from '../host.ts';
import type { RecordType } from '../records/record-type.ts';
import type { Relationship } from '../relationships/relationship.ts';
import type { Catalog } from '../store/catalog.ts';
import { Problem } from '../support/problem.ts';
import { isHash, kindOf, toArray, toId } from '../support/values.ts';

/** The cause, for a resource or an identifier that has no type or no id. */
function refuse(resource: Resource, field?: Relationship): never {
  const where = field ? ` in ${field}` : '';
  if (!isHash(resource)) throw new Problem(`Expected a resource${where}, but got ${kindOf(resource)}`, 'shape');
  if (typeof resource.type !== 'string') throw new Problem(`A resource${where} has no type`, 'shape');
  throw new Problem(`A '${resource.type}'${where} has no id`, 'no-id');
}

function checkIdentifier(field: Relationship, identifier: Identifier): void {
  if (typeof identifier?.type !== 'string' || !toId(identifier.id)) refuse(identifier, field);
  field.typeNamed(identifier.type);
}

export function checkLinkage(field: Relationship, data: Identifier | Identifier[] | null): void {
  if (data === null) return;
  if (Array.isArray(data) !== field.many) {
    throw new Problem(`${field} is a ${field.meta.kind}, but got ${kindOf(data)}`, 'shape');
  }
  if (Array.isArray(data)) for (const identifier of data) checkIdentifier(field, identifier);
  else checkIdentifier(field, data);
}

function checkPart(part: unknown, name: string, type: RecordType): void {
  // PHP writes an empty object as an empty list.
  if (part != null && !isHash(part) && (part as []).length !== 0)
    throw new Problem(`A '${type.name}' has ${kindOf(part)} for its ${name}`, 'shape');
}

function checkResource(catalog: Catalog, resource: Resource, mayLackId: boolean): void {
  if (typeof resource?.type !== 'string' || !(toId(resource.id) || (mayLackId && resource.id == null)))
    refuse(resource);
  const type = catalog.payloadType(resource.type);
  const { attributes, relationships } = resource;
  checkPart(attributes, 'attributes', type);
  checkPart(relationships, 'relationships', type);
  host.advisor?.checkResource(type, resource);
  if (attributes && type.deepAttributes.length)
    for (const field of type.deepAttributes) field.own(attributes[field.name]);
  if (!relationships) return;
  for (const field of type.relationships) {
    const relationship = relationships[field.name];
    checkPart(relationship, field.name, type);
    if (relationship?.data !== undefined) checkLinkage(field, relationship.data);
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
