import type { Attribute } from '../../core/cache/attribute.ts';
import type { RelationshipChange } from '../../core/cache/change.ts';
import type { Field } from '../../core/cache/field.ts';
import type { Holds } from '../../core/cache/holds.ts';
import type { RecordState } from '../../core/cache/record-state.ts';
import type { RecordType } from '../../core/cache/record-type.ts';
import { Relationship } from '../../core/cache/relationship.ts';
import { type SavedSide, savedSideOf } from '../../core/cache/saved-side.ts';
import { isRelated, membersOf, PRESUMED_EMPTY, relatedOnServer } from '../../core/cache/sides.ts';
import type { Stamp } from '../../core/cache/timeline.ts';
import type { Identifier, Resource } from '../../core/schema/documents.ts';
import { entryOf, toArray, toId } from '../../core/support/values.ts';
import type { ServerView } from '../../stored/server-view.ts';
import { type Deletion, Deletions } from './deletion.ts';
import { Held, type HeldEdge } from './held.ts';
import { topOf } from './layer.ts';

/** What the server has of the fields and edges in whose place the store shows waiting changes. */
export class ServerState implements Holds, ServerView {
  readonly held = new Map<RecordState, Held>();
  /** The records that waiting changes delete. */
  readonly deletions = new Deletions();
  /** Set while the outbox itself writes what is held. */
  isWriting = false;

  /** `onDeletedRelative` holds the edge by which a payload relates a record to a deleted one. */
  constructor(
    private readonly onDeletedRelative: (deletion: Deletion, state: RecordState, field: Relationship) => void,
  ) {}

  hasField(state: RecordState, field: Field): boolean {
    return !this.isWriting && field.meta.kind !== 'hasMany' && this.holds(state, field);
  }

  holds(state: RecordState, field: Field): boolean {
    return !!this.held.get(state)?.fields.has(field);
  }

  /** Whether a side is a `belongsTo` that only waiting changes may set. */
  isLocked(state: RecordState, field: Relationship): boolean {
    return !field.many && this.holds(state, field);
  }

  isDeleted(type: RecordType, id: string | null): boolean {
    return !this.isWriting && !!this.deletions.named(type.name, id);
  }

  keepsEdge(state: RecordState, field: Relationship, other: RecordState, isPresent: boolean, { age }: Stamp): boolean {
    const isHeld =
      this.edgesOf(state, field)?.has(other) ||
      this.isLocked(state, field) ||
      this.isLocked(other, field.inverseOn(other.type));
    if (this.isWriting || !isHeld) return false;
    this.noteEdge(state, field, other, isPresent, age);
    return true;
  }

  received(state: RecordState, { attributes, relationships }: Resource, stamp: Stamp): void {
    const held = this.held.get(state);
    if (!held || this.isWriting) return;
    // A waiting change must not drop a member that a later one has yet to delete.
    for (const field of state.type.relationships) {
      for (const { type, id } of toArray<Identifier>(relationships?.[field.name]?.data)) {
        const deletion = this.deletions.named(field.typeNamed(type).name, toId(id));
        if (deletion) this.onDeletedRelative(deletion, state, field);
      }
    }
    for (const field of new Set([...held.fields.keys(), ...held.edges.keys()])) {
      if (!(field instanceof Relationship)) {
        const value = attributes?.[field.name];
        if (value !== undefined) field.receive(held.server, value, stamp);
        continue;
      }
      const { data, links } = relationships?.[field.name] ?? {};
      if (data === undefined) continue;
      const related = this.#statesNamed(field, data);
      if (field.many) this.#noteList(state, field, related, !links?.next, stamp.age);
      else this.noteTarget(state, field, related[0], stamp.age);
    }
  }

  met(type: RecordType, resource: Resource, stamp: Stamp): void {
    const deletion = this.deletions.named(type.name, toId(resource.id));
    if (!deletion || (deletion.standIn.stamp?.age ?? 0) > stamp.age) return;
    const { standIn, lists } = deletion;
    standIn.stamp = stamp;
    this.received(deletion.state, resource, stamp);
    for (const field of type.attributes) {
      const value = resource.attributes?.[field.name];
      if (value !== undefined) field.receive(standIn, value, stamp);
    }
    for (const field of type.relationships) {
      const { data, links } = resource.relationships?.[field.name] ?? {};
      if (data === undefined) continue;
      const related = this.#statesNamed(field, data);
      if (!field.many) standIn.saved[field.slot] = related[0] ?? null;
      else if (!links?.next) lists.set(field, related);
    }
  }

  valueOf(state: RecordState, field: Attribute): unknown {
    return (this.holds(state, field) ? this.held.get(state)!.server : state).saved[field.slot];
  }

