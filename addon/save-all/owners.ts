// Through which record one that is embedded or nested is saved.
import { isInDoubt } from '../core/cache/doubts.ts';
import { placesOfNew } from '../core/cache/edits.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { canNest, isNested } from '../core/nested/sent-changes.ts';
import { isEmbedded, type RequestCapture } from '../core/requests/request-capture.ts';
import { isBeingSaved } from '../core/writes/queue.ts';
import { holdersOf } from './relatives.ts';

export const isCarrying = (field: Relationship): boolean => isEmbedded(field) || isNested(field);

interface Owners {
  present: RequestCapture[];
  /** Those whose saves tell the server that it has left them. */
  former: RequestCapture[];
}

/** Such a record may take a second request, and an owner that it has left cannot nest it by then. */
const namesNew = (child: RequestCapture, except: Relationship): boolean =>
  child.state.type.relationships.some(
    (field) => field !== except && [...child.side(field).edges.keys()].some((other) => child.relative(other).isNew),
  );

export function ownersOf(child: RequestCapture, selected?: Set<RequestCapture>): Owners {
  const present: RequestCapture[] = [];
  const former: RequestCapture[] = [];
  for (const [owner, field] of holdersOf(child, isCarrying)) {
    const { related, saved, edges } = owner.side(field);
    const isPresent = related.has(child.state);
    const hasLeft = !isPresent && (saved.has(child.state) || edges.has(child.state));
    const inverse = field.inverseOn(child.state.type);
    const mayBeShared = inverse.many && !field.many;
    if (isEmbedded(field)) {
      // A deleted owner takes along what it embeds, unless others may share that.
      if (owner.isDeleted && mayBeShared) continue;
      // No owner leaves out a record that the server has refused to delete, so that takes its own request again.
      // So does one that may be in another owner by now.
      if (child.isDeleted && (child.isRefused || mayHaveMoved(child, field))) continue;
      // Only the owner that the server has it in can delete it by leaving it out.
      if (child.isDeleted && child.isOnServer && !saved.has(child.state) && !isBeingSaved(owner.state)) continue;
      if (isPresent) present.push(owner);
      else if (
        hasLeft &&
        (child.isDeleted || !((mayBeShared && inverse.name && !child.isNew) || hasJoinedAnother(child, [field])))
      )
        former.push(owner);
    } else if (!owner.isDeleted) {
      if (canNest(owner, field, child) && (isPresent || (selected?.has(owner) && !namesNew(child, inverse))))
        present.push(owner);
      else if (hasLeft && child.isNew && !hasJoinedAnother(child, [field])) former.push(owner);
    }
  }
  return { present, former };
}

/** Whether a record that has left `places` now has an owner of another model there, which does not carry it. */
export function hasJoinedAnother(child: RequestCapture, places: Relationship[]): boolean {
  const { type } = child.state;
  return places.filter(isCarrying).some((place) => {
    const inverse = type.fields.get(place.inverseOn(place.type.cache.typeOf(type.schema)).name) as
      Relationship | undefined;
    return !!inverse && !inverse.many && child.side(inverse).related.size > 0;
  });
}

/** Whether a save that got no answer may have given a record another owner. */
export const mayHaveMoved = (child: RequestCapture, field: Relationship): boolean =>
  isInDoubt(child.state, field.inverseOn(child.state.type).name);

/** Whether it is a new record that was embedded or nested, and that no owner will tell the server of any more. */
export const isAbandoned = (child: RequestCapture): boolean => !isBeingSaved(child.holder) && isTakenOut(child);

/** The same, but an unfinished save may yet create it. */
export function isTakenOut(child: RequestCapture): boolean {
  if (!child.isNew) return false;
  const places = [child.holder, child.state].flatMap((state) => [...(placesOfNew.peek(state) ?? [])]);
  if (!places.some(isCarrying)) return false;
  const { present, former } = ownersOf(child);
  return !present.length && !former.length && !hasJoinedAnother(child, places);
}
