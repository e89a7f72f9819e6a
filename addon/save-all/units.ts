// Which records need a request, and which travel inside another's.
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { carriedUnder, mayHaveSentChange } from '../core/nested/sent-changes.ts';
import type { RequestCapture } from '../core/requests/request-capture.ts';
import { ownersOf } from './owners.ts';

/** What one request saves. */
export interface Unit {
  root: RequestCapture;
  /** The records that it embeds or nests, at any depth, each with its side of the relationship that it is under. */
  carried: Map<RequestCapture, Relationship>;
  /** The changed records that the caller hears of: its own, and the selected ones that it carries or leaves out. */
  reported: RequestCapture[];
  /** The holders of those that had left their owner by the time that its request went. */
  stranded: Set<RecordState>;
}

/** One that is selected comes before one that is not. */
function ownerOf(child: RequestCapture, selected: Set<RequestCapture>): RequestCapture | undefined {
  const { present, former } = ownersOf(child, selected);
  const owners = present.length ? present : former;
  return owners.find((owner) => selected.has(owner)) ?? owners[0];
}

function outermostOwner(
  child: RequestCapture,
  selected: Set<RequestCapture>,
  known: Map<RequestCapture, RequestCapture>,
) {
  const chain = new Set([child]);
  let top = child;
  for (const link of chain) {
    top = known.get(link) ?? link;
    const owner = !known.has(link) && ownerOf(link, selected);
    // Of records that carry each other, the first goes.
    if (owner && chain.has(owner)) top = owner;
    else if (owner) chain.add(owner);
  }
  for (const link of chain) known.set(link, top);
  return top;
}

function carriedBy(root: RequestCapture): Unit['carried'] {
  const carried: Unit['carried'] = new Map();
  const owners = [root];
  for (const owner of owners) {
    for (const field of owner.isDeleted ? [] : owner.state.type.relationships) {
      for (const child of carriedUnder(owner, field)) {
        if (child === root || carried.has(child)) continue;
        carried.set(child, field.inverseOn(child.state.type));
        owners.push(child);
      }
    }
  }
  return carried;
}

export function unitsOf(selected: Set<RequestCapture>): Unit[] {
  const units = new Map<RequestCapture, Unit>();
  const owners = new Map<RequestCapture, RequestCapture>();
  for (const capture of selected) {
    if (!mayHaveSentChange(capture)) continue;
    const root = outermostOwner(capture, selected, owners);
    let unit = units.get(root);
    if (!unit) units.set(root, (unit = { root, carried: carriedBy(root), reported: [root], stranded: new Set() }));
    if (capture !== root) unit.reported.push(capture);
  }
  return [...units.values()];
}
