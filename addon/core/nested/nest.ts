// It is keyed by captures, which last for one request, so no store need own it.
import type { Relationship } from '../cache/relationship.ts';
import type { Stamp } from '../cache/timeline.ts';
import { lacksId, type Nest, nests, type Resources } from '../carried/children.ts';
import { matchChildren } from '../carried/match.ts';
import { requestAdvisor } from '../requests/advice.ts';
import type { SentRecord } from '../requests/carrying.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import { checkDepth, entryOf } from '../support/values.ts';
import { commitDeletion } from '../writes/existence.ts';
import { namingOwner, warnOfUnlisted, withNestedValues } from './answer.ts';
import { carriedUnder, hasSentChange, mayHaveSentChange } from './sent-changes.ts';

const owners = new WeakMap<RequestCapture, RequestCapture>();

/** A record, and those that it is nested in. */
function lineOf(capture: RequestCapture): RequestCapture[] {
  const line = [capture];
  for (const member of line) if (owners.has(member)) line.push(owners.get(member)!);
  return line;
}

/** One nested relationship of one record, in one request. */
export class NestedChildren implements Nest {
  /** The children that had changes when the save was asked for. */
  readonly children: RequestCapture[];
  /** Those that were written, in the payload's order. */
  sent: RequestCapture[] = [];
  readonly #above: RequestCapture[];

  constructor(
    readonly owner: RequestCapture,
    readonly field: Relationship,
  ) {
    const above = (this.#above = lineOf(owner));
    this.children = carriedUnder(owner, field).filter(
      (child) => !above.includes(child) && !owners.has(child) && mayHaveSentChange(child, above),
    );
    if (this.children.length) checkDepth(above.length, String(field));
    for (const child of this.children) owners.set(child, owner);
  }

  /** The children that still have something to say. An earlier save may have created, changed or destroyed some. */
  toSend(): RequestCapture[] {
    const { saved } = this.owner.side(this.field);
    return this.children.filter((child) => {
      if (child.isGone) return false;
      if (!child.isOnServer) return !child.isDeleted;
      const hasLeft = child.holder.isLoaded && !saved.has(child.state);
      return !hasLeft && hasSentChange(child, this.#above);
    });
  }

  /** Unless it is told otherwise, Rails 7.2 counts all the members of an association that it has loaded. */
  numbered(indexes: number[]): RequestCapture[] {
    const { owner, field, sent } = this;
    const all = [...new Set([...[...owner.side(field).saved].map((state) => owner.relative(state)), ...sent])];
    return field.many && indexes.some((index) => !sent[index] && all[index]) ? all : sent;
  }

  accept(owner: SentRecord, listed: Resources | undefined, resources: Resources, stamp: Stamp): Resources {
    const { field } = this;
    const members = listed ? withNestedValues(field, listed) : namingOwner(owner.state, field, this.sent, resources);
    const created = this.sent.filter(lacksId);
    const reused = new Set(created.length ? matchChildren(this.owner, field, created, members).values() : []);

    for (const child of this.children.filter(({ isDeleted }) => isDeleted)) {
      // Without `allow_destroy`, Rails ignores `_destroy`. But it still answers with a `has_one` that it has destroyed.
      const kept = field.many && listed && members.get(String(child.state));
      const isDestroyed = this.sent.includes(child) && (!kept || reused.has(kept));
      if (isDestroyed || !child.isOnServer) commitDeletion(child, stamp);
    }
    if (requestAdvisor && created.length && !members.size) warnOfUnlisted(field);
    return members;
  }
}

export function nestOf(owner: RequestCapture, field: Relationship): NestedChildren {
  const ofOwner = entryOf(nests, owner, () => new Map<Relationship, Nest>());
  return entryOf(ofOwner, field, () => new NestedChildren(owner, field)) as NestedChildren;
}
