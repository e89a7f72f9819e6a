// Brings what a copy takes for saved up to what the store shows, and keeps the draft's edits. Call these inside a batch.
import type { Attribute } from '../core/cache/attribute.ts';
import { fieldChanged, sideChanged } from '../core/cache/changes.ts';
import { isInDoubt } from '../core/cache/doubts.ts';
import { localEditOf, relativeChanged, setEdge, writeSide, writeTarget } from '../core/cache/graph.ts';
import type { RelationshipLinks } from '../core/cache/links.ts';
import type { Members } from '../core/cache/members.ts';
import { keepsEdits } from '../core/cache/pending-saves.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { isRelated, isWholeList, membersOf, peekMembers, relatedOnServer, targetOf } from '../core/cache/sides.ts';
import type { UnloadedMembers } from '../core/cache/unloaded-relatives.ts';
import { same, sameOrder } from '../core/support/values.ts';
import type { Conflicts } from './conflicts.ts';
import { mirroredTarget, mirrorImplicitSides, mirrorLinks, sourceSide } from './copies.ts';
import { MirroredSet } from './mirrored-set.ts';
import { inheritedValue, sourceFieldOf } from './sources.ts';
import type { StoreChanges } from './store-changes.ts';

type Edge = [copy: RecordState, field: Relationship, other: RecordState];

/** The members that `saved` must lose (false) and gain (true). */
function differences(saved: Set<RecordState>, related: RecordState[]): [RecordState, boolean][] {
  const wanted = new Set(related);
  return [...new Set([...saved, ...related])]
    .filter((other) => wanted.has(other) !== saved.has(other))
    .map((other) => [other, wanted.has(other)]);
}

/** The keys of `map` that `only` has too, if that is given. It goes through the smaller of the two. */
function keysAmong<Key>(map: Map<Key, unknown>, only?: Set<Key>): Key[] {
  if (only && only.size < map.size) return [...only].filter((key) => map.has(key));
  return [...map.keys()].filter((key) => only?.has(key) ?? true);
}

/** Whether the server, too, has what the store shows of an edge. Until then, the store may take that back. */
function isSettled([copy, field, other]: Edge): boolean {
  if (!copy.source || !other.source) return true;
  const has = (local: boolean) => isRelated(copy.source!, sourceFieldOf(field), other.source!, local);
  return has(true) === has(false);
}

/** Whether a save of `owner` tells the server of the other side of `field`. */
function isSentBy(owner: RecordState, field: Relationship): boolean {
  const inverse = field.inverseOn(owner.type);
  return !owner.isLoaded || !inverse.name || !inverse.many || owner.type.cache.owner.isSent(owner, inverse);
}

/** The store has put a record back into a list that, for a save's sake, still tells of the draft's finished move out of it. */
function endSavedRemoval([owner, list, member]: Edge): void {
  const side = list.inverseOn(member.type);
  if (!list.many || side.many || member.edits?.has(side) || localEditOf(owner, list, member) !== false) return;
  writeSide(owner, list, member, true, true);
  peekMembers(owner, list)!.edits!.delete(member);
}

/** The store has changed an edge. If the draft has an edit of either side, both must show that. */
function keepEdit(edge: Edge): void {
  const [copy, field, other] = edge;
  const inverse = field.inverseOn(other.type);
  if (!inverse.name) mirrorImplicitSides(other);
  const edit = localEditOf(copy, field, other) ?? localEditOf(other, inverse, copy);
  // An edit that only held the store's record against a save goes with that record.
  if (other.phase === 'gone' && edit) {
    if (field.many) writeSide(copy, field, other, false, true);
    else if (copy.edits!.delete(field)) sideChanged(copy, field);
  }
  if (edit === undefined || other.phase === 'gone') return;
  for (const [owner, side, member] of [edge, [other, inverse, copy] as Edge]) {
    writeSide(owner, side, member, edit, true);
    // A `belongsTo` that has left holds that edit by itself, and its rollback would not find one here.
    if (side.many && side.name && (edit || (field.many && inverse.many)) && !isSettled(edge))
      peekMembers(owner, side)!.edits!.set(member, edit);
  }
}

/** Drops the unloaded members that the server's list has lost, and the draft's removal of them. */
function forgetFormerMembers(copy: RecordState, field: Relationship, unloaded: UnloadedMembers): void {
  const onServer = new Set(relatedOnServer(copy.source!, sourceFieldOf(field)).map(String));
  for (const name of [...unloaded.saved.keys(), ...unloaded.edits.keys()])
    if (!onServer.has(name) && !unloaded.edits.get(name)?.[1]) unloaded.delete(name);
}

/** One pass over the copies whose sources have changed. Each side is written by itself, as the store has both right. */
export class ValueUpdate {
  readonly #changes: StoreChanges;
  /** There are none to note while it is the draft that changes the store. */
  readonly #conflicts: Conflicts | undefined;
  readonly #removed: Edge[] = [];
  readonly #added: Edge[] = [];
  readonly #lists: Members[] = [];
  readonly #filled: RelationshipLinks[] = [];

  constructor(changes: StoreChanges, conflicts: Conflicts | undefined) {
    this.#changes = changes;
    this.#conflicts = conflicts;
  }

