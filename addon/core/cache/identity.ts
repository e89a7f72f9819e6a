// How records enter the identity map, get their ids, and become one. Call these inside a batch.
import { dirtyField, dirtyKey, fieldChanged, recordChanged } from './changes.ts';
import { relativeChanged, setEdge, sever } from './graph.ts';
import { linksOf } from './links.ts';
import { mergedRecords, type RecordState, STATE, type Stateful } from './record-state.ts';
import { unlist } from './removal.ts';
import { isRelated, neighbours, peekMembers, relatedTo } from './sides.ts';

/** Tells the records that have named this one that it has loaded. */
function tellRelatives(state: RecordState): void {
  const fields = state.type.allRelationships;
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index]!;
    if (!state.saved[field.slot] && !state.edits) continue;
    for (const other of relatedTo(state, field, true)) relativeChanged(other, field.inverseOn(other.type), true);
  }
}

/** Relationships may have named a subclass's record by the type of its base. */
function replaceBaseNames(state: RecordState): void {
  const { type, id } = state;
  for (const base of type.cache.types.values()) {
    const named = base.byId.get(id!);
    if (named?.phase === 'named' && type.isA(base)) merge(named, state);
  }
}

export function admit(state: RecordState, phase: 'new' | 'saved'): void {
  const { cache, loaded, observers } = state.type;
  const wasLoaded = state.isLoaded;
  if (state.isNew) cache.timeline.journal?.created(state);
  state.phase = phase;
  if (!wasLoaded) {
    state.serial = ++cache.serial;
    loaded.add(state);
    for (let index = 0; index < observers.length; index++) observers[index]!.added?.(state);
    tellRelatives(state);
    if (phase === 'saved') cache.timeline.revive(state);
  }
  if (cache.schema.sharingIds.has(state.type.schema) && !state.type.source) replaceBaseNames(state);
  recordChanged(state);
}

/** Gives a new record its id. If something has already brought that id, the two become one. */
export function identify(state: RecordState, id: string): void {
  const { type } = state;
  const other = type.byId.get(id);
  type.forget(state);
  state.id = id;
  if (other && other !== state) merge(other, state);
  type.byId.set(id, state);
  dirtyKey(state, 'id');
  recordChanged(state);
}

function moveEdges(from: RecordState, into: RecordState): void {
  const swap = (state: RecordState) => (state === from ? into : state);
  for (const field of [...from.type.allRelationships]) {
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

function moveValues(from: RecordState, into: RecordState): void {
  for (const field of from.type.attributes) {
    if (into.saved[field.slot] === undefined) into.saved[field.slot] = from.saved[field.slot];
    if (from.edits?.has(field)) into.edit(field, from.edits.get(field));
    fieldChanged(into, field);
  }
  from.links?.forEach(({ field, links, meta }) => linksOf(into, field).describe({ links: links!, meta: meta! }));
}

function moveRecords(from: RecordState, into: RecordState): void {
  for (const field of from.type.fields.values()) dirtyField(from, field);
  for (const key of from.keySignals?.keys() ?? []) dirtyKey(from, key);
  for (const record of [from.record!, ...(mergedRecords.peek(from) ?? [])]) {
    (record as unknown as Stateful)[STATE] = into;
    if (into.record) mergedRecords.of(into).push(record);
    else Object.assign(into, { record, announced: from.announced });
  }
  from.record = undefined;
}

/** Makes `into` stand for `from` everywhere. Where both have a value, `into` keeps its own. */
export function merge(from: RecordState, into: RecordState): void {
  const { type } = from;
  moveEdges(from, into);
  type.cache.timeline.forget(from, into);
  if (from.isLoaded) {
    if (type === into.type) moveValues(from, into);
    unlist(from, into);
  }
  if (from.record) moveRecords(from, into);
  type.forget(from);
  from.phase = 'gone';
  from.mergedInto = into;
  recordChanged(from);
}
