import type { Attribute } from '../core/cache/attribute.ts';
import { isRelationshipChange } from '../core/cache/change.ts';
import type { Field } from '../core/cache/field.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { relatedTo } from '../core/cache/sides.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import { rollbackRecord } from '../core/records/editing.ts';
import { isEmbedded, RequestCapture } from '../core/requests/request-capture.ts';
import type { SaveOptions } from '../core/schema/options.ts';
import { commitDeletion } from '../core/writes/existence.ts';
import { PendingSave, type PendingSaveOptions } from '../core/writes/pending-save.ts';
import { hasJoinedAnother, isCarrying, mayHaveMoved, ownersOf } from './owners.ts';
import { holdersOf, membersEverOf } from './relatives.ts';

/** The save of a record as a part of a graph, whose other records it may settle too. */
export class GraphSave extends PendingSave {
  /** The records that it is to leave out of an owner that embeds or nested them, each with that relationship. */
  readonly #leftOut: [child: RequestCapture, owner: RequestCapture, field: Relationship][] = [];

  /** Of the records that leave their owner for no other, those lose their changes whose holder `isIncluded`. */
  constructor(
    holder: RecordState,
    options: SaveOptions | undefined,
    more: PendingSaveOptions = {},
    isIncluded = (_holder: RecordState) => true,
  ) {
    super(holder, options, more);
    for (const owner of this.captures) {
      for (const field of owner.state.type.relationships.filter(owner.isDeleted ? isEmbedded : isCarrying)) {
        const { related, saved } = owner.side(field);
        for (const child of membersEverOf(owner, field)) {
          const hasLeft = !related.has(child.state) && isIncluded(child.holder);
          // A nested record that is deleted says so itself.
          const isLeftOut = child.isDeleted
            ? isEmbedded(field) || child.isNew
            : hasLeft && isOwnerless(child, owner, field);
          // A deleted owner takes along the deleted records that it was to save, and those that were to join it.
          const isJoining = related.has(child.state) && !saved.has(child.state);
          const isTakenAlong = (child.isDeleted || isJoining) && isIncluded(child.holder);
          if (!child.isLoaded || !(owner.isDeleted ? isTakenAlong : isLeftOut)) continue;
          child.collectSides();
          this.#leftOut.push([child, owner, field]);
        }
      }
    }
  }

  /** The graph is as it should be, whoever has deleted the record. */
  override get mayBeDeleted(): boolean {
    return true;
  }

  /** The deleted records that it deletes by leaving them out. */
  get dropped(): RequestCapture[] {
    return this.#leftOut.flatMap(([child]) => (child.isDeleted && child.isOnServer ? child : []));
  }

  get leavesOut(): boolean {
    return this.#leftOut.some(([child]) => child.holder.isLoaded);
  }

  override accepted(stamp: Stamp): void {
    super.accepted(stamp);
    for (const [child, owner, field] of this.#leftOut) {
      const { holder } = child;
      const isOther = (other: RecordState) => other !== owner.state.current;
      const isGone = child.isDeleted || !child.isOnServer;
      // The server knows nothing of a new one, but keeps any other unless it is sent the relationship without it.
      if (child.isOnServer && !isDropped(child, owner, field)) continue;
      // Another owner has it there, or may have.
      const place = field.inverseOn(child.state.type);
      const isElsewhere = relatedTo(child.state, place, false).some(isOther) || mayHaveMoved(child, field);
      if (child.isDeleted && isElsewhere) continue;
      if (!child.isDeleted && hasOwnerAgain(child, field)) continue;
      if (isGone) commitDeletion(child, stamp);
      else
        rollbackRecord(
          holder,
          fieldsStillEdited(child).filter(({ name }) => name !== place.name),
        );
    }
  }
}

/** Whether a request has taken a record from its owner on the server, or deleted that owner while it had the record. */
function isDropped(child: RequestCapture, owner: RequestCapture, field: Relationship): boolean {
  // It may have been unloaded, and have loaded again.
  const has = (states: Set<RecordState>) =>
    states.has(child.state) || (!child.state.isLoaded && [...states].map(String).includes(String(child.state)));
  const { saved } = owner.side(field);
  if (owner.isDeleted) return !child.isDeleted || has(saved);
  return !owner.isSerialized || !has(owner.sent.get(field) ?? saved);
}

/** The fields that a record had changed when it was collected, less the attributes that the app has set again since. */
function fieldsStillEdited({ holder, own }: RequestCapture): Field[] {
  return [...holder.type.fields.values()].filter((field) => {
    const change = own.fields.get(field.name);
    return change && (isRelationshipChange(change) || (field as Attribute).equals(change.to, holder.read(field)));
  });
}

/** Whether the app has put a record back, or into another owner, since it was collected. */
function hasOwnerAgain({ holder, editor }: RequestCapture, field: Relationship): boolean {
  const now = new RequestCapture(holder.current, {}, { editor, captures: new Map() });
  const holds = ([owner, place]: [RequestCapture, Relationship]) =>
    !owner.isDeleted && owner.side(place).related.has(now.state);
  return [...holdersOf(now, isCarrying)].some(holds) || hasJoinedAnother(now, [field]);
}

function isOwnerless(child: RequestCapture, owner: RequestCapture, field: Relationship): boolean {
  const { present, former } = ownersOf(child);
  return !present.length && former.includes(owner) && !hasJoinedAnother(child, [field]);
}
