import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import { rollbackRecord } from '../core/records/editing.ts';
import { isEmbedded, type RequestCapture } from '../core/requests/request-capture.ts';
import type { SaveOptions } from '../core/schema/options.ts';
import { commitDeletion } from '../core/writes/existence.ts';
import { PendingSave, type PendingSaveOptions } from '../core/writes/pending-save.ts';
import { hasJoinedAnother, isCarrying, ownersOf } from './owners.ts';
import { membersEverOf } from './relatives.ts';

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
      for (const field of owner.isDeleted ? [] : owner.state.type.relationships.filter(isCarrying)) {
        for (const child of membersEverOf(owner, field)) {
          const hasLeft = !owner.side(field).related.has(child.state) && isIncluded(child.holder);
          // A nested record that is deleted says so itself.
          const isLeftOut = child.isDeleted
            ? isEmbedded(field) || child.isNew
            : hasLeft && isOwnerless(child, owner, field);
          if (child.isLoaded && isLeftOut) this.#leftOut.push([child, owner, field]);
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
      const isGone = child.isDeleted || !child.isOnServer;
      // The server knows nothing of a new one, but keeps any other unless it is sent the relationship without it.
      if (child.isOnServer && owner.isSerialized && owner.sent.get(field)?.has(child.state) !== false) continue;
      if (isGone) commitDeletion(child, stamp);
      else rollbackRecord(holder, [...holder.type.fields.values()]);
    }
  }
}

function isOwnerless(child: RequestCapture, owner: RequestCapture, field: Relationship): boolean {
  const { present, former } = ownersOf(child);
  return !present.length && former.includes(owner) && !hasJoinedAnother(child, [field]);
}
