// Which fields a save sends.
import type { RelationshipMeta } from '../schema/metas.ts';
import { detailsOf, type Snapshot } from '../schema/snapshot.ts';
import { serializeOption } from './field-options.ts';
import type { FieldSerializer } from './field-serializer.ts';
import { NESTING, type Serializer } from './serializer.ts';

/** Whether a field must stay out of an update, since the server would take `null` or a part of a list at its word. */
export const isLeftOut = (serializer: Serializer, snapshot: Snapshot, name: string): boolean =>
  !serializer.sendUnknown && !!detailsOf(snapshot)?.isUnknown(name);

/** Whether the server has a value for a relationship that the app has never seen. Nothing may overwrite that. */
export const isBehindLink = (snapshot: Snapshot, name: string): boolean => !!detailsOf(snapshot)?.linkOf(name);

/** Whether a serializer writes the ids of a `hasMany`. One of the app's own making may write anything. */
export const sendsIds = (serializer: Serializer, snapshot: Snapshot, meta: RelationshipMeta): boolean =>
  (serializer as Partial<FieldSerializer>).shouldSerializeHasMany?.(snapshot, meta.name, meta) ?? true;

/** Whether it writes a `hasMany` at all, if it may also embed or nest records. */
export function sendsHasMany(serializer: Serializer, snapshot: Snapshot, meta: RelationshipMeta): boolean {
  const { name } = meta;
  if (serializer.hasSerializeRecordsOption?.(name)) return true;
  const option = serializeOption(serializer as FieldSerializer, name);
  if (option === 'nested') return !!serializer[NESTING]?.sendsIds(snapshot, name);
  if (serializer.hasSerializeRecordsOption && /^ids?(-and-types)?$/.test(String(option))) return true;
  return sendsIds(serializer, snapshot, meta);
}
