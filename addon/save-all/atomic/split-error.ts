import { isInvalidError } from '../../core/requests/record-errors.ts';
import type { ErrorObject } from '../../core/schema/documents.ts';
import { entryOf, toArray } from '../../core/support/values.ts';

/** Some servers leave out the leading slash or the namespace, or put the index in brackets. */
const POINTER = /^\/?(?:atomic:)?operations[/[](\d+)]?(\/.*)?$/s;

function withErrors(error: Error, errors: ErrorObject[]): Error {
  const copy = Object.setPrototypeOf(new Error(error.message), Object.getPrototypeOf(error) as object) as Error;
  return Object.assign(copy, error, { errors });
}

/**
 * For each owner of an operation that an error points to, the error that a request of its own would have had. A validation
 * error that points to none goes to `main`. The result is empty if no operation in particular is to blame.
 */
export function splitError<Owner>(error: unknown, owners: Owner[], main: Owner): Map<Owner, Error> {
  const lists = new Map<Owner, ErrorObject[]>();
  if (!(error instanceof Error)) return new Map();
  for (const item of toArray((error as { errors?: ErrorObject[] }).errors)) {
    const [, index, rest = ''] = POINTER.exec(String(item?.source?.pointer)) ?? [];
    const owner = owners[Number(index)];
    const pointer = rest.startsWith('/data') ? rest : '/data';
    if (owner) entryOf(lists, owner, () => []).push({ ...item, source: { ...item.source, pointer } });
    else if (isInvalidError(error)) entryOf(lists, main, () => []).push(index ? { ...item, source: undefined } : item);
  }
  if (!lists.size && isInvalidError(error)) return new Map([[main, error]]);
  return new Map(Array.from(lists, ([owner, errors]) => [owner, withErrors(error, errors)]));
}