  sideOf(state: RecordState, field: Relationship): SavedSide {
    const side = savedSideOf(state, field);
    const edges = this.edgesOf(state, field);
    const known = this.held.get(state)?.server.saved[field.slot];
    const listed = this.deletions.of(state)?.lists.get(field);
    if (listed) {
      const related = [...new Set([...listed, ...(edges?.keys() ?? [])])];
      const isOnServer = (other: RecordState) => edges?.get(other)?.isOnServer ?? true;
      return { ...side, related: related.filter(isOnServer), isWhole: true, isShown: true };
    }
    if (!edges && !this.holds(state, field)) return side;

    const all = new Set([...(field.many ? (known as RecordState[]) : []), ...side.related, ...(edges?.keys() ?? [])]);
    const shown = new Set(side.related);
    // A record may have been deleted before the list was known to have it.
    const isListed = (other: RecordState) => shown.has(other) || (field.many && !!this.deletions.of(other));
    const related = [...all].filter((other) => edges?.get(other)?.isOnServer ?? isListed(other));
    if (field.many) return { ...side, related };
    return {
      ...side,
      related,
      isWhole: !!related.length || known === null,
      isShown: !!related.length || known !== undefined,
    };
  }

  /** The state that the changes know for a record that one of them deletes, and any other itself. */
  shownAs(state: RecordState): RecordState {
    return this.deletions.of(state)?.state ?? state;
  }

  heldOf(state: RecordState): Held {
    return entryOf(this.held, state, () => new Held(state));
  }

  edgesOf(state: RecordState, field: Relationship): Map<RecordState, HeldEdge> | undefined {
    return this.held.get(state)?.edges.get(field);
  }

  /** Holds an edge from now on. Until then, the store has shown what the server has of it. */
  holdEdge(state: RecordState, field: Relationship, other: RecordState): HeldEdge {
    const known = this.edgesOf(state, field)?.get(other);
    if (known) return known;
    const edge: HeldEdge = {
      ends: [state, field, other],
      isOnServer: isRelated(state, field, other, false),
      age: 0,
      wanted: new Map(),
    };
    for (const [owner, side, member] of sidesOf(edge)) {
      if (side.many) this.keepOrder(owner, side);
      entryOf(this.heldOf(owner).edges, side, () => new Map()).set(member, edge);
    }
    return edge;
  }

  /** Remembers the server's order of a list that is about to be held. */
  keepOrder(state: RecordState, field: Relationship): void {
    if (!this.edgesOf(state, field) && !this.holds(state, field))
      this.heldOf(state).server.saved[field.slot] = field.name ? relatedOnServer(state, field) : [];
  }

  noteEdge(state: RecordState, field: Relationship, other: RecordState, isPresent: boolean, age: number): void {
    const edge = this.holdEdge(state, field, other);
    const ones = sidesOf(edge).filter(([owner, side]) => this.isLocked(owner, side));
    const rivals = isPresent ? ones.flatMap(([owner, side]) => [...this.edgesOf(owner, side)!.values()]) : [];
    if ([edge, ...rivals].some((one) => one.age > age && (one === edge || one.isOnServer))) return;
    // Nobody has said that it has no other.
    if (!isPresent && edge.isOnServer)
      for (const [owner, side] of ones) this.heldOf(owner).server.saved[side.slot] = PRESUMED_EMPTY;
    for (const rival of rivals) Object.assign(rival, { isOnServer: false, age });
    Object.assign(edge, { isOnServer: isPresent, age });
  }

  noteTarget(state: RecordState, field: Relationship, target: RecordState | undefined, age: number): void {
    if (target) return this.noteEdge(state, field, target, true, age);
    for (const other of this.edgesOf(state, field)?.keys() ?? []) this.noteEdge(state, field, other, false, age);
    this.heldOf(state).server.saved[field.slot] = null;
  }

  #noteList(state: RecordState, field: Relationship, related: RecordState[], isWhole: boolean, age: number): void {
    const listed = new Set(related);
    for (const other of this.edgesOf(state, field)?.keys() ?? [])
      if (isWhole || listed.has(other)) this.noteEdge(state, field, other, listed.has(other), age);
    this.heldOf(state).server.saved[field.slot] = related;
    const order = (topOf(this.heldOf(state).fields.get(field)) as RelationshipChange | undefined)?.order;
    if (order) membersOf(state, field).reorderSaved(order);
  }

  #statesNamed(field: Relationship, data: Identifier | Identifier[] | null): RecordState[] {
    return toArray<Identifier>(data).map((identifier) => {
      const [type, id] = [field.typeNamed(identifier.type), toId(identifier.id)!];
      const state = this.deletions.named(type.name, id)?.state ?? type.holderOf(id).stateFor(id);
      type.cache.enqueue(state);
      return state;
    });
  }
}

/** An edge as each of its two records has it. */
export function sidesOf({ ends }: HeldEdge): HeldEdge['ends'][] {
  const [state, field, other] = ends;
  return [ends, [other, field.inverseOn(other.type), state]];
}
