// A server may answer a find with a record of another id (a slug, `me`) or of a subtype.
import { merge } from '../cache/identity.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import { Attachment } from '../support/attachment.ts';
import { isPreloaded } from './preload.ts';

/** By the id that was asked for. */
export const aliases = new Attachment<RecordType, Map<string, { type: RecordType; id: string }>>(() => new Map());

/** The loaded record that has this id, or that a find by this id has given. */
export function peekKnown(type: RecordType, id: string): RecordState | undefined {
  const state = type.peek(id);
  const alias = !state && aliases.peek(type)?.get(id);
  return alias ? alias.type.peek(alias.id) : state;
}

/** Notes that a find of `id` has given `found`. Call it inside a batch. */
export function recognize(type: RecordType, id: string, found: RecordState): void {
  const asked = type.byId.get(id);
  if (asked === found) return;
  // Relationships may know the record by an alias, by its parent class, or by the abstract type that it serves `as`.
  if (!found.type.isA(type) && !found.type.relationships.some(({ meta }) => meta.options.as === type.name)) return;
  if (found.id === id && found.type.isA(type) && found.type !== type)
    type.cache.schema.sharingIds.add(found.type.schema);
  if (asked && (asked.phase === 'named' || isPreloaded(asked))) merge(asked, found);
  if (found.id) aliases.of(type).set(id, { type: found.type, id: found.id });
}

export function forgetAliases(type: RecordType): void {
  aliases.peek(type)?.clear();
}
