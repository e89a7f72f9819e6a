// The app's changes to relationships.
import { maybeStateOf, type RecordState } from '../records/record-state.ts';
import { Problem } from '../support/problem.ts';
import { kindOf, sameOrder } from '../support/values.ts';
import { loaderBehind } from './async.ts';
import { forgetWish, isRelated, membersOf, relatedTo, setEdge, sideChanged, targetOf } from './graph.ts';
import type { Relationship } from './relationship.ts';

/** Checks that `value` may go into `field`. An empty async `belongsTo` gives nothing. */
function statesOf(field: Relationship, value: unknown): RecordState[] {
  const loader = loaderBehind(value);
  if (loader && !loader.field.many && targetOf(loader.state, loader.field, true) === undefined && loader.link) {
    throw new Problem(`${field} was given ${loader.field}, which has not loaded`, 'await');
  }
  const states = loader && !loader.field.many ? relatedTo(loader.state, loader.field, true) : [maybeStateOf(value)];
  for (const state of states) {
    if (!state) throw new Problem(`${field} takes records, not ${kindOf(value)}`, 'records');
    if (state.phase === 'gone' || state.type.cache !== field.type.cache) {
      throw new Problem(`${field} was given ${state}, which is not in this store`);
    }
    field.inverseOn(state.type);
  }
  return states as RecordState[];
}

/** The records in a value that is assigned to `field`. */
export function statesIn(field: Relationship, value: unknown): RecordState[] {
  if (value == null) return [];
  if (!field.many) return statesOf(field, value);
  const loader = loaderBehind(value);
  if (loader?.field.many) {
    const states = relatedTo(loader.state, loader.field, true);
    for (const state of states) field.inverseOn(state.type);
    return states;
  }
  if (typeof value !== 'object' || !(Symbol.iterator in value)) {
    throw new Problem(`${field} takes a list of records, not ${kindOf(value)}`, 'records');
  }
  return [...new Set([...(value as unknown[])].flatMap((item) => statesOf(field, item)))];
}

export function checkEditable(state: RecordState, field: Relationship): void {
  if (!state.isLoaded) throw new Problem(`Cannot change ${field}: ${state} is no longer in the store`);
}

/** Makes `related` the whole of what the app sees. Call it inside a batch. */
export function assign(state: RecordState, field: Relationship, related: RecordState[]): void {
  checkEditable(state, field);
  // A `belongsTo` makes room by itself.
  if (field.many || !related.length) {
    const wanted = new Set(related);
    for (const other of relatedTo(state, field, true))
      if (!wanted.has(other)) setEdge(state, field, other, false, true);
  }
  for (const other of related) setEdge(state, field, other, true, true);

  if (field.many) {
    const members = membersOf(state, field);
    members.isKnown ||= state.isNew;
    if (sameOrder(members.visible(), related)) return;
    members.reorder(related);
  } else if (!related.length && state.read(field) === undefined) state.edit(field, null);
  else return;
  state.extras?.errors?.edited(field.name);
  sideChanged(state, field);
}

/**
 * Gives a `belongsTo` its server value again, and likewise each one that this leaves without its partner. Only the first
 * may take its partner back from another record, since that undoes the other record's edit.
 */
function revertTarget(first: RecordState, firstField: Relationship): void {
  const queue: [RecordState, Relationship][] = [[first, firstField]];
  const release = (state: RecordState, field: Relationship) => {
    const partner = !field.many && targetOf(state, field, true);
    if (!partner || partner === targetOf(state, field, false)) return;
    setEdge(state, field, partner, false, true);
    forgetWish(state, field, partner);
    queue.push([partner, field.inverseOn(partner.type)]);
  };
  for (const [state, field] of queue) {
    if (field.many) continue;
    const saved = targetOf(state, field, false) ?? undefined;
    release(state, field);
    if (saved) {
      const inverse = field.inverseOn(saved.type);
      if (state === first) release(saved, inverse);
      if (inverse.many || !targetOf(saved, inverse, true)) setEdge(state, field, saved, true, true);
    }
    if (state.edits?.has(field)) sideChanged(state, field);
    forgetWish(state, field, saved);
  }
}

/** Takes back the app's changes to one relationship, on both sides. Call it inside a batch. */
export function revert(state: RecordState, field: Relationship): void {
  if (!field.many) return revertTarget(state, field);
  const members = membersOf(state, field);
  if (!members.edits?.size && !members.order) return;
  for (const other of [...(members.edits?.keys() ?? [])]) {
    const inverse = field.inverseOn(other.type);
    const isSaved = members.saved.has(other);
    if (inverse.many) setEdge(state, field, other, isSaved, true);
    else if (isRelated(state, field, other, true) !== isSaved) revertTarget(other, inverse);
    forgetWish(state, field, other);
  }
  members.isReordered = false;
  members.releaseOrder();
  sideChanged(state, field);
}