  run(copies: RecordState[]): void {
    for (const copy of copies) {
      for (const field of copy.type.attributes) this.#attribute(copy, field);
      for (const field of copy.type.relationships) this.#relationship(copy, field);
    }
    for (const [copy, field, other] of this.#added)
      endSavedRemoval(field.many ? [copy, field, other] : [other, field.inverseOn(other.type), copy]);
    // An edit that holds on to a partner goes first, since it decides whether there is room for the store's new one.
    const edges = [...this.#removed, ...this.#added];
    edges.forEach(keepEdit);
    // An answer to one addition of many must not go over the others.
    const answered = this.#conflicts ? undefined : new Set([...copies, ...edges.map(([, , other]) => other)]);
    for (const members of this.#lists) this.#tidy(members, answered);
    for (const links of this.#filled) links.isBeingFilled = false;
  }

  #attribute(copy: RecordState, field: Attribute): void {
    const before = copy.saved[field.slot];
    const value = inheritedValue(copy.source!, field);
    if (Object.is(before, value)) return;
    copy.saved[field.slot] = value;
    const isEqual = same(before, value, true);
    if (!isEqual) this.#conflicts?.note(copy, field, before);
    // Even an equal tree is news if it names a record that had been unloaded.
    if (field.savedChanged) field.savedChanged(copy, before);
    else if (!isEqual && !copy.edits?.has(field)) fieldChanged(copy, field);
  }

  #relationship(copy: RecordState, field: Relationship): void {
    const { states, removed, filled } = this.#changes;
    const wasWhole = field.many && isWholeList(copy, field);
    const { related = null, isStale = false } = copy.links?.[field.slot] ?? {};
    mirrorLinks(copy, field);
    const links = copy.links?.[field.slot];
    if (links && filled.has(links.source!)) {
      links.isBeingFilled = true;
      this.#filled.push(links);
    }

    const hasChanged = field.many ? this.#members(membersOf(copy, field), wasWhole) : this.#target(copy, field);
    const isTold = states.get(copy.source!)?.has(sourceFieldOf(field));
    if (links && (links.related !== related || (links.isStale && !isStale))) sideChanged(copy, field);
    // The same records, then, but one of them has loaded or been unloaded, or more is known of the list.
    else if (isTold && !hasChanged) relativeChanged(copy, field, !removed.size);
    links?.observer?.described();
  }

  #target(copy: RecordState, field: Relationship): boolean {
    const before = targetOf(copy, field, false);
    const target = mirroredTarget(copy, field);
    if (before === target) return false;
    // An edit that had lost its record, and only repeated that the value was unknown.
    const isLost = !field.collect(copy);
    // One that emptied it is saved once the draft has saved its owner's list without it.
    const hasLeft = !this.#conflicts && before && !target && !copy.read(field);
    const isSaved = hasLeft && isSentBy(before, field) && !isInDoubt(copy, field.name);
    if (isLost || isSaved) copy.edits?.delete(field);
    writeTarget(copy, field, target, false);
    if (before) this.#removed.push([copy, field, before]);
    if (target) this.#added.push([copy, field, target]);
    if (before !== undefined) this.#conflicts?.note(copy, field, before);
    return true;
  }

  #members(members: Members, wasWhole: boolean): boolean {
    const { owner, field, saved } = members;
    this.#lists.push(members);
    const mirror = saved instanceof MirroredSet ? saved : undefined;
    if (mirror && !mirror.isFilled) {
      mirror.caughtUp();
      return false;
    }
    const side = sourceSide(owner, sourceFieldOf(field));
    const missing = mirror?.missing();
    const related = missing ? undefined : side.all();
    const hasChanged = related ? !sameOrder(saved, related) : !!missing!.length;
    if (hasChanged) {
      // A conflict keeps only what the list was before its first change.
      const isNoted = wasWhole && members.isEditedHere && this.#conflicts && !this.#conflicts.baseOf(owner, field);
      const before = isNoted && [...saved];
      for (const [other, isPresent] of missing ?? differences(saved, related!)) {
        members.setSaved(other, isPresent);
        (isPresent ? this.#added : this.#removed).push([owner, field, other]);
      }
      if (related) members.reorderSaved(related);
      if (before) this.#conflicts.note(owner, field, before);
    }
    // Another order comes as a plain set.
    if (members.saved !== mirror) members.saved = new MirroredSet(side, members.saved);
    (members.saved as MirroredSet).caughtUp();
    return hasChanged;
  }

  /** With `only`, the edits of any other members stay as they are. */
  #tidy(members: Members, only?: Set<RecordState>): void {
    const { owner, field, edits } = members;
    if (members.isReplaced) this.#keepAssigned(members);
    for (const other of edits && !keepsEdits(owner, field) ? keysAmong(edits, only) : []) {
      if (edits!.get(other) === members.saved.has(other) && isSettled([owner, field, other])) edits!.delete(other);
    }
    if (!edits?.size) members.releaseOrder();
    if (members.unloaded && isWholeList(owner, field)) forgetFormerMembers(owner, field, members.unloaded);
  }

  /** A list that the draft has assigned gains none of the members that the store comes to know. */
  #keepAssigned(members: Members): void {
    const { owner, field } = members;
    for (const [copy, side, other] of this.#added) {
      if (copy === owner && side === field && !members.edits?.get(other)) setEdge(owner, field, other, false, true);
    }
    members.isEditedHere = true;
    members.isReplaced = !isWholeList(owner, field);
  }
}
