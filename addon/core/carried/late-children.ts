import { doubt, isInDoubt } from '../cache/doubts.ts';
import { admit } from '../cache/identity.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { identifyCreated } from '../cache/reused-ids.ts';
import { isKnown, relatedTo } from '../cache/sides.ts';
import type { SentRecord } from '../requests/carrying.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import { Attachment } from '../support/attachment.ts';
import { toId } from '../support/values.ts';
import { capturesOf, queueOf } from '../writes/queue.ts';
import { childrenUnder, giveWay, lacksId } from './children.ts';
import { matchChildren, resourceOf } from './match.ts';

/** Makes a new child one with the record that a payload has brought. What the server made of its values stands. */
function join(child: RequestCapture, brought: RecordState): void {
  const { state, editor, own, group } = child;
  // A record that the store had before can be the child only if the server has given its id out again.
  const serial = editor.isRepeat ? 0 : group.serial!;
  const isReused = brought.serial <= serial;
  const { timeline } = state.type.cache;
  const stamp = timeline.stamp();
  const restorers = (isReused ? [...state.type.fields.values()] : state.type.attributes)
    .filter(({ slot }) => brought.saved[slot] !== undefined)
    .map((field) => field.preserve(brought, stamp));

  editor.created(child.holder);
  identifyCreated(state, brought.id!, { ...stamp, serial });
  admit(state, 'saved');
  state.stamp = stamp;
  for (const field of state.type.attributes) {
    const change = child.changeOf(field);
    if (change) editor.commit(state, field, change, { stamp, laterChanges: () => [] }, own);
  }
  for (const restore of restorers) restore(state);
}

/**
 * A save carried new children, but no answer told their ids. They must not stay beside their own copies, once those have
 * come. One that has no copy stays new, unless the server `hasThem` for sure and a payload has listed the relationship.
 */
function findCreatedChildren(owner: RequestCapture, field: Relationship, hasThem: boolean): void {
  const { type, id, current } = owner.state;
  const state = type.peek(id!) ?? current;
  const children = childrenUnder(owner, field).filter((child) => lacksId(child) && child.holder.isLoaded);
  if (!children.length) return;
  // No payload will list them for an owner that has gone. A save of it that still waits must send them again, though.
  const saves = state.isLoaded ? undefined : capturesOf(state);
  hasThem &&= saves ? !saves.length : isKnown(state, field, false);
  const known = saves?.flatMap((save) => [...save.side(field).saved]) ?? relatedTo(state, field, false);
  const members = known.filter(({ isLoaded }) => isLoaded);
  const listed = new Map(members.map((member) => [String(member), resourceOf(member)]));
  const pairs = matchChildren(owner, field, children, listed, hasThem);
  if (!pairs.size && !hasThem) return;

  owner.editor.batch([owner.holder, ...children.map(({ holder }) => holder)], () => {
    for (const child of children) {
      const id = toId(pairs.get(child)?.id);
      if (id) {
        join(child, child.state.type.stateFor(id));
        for (const inner of child.state.type.relationships) findCreatedChildren(child, inner, hasThem);
      } else if (hasThem) giveWay(child);
    }
  });
}

/** The searches for a record's new children. Each tells whether it is to go on. */
const searches = new Attachment<RecordState, Set<() => boolean>>(() => new Set());

/** Looks for the children that a save has carried whenever their owner changes, until a payload has listed them. */
export function awaitChildren(owner: RequestCapture, state: RecordState, field: Relationship, hasThem: boolean): void {
  // An outbox has its own ways to learn what became of a request.
  if (!childrenUnder(owner, field).some(lacksId) || (owner.editor.isSilent && !hasThem)) return;
  const queue = queueOf(state);
  const all = queue.findChildren ? searches.of(state) : searches.set(state, new Set());
  all.add(() => {
    const isListed = !state.isLoaded || !isInDoubt(state, field.name);
    findCreatedChildren(owner, field, hasThem && isListed);
    return !isListed || (!state.isLoaded && capturesOf(state).length > 0);
  });
  queue.findChildren = () => {
    for (const search of all) if (!search()) all.delete(search);
  };
}

/** The answer gave some new children no ids. */
export function awaitUnlisted({ capture, state, unlisted = [] }: SentRecord): void {
  for (const field of unlisted) {
    doubt(state, field.name);
    // They differ if the owner has been unloaded.
    for (const owner of new Set([state, capture.state])) awaitChildren(capture, owner, field, true);
    for (const child of childrenUnder(capture, field).filter(lacksId)) child.editor.handOver?.(child.own, state, field);
  }
}
