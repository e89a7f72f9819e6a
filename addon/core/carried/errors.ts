// A refusal's errors land on the children that they are about. Call this inside a batch.
import { InvalidError } from '../adapters/errors.ts';
import type { Relationship } from '../cache/relationship.ts';
import type { RecordErrors } from '../requests/record-errors.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import type { ErrorObject } from '../schema/documents.ts';
import { errorsHashToArray } from '../serializers/validation-errors.ts';
import { entryOf } from '../support/values.ts';
import { showRefusal } from '../writes/failure.ts';
import { nests } from './children.ts';

/** The children in a payload, by the index that an error's path gives. */
function numbered(owner: RequestCapture, field: Relationship, indexes: number[]): RequestCapture[] {
  const nest = nests.get(owner)?.get(field);
  return nest?.numbered(indexes) ?? [...(owner.sent.get(field) ?? [])].map((state) => owner.relative(state));
}

/** Hands an error such as `tasks[0].title` or `owner.name` to the child that it names. One such as `tasks.title` stays. */
export function passErrorsOn(owner: RequestCapture, errors: RecordErrors): void {
  for (const field of owner.state.type.relationships) {
    const found = [...errors.origins].flatMap(([error, { place }]) =>
      place?.field === field.name && place.path.length ? { error, path: place.path } : [],
    );
    if (!found.length) continue;
    const indexOf = (path: string[]) => (field.many ? Number(path[0]) : 0);
    const children = numbered(
      owner,
      field,
      found.map(({ path }) => indexOf(path)),
    );
    const isNested = nests.get(owner)?.has(field);

    const byChild = new Map<RequestCapture, ErrorObject[]>();
    for (const { error, path } of found) {
      const child = children[indexOf(path)];
      if (!child?.holder.isLoaded || child === owner || !(isNested || child.isSerialized)) continue;
      const key = path.slice(field.many ? 1 : 0).join('.') || 'base';
      entryOf(byChild, child, () => []).push(...errorsHashToArray({ [key]: error.message }));
      // An embedded record is a part of its owner, which stays invalid with it.
      if (isNested) errors.remove([error]);
    }
    for (const [child, list] of byChild) showRefusal(child, new InvalidError(list));
  }
}
