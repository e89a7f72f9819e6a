// Reads one side of a relationship, in either of the graph's two layers: the server's, or (`local`) the app's.
import { Members } from './members.ts';
import type { RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';

/**
 * The value of a `belongsTo` whose record was unloaded, or stopped listing this one. The app sees no record, but nobody
 * has said that the server has none.
 */
export const PRESUMED_EMPTY = false;

/** `undefined` is unknown. */
export type Target = RecordState | null | undefined | typeof PRESUMED_EMPTY;

export const peekMembers = (state: RecordState, field: Relationship): Members | undefined =>
  state.saved[field.slot] as Members | undefined;

export const membersOf = (state: RecordState, field: Relationship): Members =>
  (state.saved[field.slot] ??= new Members(state, field)) as Members;

export const targetOf = (state: RecordState, field: Relationship, local: boolean): Target =>
  (local ? state.read(field) : state.saved[field.slot]) as Target;

export function relatedTo(state: RecordState, field: Relationship, local: boolean): RecordState[] {
  if (field.many) {
    const members = peekMembers(state, field);
    if (!members) return [];
    return local ? members.visible() : [...members.saved];
  }
  const target = targetOf(state, field, local);
  return target ? [target] : [];
}

/** Those that the app can be shown: the others' types have no model. */
export const shownRelated = (state: RecordState, field: Relationship): RecordState[] =>
  relatedTo(state, field, true).filter((other) => !other.type.schema.isPlaceholder);

export function isRelated(state: RecordState, field: Relationship, other: RecordState, local: boolean): boolean {
  if (!field.many) return targetOf(state, field, local) === other;
  const members = peekMembers(state, field);
  return !!(local ? members : members?.saved)?.has(other);
}

/** Everything on the other end of an edge, in either layer. */
export function neighbours(state: RecordState, field: Relationship): RecordState[] {
  const saved = relatedTo(state, field, false);
  const edited = field.many ? [...(peekMembers(state, field)?.edits?.keys() ?? [])] : relatedTo(state, field, true);
  return edited.length ? [...new Set([...saved, ...edited])] : saved;
}

export const isUnrelated = (state: RecordState): boolean =>
  state.type.allRelationships.every((field) => {
    if (!field.many) return !targetOf(state, field, false) && !targetOf(state, field, true);
    const members = peekMembers(state, field);
    if (members?.saved.size) return false;
    for (const isPresent of members?.edits?.values() ?? []) if (isPresent) return false;
    return true;
  });

/** Whether the server has listed all of a `hasMany`, and nothing since says that it has changed. */
export function isWholeList(state: RecordState, field: Relationship): boolean {
  const links = state.links?.[field.slot];
  return !!peekMembers(state, field)?.isListed && !links?.next && !links?.isStale;
}

/** Whether all of a side is known. With `local`, a `belongsTo` that the app has set is too. */
export const isKnown = (state: RecordState, field: Relationship, local: boolean): boolean =>
  field.many ? isWholeList(state, field) : targetOf(state, field, local) !== undefined;

/** What the server has of a side, as far as is known, with the members that a sync list lost by an unload. */
export function relatedOnServer(state: RecordState, field: Relationship): RecordState[] {
  const related = relatedTo(state, field, false);
  return (field.many && peekMembers(state, field)?.unloaded?.insertInto(related, false)) || related;
}

/** Whether `other` can stand in this side of the graph. A sync side keeps a record that is not loaded apart. */
export const canHold = (state: RecordState, field: Relationship, other: RecordState): boolean =>
  field.isAsync ||
  other.isLoaded ||
  other.type.schema.isPlaceholder ||
  isRelated(state, field, other, true) ||
  isRelated(state, field, other, false);
