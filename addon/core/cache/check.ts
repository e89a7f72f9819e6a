// Whatever would stop a document from being applied whole is found before any of it is.
import type { Document, Identifier, Resource } from '../schema/documents.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { isHash, isText, kindOf, toArray, toId } from '../support/values.ts';
import { cacheAdvisor } from './advice.ts';
import type { Cache } from './cache.ts';
import type { Field } from './field.ts';
import type { RecordType } from './record-type.ts';
import type { WriteOptions } from './write.ts';

/** Throws the cause, for a resource or an identifier that has no type or no id. */
export function refuse(resource: Resource, field?: Field): never {
  const where = field ? ` in ${field}` : '';
  if (!isHash(resource)) throw new Problem(`Expected a resource${where}, but got ${kindOf(resource)}`, hints.shape);
  if (!isText(resource.type)) throw new Problem(`A resource${where} has no type`, hints.shape);
  throw new Problem(`A '${resource.type}'${where} has no id`, hints.noId);
}

function checkPart(part: unknown, name: string, type: RecordType): void {
  // PHP writes an empty object as an empty list.
  if (!isHash(part) && (part as []).length !== 0)
    throw new Problem(`A '${type.name}' has ${kindOf(part)} for its ${name}`, hints.shape);
}

function checkResource(cache: Cache, resource: Resource, mayLackId: boolean): void {
  if (!isText(resource?.type) || !(toId(resource.id) || (mayLackId && resource.id == null))) refuse(resource);
  const type = cache.payloadType(resource.type);
  const { attributes, relationships } = resource;
  if (attributes != null) checkPart(attributes, 'attributes', type);
  if (relationships != null) checkPart(relationships, 'relationships', type);
  cacheAdvisor?.checkKeys(type, resource);
  if (attributes && type.checkedAttributes.length) {
    for (const field of type.checkedAttributes) field.check(attributes[field.name], resource);
  }
  if (!relationships) return;
  for (let index = 0; index < type.relationships.length; index++) {
    const field = type.relationships[index]!;
    const relationship = relationships[field.name];
    if (relationship != null) checkPart(relationship, field.name, type);
    if (relationship) field.check(relationship);
  }
}

function checkResources(cache: Cache, resources: Resource[], { idless, into }: WriteOptions = {}): void {
  for (let index = 0; index < resources.length; index++) {
    const resource = resources[index]!;
    if (!into?.typeNamed(resource.type).schema.isPlaceholder) checkResource(cache, resource, !!idless);
  }
}

export function checkDocument(cache: Cache, document: Document, options: WriteOptions): void {
  if (!isHash(document as unknown)) throw new Problem(`Expected a document, but got ${kindOf(document)}`, hints.shape);
  const { data, included } = document;
  if (included != null && !Array.isArray(included)) throw new Problem(`'included' is ${kindOf(included)}`, hints.shape);
  options.into?.check({ data: data as Identifier | undefined });
  checkResources(cache, toArray(data), options);
  if (included) checkResources(cache, included);
}
