import { Members } from '../cache/members.ts';
import { maybeStateOf, type RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import { unload } from '../cache/removal.ts';
import type { Stamp } from '../cache/timeline.ts';
import { write } from '../cache/write.ts';
import type { Resource } from '../schema/documents.ts';
import { Attachment } from '../support/attachment.ts';
import { type Hash, toArray } from '../support/values.ts';
import { checkId } from '../requests/check-id.ts';

/** The stamp of the `preload` that loaded a record. */
const preloads = new Attachment<RecordState, Stamp>();

/** Whether a record is in the store only by a `preload`, while its find is out. */
export const isPreloaded = (state: RecordState): boolean =>
  state.isLoaded && !!state.stamp && preloads.peek(state) === state.stamp;

function resourceOf(type: RecordType, id: string, fields: Hash): Resource {
  const resource: Required<Omit<Resource, 'lid'>> = { type: type.name, id, attributes: {}, relationships: {} };
  for (const [name, value] of Object.entries(fields)) {
    const { meta, slot } = type.field(name);
    const saved = type.peek(id)?.saved[slot];
    // What the server has said outranks what the app supposes.
    if (saved instanceof Members ? saved.isListed : saved !== undefined) continue;
    if (meta.kind === 'attribute') {
      resource.attributes[name] = value;
      continue;
    }
    const data = toArray(value).map((item) => {
      const related = maybeStateOf(item);
      const relatedType = related?.type ?? type.cache.type(meta.type, type.field(name));
      return { type: relatedType.name, id: checkId(relatedType, related ? related.id : item) };
    });
    resource.relationships[name] = { data: meta.kind === 'hasMany' ? data : (data[0] ?? null) };
  }
  return resource;
}

/** Puts what a finder's caller knows already in the cache. */
export function preload(type: RecordType, id: string, fields: Hash): void {
  const { cache } = type;
  const resource = resourceOf(type, id, fields);
  const isFirst = !type.peek(id);
  // Older than any answer.
  const stamp = { age: 0, time: 0 };
  cache.batch(() => {
    const [state] = write(cache, { data: resource }, stamp, { isSparse: () => true });
    if (state && isFirst) preloads.set(state, stamp);
  });
}

/** Unloads a record that was preloaded, and that no find has brought. */
export function dropPreloaded(type: RecordType, id: string): void {
  const state = type.peek(id);
  if (state && isPreloaded(state)) type.cache.batch(() => unload(state));
}
