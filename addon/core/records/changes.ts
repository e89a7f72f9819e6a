// Changes are gathered while a batch runs and announced when it ends, so that nobody sees half of one.
import type { Cache } from '../cache/cache.ts';
import { host } from '../host.ts';
import type { List } from '../lists/list.ts';
import { isUnrelated } from '../relationships/graph.ts';
import type { Relationship } from '../relationships/relationship.ts';
import { entryOf } from '../support/values.ts';
import { recordFor } from './materialize.ts';
import type { Model } from './model.ts';
import { type RecordState } from './record-state.ts';
import type { Field } from './record-type.ts';
import { FLAGS, IS_LOADED, statusOf } from './status.ts';

let depth = 0;
let listenerDepth = 0;
let changedStates: RecordState[] = [];
const changedLists = new Set<List<unknown>>();
const changedRecords = new Map<Cache, Set<Model>>();

function review(state: RecordState, field?: Field): void {
  state.type.liveLists!.forEach((list) => list.review(state, field));
}

/** Notes that a field changed or, with no field, the record's status. Call it inside a batch. */
export function touch(state: RecordState, field?: Field): void {
  const { type, signal } = state;
  if (field && signal && !(field as Relationship).many) host.dirty!(signal);
  if (type.liveLists) review(state, field);
  if (state.record || state.edits || type.cache.listeners.size) revisit(state, field?.name);
}

/** Has a record looked at when the batch ends, and `key` announced. */
export function revisit(state: RecordState, key?: string): void {
  const keys = state.changedKeys;
  if (!keys) {
    state.changedKeys = key ? [key] : [];
    changedStates.push(state);
  } else if (key && !keys.includes(key)) keys.push(key);
}

export function touchList(list: List<unknown>): void {
  changedLists.add(list);
}

/** An edit that matches the server is no edit, unless a save is about to change what the server has. */
function dropSpentEdits(state: RecordState): void {
  const { edits } = state;
  if (!edits || state.extras?.holds) return;
  for (const [field, value] of edits) if (field.isSaved(state, value)) edits.delete(field);
  if (!edits.size) state.edits = undefined;
}

function tidy(state: RecordState): string[] {
  const keys = state.changedKeys!;
  const { byId } = state.type;
  state.changedKeys = undefined;
  dropSpentEdits(state);
  if (state.phase === 'named' && byId.get(state.id!) === state && isUnrelated(state)) byId.delete(state.id!);
  return keys;
}

function announce(state: RecordState, keys: string[]): void {
  const { record, type } = state;
  if (type.cache.listeners.size && (record || state.isLoaded)) {
    entryOf(changedRecords, type.cache, () => new Set()).add(recordFor(state));
  }
  if (!record) return;
  const flipped = state.announced ^ (state.announced = statusOf(state));
  if (flipped) {
    if (state.statusSignal) host.dirty!(state.statusSignal);
    for (let bit = 0; flipped >> bit; bit++) if ((flipped >> bit) & 1) keys.push(FLAGS[bit]!);
    keys.push('dirtyType', 'adapterError', 'currentState');
  }
  keys.push('hasChanges');
  // An app that is being torn down must not have its observers run.
  if (!type.cache.isDestroyed) {
    host.notify?.(record, keys);
    if (state.extras?.twin) host.notify?.(state.extras.twin, keys);
  }
  if (flipped & IS_LOADED) {
    record.willDestroy();
    host.objects!.destroy?.(record);
  }
}

function flush(): void {
  const states = changedStates;
  changedStates = [];
  // Everything is tidied before anyone is told, since a watcher may look at any record, or change it.
  const keys = states.map(tidy);
  for (let index = 0; index < states.length; index++) announce(states[index]!, keys[index]!);
  if (!changedLists.size) return;
  for (const list of changedLists) {
    changedLists.delete(list);
    host.notify?.(list.proxy);
  }
}

function tellListeners(): void {
  for (const [cache, records] of changedRecords) {
    changedRecords.delete(cache);
    for (const listener of [...cache.listeners]) {
      try {
        listener([...records]);
      } catch (error) {
        // The change has happened, so whoever made it must not see it fail.
        void Promise.reject(error as Error);
      }
    }
  }
}

/** Runs several batches, and tells subscribers of them once. */
export function together<T>(change: () => T): T {
  listenerDepth++;
  try {
    return change();
  } finally {
    if (!--listenerDepth && !depth && changedRecords.size) tellListeners();
  }
}

export function batch<T>(change: () => T): T {
  depth++;
  try {
    return change();
  } finally {
    if (!--depth) together(flush);
  }
}
