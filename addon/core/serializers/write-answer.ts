// Whether the answer to a write is about its record.
import type { Document, Resource } from '../schema/documents.ts';
import type { Snapshot } from '../schema/snapshot.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { segmentsIn } from '../support/strings.ts';
import { type Hash, same, toId } from '../support/values.ts';
import { PICKED_FROM_LIST } from './serializer.ts';

interface Write {
  id: string | null;
  payload: unknown;
  exchange?: { url: string; status: number; redirectedTo?: string; failure?: Error };
  normalize(): Document;
}

type Answered = (Resource & { [PICKED_FROM_LIST]?: true }) | null | undefined;

function isRecord(id: string | null, resource: Answered): resource is NonNullable<Answered> {
  if (!resource) return false;
  const given = toId(resource.id);
  return id ? given === id : !!given || Object.keys(resource.attributes ?? {}).length > 0;
}

/** A bare payload names no model, so with no id to go by, only a value that was sent tells the record from another thing. */
function isBareStranger(payload: unknown, { id, attributes }: Resource, snapshot: Snapshot): boolean {
  const values = Object.values(payload as Hash);
  const isBare = !id || (values.length > 1 && values.map(toId).includes(toId(id)));
  const isRepeated = ([name, value]: [string, unknown]) => value && same(attributes?.[name], value, true);
  return isBare && !Object.entries(snapshot.attributes()).some(isRepeated);
}

/** Whether a create was redirected to its collection's URL, or to one right under that. */
function staysInCollection({ exchange }: Write): boolean {
  return segmentsIn(exchange!.redirectedTo).slice(-2).includes(segmentsIn(exchange!.url).at(-1)!);
}

/** The document to apply for a write. `isOwnType` tells whether a resource of that type can be its record. */
export function writeAnswer(write: Write, snapshot: Snapshot, isOwnType: (type: string) => boolean): Document {
  const { status, redirectedTo, failure } = write.exchange ?? {};
  if (!failure && !redirectedTo && status !== 202) return write.normalize();

  try {
    const document = write.normalize();
    const resource = document.data as Answered;
    const isOwn =
      isRecord(write.id, resource) &&
      isOwnType(resource.type) &&
      !(redirectedTo && resource[PICKED_FROM_LIST]) &&
      (write.id || staysInCollection(write) || !isBareStranger(write.payload, resource, snapshot));
    if (isOwn) return document;
  } catch (error) {
    // A job need not be readable as a record, but it must not report errors.
    if (!failure && (redirectedTo || (error as Hash).errors)) throw error;
  }
  if (failure) throw failure;
  // A browser follows most redirects with a GET, so the answer may be any page, with nothing saved.
  if (redirectedTo) throw new Problem('It was redirected to something other than that record', hints.redirect);
  return {};
}
