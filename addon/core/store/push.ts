import type { Cache } from '../cache/cache.ts';
import { write } from '../cache/write.ts';
import type { Document } from '../documents.ts';
import { batch } from '../records/changes.ts';
import { recordFor } from '../records/materialize.ts';
import type { Model } from '../records/model.ts';
import { Problem } from '../support/problem.ts';
import { isHash } from '../support/values.ts';
import { adapterOf } from './answers.ts';
import { idlessOf, rememberSingular } from './singular.ts';

export function push(cache: Cache, document: Document): Model | Model[] | null {
  const { data, included, meta } = document ?? {};
  if (data === undefined && !included && !meta) throw new Problem('push() takes a document with data', 'push');
  const stamp = cache.timeline.stamp();

  // Only a singular resource may lack an id.
  const type = isHash(data) && data.id == null && typeof data.type === 'string' && cache.catalog.payloadType(data.type);
  const idless = type ? idlessOf(type, undefined) : undefined;
  const states =
    type && (idless!.isLoaded || adapterOf(type).singular)
      ? batch(() => {
          const written = write(cache, document, stamp, { idless });
          rememberSingular(type, undefined, idless, stamp);
          return written;
        })
      : write(cache, document, stamp);

  const records = states.map(recordFor);
  return Array.isArray(data) ? records : (records[0] ?? null);
}
