import type { RelationshipLinks } from './links.ts';
import { RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';
import { isWholeList, PRESUMED_EMPTY, relatedOnServer, targetOf } from './sides.ts';

/** What was known, at one moment, of the server's side of a relationship. */
export interface SavedSide {
  related: RecordState[];
  /** Whether that is all of it. */
  isWhole: boolean;
  /** Whether a snapshot shows it all the same. */
  isShown: boolean;
  /** Whether a save sends a list all the same, since a record that it embeds has changed. */
  isSentInPart?: boolean;
  links: RelationshipLinks | undefined;
}

/** An unloaded record has forgotten its lists, but the members still tell which of them have left or joined since. */
export function savedSideSince(before: SavedSide, { type, id }: RecordState, field: Relationship): SavedSide {
  if (!field.many) return before;
  const named = type.byId.get(id!);
  const kept = before.related.filter((member) => {
    const owner = member.isLoaded && member.saved[field.inverseOn(member.type).slot];
    return owner instanceof RecordState ? owner === named : owner !== null;
  });
  return { ...before, related: named ? [...kept, ...relatedOnServer(named, field)] : kept };
}

export function savedSideOf(state: RecordState, field: Relationship): SavedSide {
  const related = relatedOnServer(state, field);
  const links = state.links?.[field.slot];
  if (field.many) {
    const isWhole = isWholeList(state, field);
    // The members that inverses have named are shown, unless a link could give them all.
    return { related, links, isWhole, isShown: isWhole || (related.length > 0 && !links?.related && !links?.next) };
  }
  const target = targetOf(state, field, false);
  // Only a new link says what the server has now.
  const isShown = target !== undefined && !links?.isStale;
  return { related, links, isWhole: isShown && target !== PRESUMED_EMPTY, isShown };
}
