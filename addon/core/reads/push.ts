import type { Cache } from '../cache/cache.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import { removeDeleted } from '../cache/removal.ts';
import { write } from '../cache/write.ts';
import { adapterOf } from '../requests/context.ts';
import { idlessOf, rememberSingular } from '../requests/singular.ts';
import type { Document } from '../schema/documents.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { isHash, isText } from '../support/values.ts';
import { peekKnown } from './aliases.ts';

/** Writes a document that no request has brought. Returns its primary records. */
export function push(cache: Cache, document: Document): RecordState[] {
  const { data, included, meta } = document ?? {};
  if (data === undefined && !included && !meta) throw new Problem('push() takes a document with data', hints.push);
  const stamp = cache.timeline.stamp();
  stamp.isPushed = true;
  if (isHash(data) && !data.attributes) stamp.isOnlyEdges = true;

  // Only a singular resource may lack an id.
  const type = isHash(data) && data.id == null && isText(data.type) && cache.payloadType(data.type);
  const idless = type && idlessOf(type, undefined);
  if (!idless || !(idless.isLoaded || adapterOf(type).singular)) return write(cache, document, stamp);
  return cache.batch(() => {
    const states = write(cache, document, stamp, { idless });
    rememberSingular(type, undefined, idless, stamp);
    return states;
  });
}

export function pushDeletion(type: RecordType, id: string): void {
  const { cache } = type;
  const stamp = cache.timeline.stamp();
  const known = peekKnown(type, id);
  cache.batch(() => {
    removeDeleted(type, id, stamp);
    if (known?.isLoaded) removeDeleted(known.type, known.id!, stamp);
  });
}
