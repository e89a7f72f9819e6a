// Brings what a copy takes for saved up to what the store shows, and keeps the draft's edits. Call these inside a batch.
import type { Attribute } from '../core/cache/attribute.ts';
import { fieldChanged, sideChanged } from '../core/cache/changes.ts';
import type { Field } from '../core/cache/field.ts';
import { localEditOf, relativeChanged, setEdge, writeSide, writeTarget } from '../core/cache/graph.ts';
import type { RelationshipLinks } from '../core/cache/links.ts';
import type { Members } from '../core/cache/members.ts';
import { keepsEdits } from '../core/cache/pending-saves.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { isRelated, isWholeList, membersOf, peekMembers, targetOf } from '../core/cache/sides.ts';
import { same, sameOrder } from '../core/support/values.ts';
import { mirroredTarget, mirrorImplicitSides, mirrorLinks, sourceSide } from './copies.ts';
import { MirroredSet } from './mirrored-set.ts';
import { inheritedValue, sourceFieldOf } from './sources.ts';
import type { StoreChanges } from './store-changes.ts';

type Edge = [copy: RecordState, field: Relationship, other: RecordState];

/** Hears that the store has changed a field from `before`. */
export type OnChange = (copy: RecordState, field: Field, before: unknown) => void;

/** Whether the server, too, has what the store shows of an edge. Until then, the store may take that back. */
function isSettled([copy, field, other]: Edge): boolean {
  if (!copy.source || !other.source) return true;
  const has = (local: boolean) => isRelated(copy.source!, sourceFieldOf(field), other.source!, local);
  return has(true) === has(false);
}

/** The store has changed an edge. If the draft has an edit of either side, both must show that. */
function keepEdit(edge: Edge): void {
  const [copy, field, other] = edge;
  const inverse = field.inverseOn(other.type);
  if (!inverse.name) mirrorImplicitSides(other);
  const edit = localEditOf(copy, field, other) ?? localEditOf(other, inverse, copy);
  // An edit that only held the store's record against a save goes with that record.
  if (other.phase === 'gone' && edit && !field.many && copy.edits!.delete(field)) sideChanged(copy, field);
  if (edit === undefined || other.phase === 'gone') return;
  for (const [owner, side, member] of [edge, [other, inverse, copy] as Edge]) {
    writeSide(owner, side, member, edit, true);
    // A `belongsTo` that has left holds that edit by itself, and its rollback would not find one here.
    if (side.many && (edit || (field.many && inverse.many)) && !isSettled(edge))
      peekMembers(owner, side)!.edits!.set(member, edit);
  }
}

/** One pass over the copies whose sources have changed. Each side is written by itself, as the store has both right. */
export class ValueUpdate {
  readonly #changes: StoreChanges;
  readonly #onChange: OnChange;
  readonly #removed: Edge[] = [];
  readonly #added: Edge[] = [];
  readonly #lists: Members[] = [];
  readonly #filled: RelationshipLinks[] = [];

  constructor(changes: StoreChanges, onChange: OnChange) {
    this.#changes = changes;
    this.#onChange = onChange;
  }

  run(copies: RecordState[]): void {
    for (const copy of copies) {
      for (const field of copy.type.attributes) this.#attribute(copy, field);
      for (const field of copy.type.relationships) this.#relationship(copy, field);
    }
    // An edit that holds on to a partner goes first, since it decides whether there is room for the store's new one.
    for (const edge of [...this.#removed, ...this.#added]) keepEdit(edge);
    for (const members of this.#lists) this.#tidy(members);
    for (const links of this.#filled) links.isBeingFilled = false;
  }

  #attribute(copy: RecordState, field: Attribute): void {
    const before = copy.saved[field.slot];
    const value = inheritedValue(copy.source!, field);
    if (Object.is(before, value)) return;
    copy.saved[field.slot] = value;
    if (same(before, value, true)) return;
    this.#onChange(copy, field, before);
    if (field.savedChanged) field.savedChanged(copy, before);
    else if (!copy.edits?.has(field)) fieldChanged(copy, field);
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
    writeTarget(copy, field, target, false);
    if (before) this.#removed.push([copy, field, before]);
    if (target) this.#added.push([copy, field, target]);
    if (before !== undefined) this.#onChange(copy, field, before);
    return true;
  }

  #members(members: Members, wasWhole: boolean): boolean {
    const { owner, field, saved } = members;
    this.#lists.push(members);
    if (saved instanceof MirroredSet && !saved.isFilled) {
      saved.forgetWrites();
      return false;
    }
    const related = sourceSide(owner, sourceFieldOf(field)).all();
    if (sameOrder(saved, related)) return false;
    const before = [...saved];
    const wanted = new Set(related);
    for (const other of new Set([...before, ...related])) {
      const isPresent = wanted.has(other);
      if (isPresent === saved.has(other)) continue;
      members.setSaved(other, isPresent);
      (isPresent ? this.#added : this.#removed).push([owner, field, other]);
    }
    members.reorderSaved(related);
    if (wasWhole && members.isEditedHere) this.#onChange(owner, field, before);
    return true;
  }

  #tidy(members: Members): void {
    const { owner, field, edits } = members;
    if (members.isReplaced) this.#keepAssigned(members);
    for (const [other, isPresent] of edits && !keepsEdits(owner, field) ? edits : []) {
      if (isPresent === members.saved.has(other) && isSettled([owner, field, other])) edits!.delete(other);
    }
    if (!edits?.size) members.releaseOrder();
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
