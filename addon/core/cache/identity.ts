// How records enter the identity map, get their ids, and become one. Call these inside a batch.
import { host } from '../host.ts';
import { revisit, touch } from '../records/changes.ts';
import { type RecordState, STATE, type Stateful } from '../records/record-state.ts';
import { isRelated, neighbours, peekMembers, relatedTo, setEdge, sever, sideChanged } from '../relationships/graph.ts';
import { loaderOf } from '../relationships/loader.ts';
import type { Relationship } from '../relationships/relationship.ts';
import { unlist } from './removal.ts';

/** Lists show only loaded records, so each that names this one has changed. */
export function tellNeighbour(other: RecordState, inverse: Relationship): void {
  if (inverse.many) peekMembers(other, inverse)!.list?.invalidate();
  sideChanged(other, inverse);
}

export function admit(state: RecordState, phase: 'new' | 'saved'): void {
  const { type } = state;
  const wasLoaded = state.isLoaded;
  state.phase = phase;
  if (!wasLoaded) {
    state.serial = ++type.cache.serial;
    type.loaded.add(state);
    type.all?.appended(state);
    for (const field of type.sides) {
      if (!state.saved[field.slot] && !state.edits) continue;
      for (const other of relatedTo(state, field, true)) tellNeighbour(other, field.inverseOn(other.type));
    }
    if (phase === 'saved') type.cache.timeline.exhume(state)?.(state);
  }
  touch(state);
}

/** Gives a new record its id. If something has already brought that id, the two become one. */
export function identify(state: RecordState, id: string): void {
  const { byId } = state.type;
  const other = byId.get(id);
  byId.delete(state.id!);
  state.id = id;
  if (other && other !== state) merge(other, state);
  byId.set(id, state);
  if (state.statusSignal) host.dirty!(state.statusSignal);
  touch(state);
  revisit(state, 'id');
}

function moveEdges(from: RecordState, into: RecordState): void {
  const swap = (state: RecordState) => (state === from ? into : state);
  for (const field of [...from.type.sides]) {
    for (const neighbour of neighbours(from, field)) {
      const inverse = field.inverseOn(neighbour.type);
      const isSaved = isRelated(from, field, neighbour, false);
      // The neighbour may have turned the server's edge down only because it has the same one to `into`.
      const isVisible = isRelated(from, field, neighbour, true) || isRelated(neighbour, inverse, into, true);
      const members = inverse.many ? peekMembers(neighbour, inverse)! : undefined;
      const order = members && [...members.saved].map(swap);
      sever(from, field, neighbour);
      if (isSaved) setEdge(swap(neighbour), inverse, into, true, false);
      if (isVisible !== isSaved) setEdge(swap(neighbour), inverse, into, isVisible, true);
      members?.reorderSaved(order!);
    }
  }
}

/** Makes `into` stand for `from` everywhere. Where both have a value, `into` keeps its own. */
export function merge(from: RecordState, into: RecordState): void {
  const { type, record } = from;
  moveEdges(from, into);
  type.cache.timeline.forget(from, into);
  if (from.isLoaded) {
    for (const field of type.attributes) {
      if (into.saved[field.slot] === undefined) into.saved[field.slot] = from.saved[field.slot];
      if (from.edits?.has(field)) into.edit(field, from.edits.get(field));
      touch(into, field);
    }
    for (const [field, { links, meta }] of from.extras?.loaders ?? []) {
      loaderOf(into, field).describe({ links: links!, meta: meta! });
    }
    unlist(from, into);
  }
  if (record) {
    (record as unknown as Stateful)[STATE] = into;
    into.more.twin = record;
    for (const signal of [from.signal, from.statusSignal]) if (signal) host.dirty!(signal);
  }
  if (type.byId.get(from.id!) === from) type.byId.delete(from.id!);
  from.phase = 'gone';
  from.record = undefined;
  from.more.mergedInto = into;
  touch(from);
}
