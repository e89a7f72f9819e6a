// Writes what the topmost layer wants of each held field and edge or, with none left, what the server has.
import type { AttributeChange, RelationshipChange } from '../../core/cache/change.ts';
import type { Field } from '../../core/cache/field.ts';
import { setEdge, writeTarget } from '../../core/cache/graph.ts';
import type { Members } from '../../core/cache/members.ts';
import type { RecordState } from '../../core/cache/record-state.ts';
import { Relationship } from '../../core/cache/relationship.ts';
import { canHold, isRelated, membersOf, type Target, targetOf } from '../../core/cache/sides.ts';
import type { Stamp } from '../../core/cache/timeline.ts';
import type { HeldEdge } from './held.ts';
import { topOf } from './layer.ts';
import { type ServerState, sidesOf } from './server-state.ts';

/** The edges that a layer speaks of, and the attributes, `belongsTo`s and orders that it holds. */
export interface Laid {
  edges: HeldEdge[];
  fields: [RecordState, Field][];
}

/** The layer's own edges, and the others of each `belongsTo` that it holds. */
function edgesIn(server: ServerState, { edges, fields }: Laid): Set<HeldEdge> {
  const ones = fields.filter(([, field]) => field.meta.kind === 'belongsTo');
  return new Set([
    ...edges,
    ...ones.flatMap(([state, field]) => [...(server.edgesOf(state, field as Relationship)?.values() ?? [])]),
  ]);
}

function isLocked(server: ServerState, edge: HeldEdge): boolean {
  return sidesOf(edge).some(([owner, side]) => !side.many && server.held.get(owner)?.fields.get(side)?.size);
}

/** `successors` have taken the places of records whose deletion has been taken back. */
export function showHeld(
  server: ServerState,
  laid: Laid,
  stamp: Stamp,
  successors?: Map<RecordState, RecordState>,
): void {
  const now = (state: RecordState) => successors?.get(state) ?? state;
  const edges = Array.from(edgesIn(server, laid), (edge) => ({
    edge,
    isShown: topOf(edge.wanted) ?? (edge.isOnServer && !isLocked(server, edge)),
  }));
  const lists = new Map<Members, RecordState[]>();
  // Removals come first, so that each `belongsTo` has room.
  for (const { edge, isShown } of edges.sort((a, b) => Number(a.isShown) - Number(b.isShown))) {
    const [state, field, other] = [now(edge.ends[0]), edge.ends[1], now(edge.ends[2])];
    if (state.phase === 'gone' || other.phase === 'gone' || isRelated(state, field, other, false) === isShown) continue;
    if (isShown && !canHold(state, field, other)) continue;
    setEdge(state, field, other, isShown, false);
    for (const [owner, side] of isShown && !edge.wanted.size ? sidesOf(edge) : [])
      if (side.many && side.name)
        lists.set(membersOf(now(owner), side), server.heldOf(owner).server.saved[side.slot] as RecordState[]);
  }
  for (const [members, order] of lists) members.reorderSaved(order.map(now));

  for (const [state, field] of laid.fields) {
    const held = server.held.get(state);
    if (!held || !state.isLoaded) continue;
    const layers = held.fields.get(field);
    const top = topOf(layers);
    const saved = held.server.saved[field.slot];
    if (!(field instanceof Relationship)) field.receive(state, top ? (top as AttributeChange).to : saved, stamp);
    else if (field.many)
      membersOf(state, field).reorderSaved((top as RelationshipChange | undefined)?.order ?? (saved as RecordState[]));
    else if (!targetOf(state, field, false)) writeTarget(state, field, layers?.size ? null : (saved as Target), false);
  }
}

/** Lets go of what no layer needs any more. */
export function releaseHeld(server: ServerState, laid: Laid): void {
  const { held } = server;
  const touched = new Set<RecordState>();
  for (const edge of edgesIn(server, laid)) {
    if (edge.wanted.size || isLocked(server, edge)) continue;
    for (const [owner, side, member] of sidesOf(edge)) {
      const edges = held.get(owner)?.edges;
      if (edges?.get(side)?.delete(member) && !edges.get(side)!.size) edges.delete(side);
      touched.add(owner);
    }
  }
  for (const [state, field] of laid.fields) {
    const fields = held.get(state)?.fields;
    if (!fields?.get(field)?.size) fields?.delete(field);
    touched.add(state);
  }
  for (const state of touched) if (held.get(state)?.isEmpty) held.delete(state);
}
