// Which records a call is about: those that it was given, and what its `include` reaches.
import { maybeStateOf, type RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { sendsField } from '../core/nested/sent-changes.ts';
import type { RequestCapture } from '../core/requests/request-capture.ts';
import { Problem } from '../core/support/problem.ts';
import { isObject, kindOf, toArray } from '../core/support/values.ts';
import { membersEverOf } from './relatives.ts';

/** The states of the given records, less those that are destroyed already. */
export function statesOf(records: unknown): RecordState[] {
  const isList = !maybeStateOf(records) && isObject(records) && Symbol.iterator in records;
  const states = Array.from(isList ? (records as Iterable<unknown>) : [records], (record) => {
    const state = maybeStateOf(record)?.current;
    if (!state) {
      const kind = isObject(record) && 'then' in record ? 'a promise. Await it first' : kindOf(record);
      throw new Problem(`saveAll() takes records, but got ${kind}`);
    }
    if (!state.isLoaded && !state.isDeleted) throw new Problem(`Cannot save ${state}, which is no longer in the store`);
    return state;
  });
  const stray = states.find(({ type }) => type.cache !== states[0]!.type.cache);
  if (stray) throw new Problem(`Cannot save ${stray} with ${states[0]}: it belongs to another store or draft`);
  return states.filter((state) => state.isLoaded);
}

function pathsOf(include: unknown): string[] {
  return toArray(include).flatMap((paths) => {
    if (typeof paths !== 'string')
      throw new Problem(`'include' takes names of relationships, but got ${kindOf(paths)}`);
    return paths.split(',').flatMap((path) => path.trim() || []);
  });
}

/** A record that has left a relationship still belongs to the save if it takes a request of its own to say so. */
function isReached(owner: RequestCapture, field: Relationship, other: RequestCapture): boolean {
  if (!other.isLoaded) return false;
  if (other.isDeleted || owner.side(field).related.has(other.state)) return true;
  const inverse = field.inverseOn(other.state.type);
  return !!inverse.name && sendsField(other, inverse) && !(inverse.many && sendsField(owner, field));
}

/** Goes along a path, by the models as well as by the records, so that a mistake shows even if a list is empty. */
function follow(roots: RequestCapture[], path: string, selected: Set<RequestCapture>): void {
  let captures = new Set(roots);
  let types = new Set<RecordType>();
  /** Whether the records at this point may be of models that are not in `types`. */
  let isOpen = false;
  for (const name of path.split('.')) {
    for (const { state } of captures) types.add(state.type);
    const fields = [...types].flatMap(({ relationships }) => relationships.filter((field) => field.name === name));
    if (!fields.length && !isOpen) {
      const models = [...types].map((type) => `'${type.name}'`).join(' or ');
      throw new Problem(`Cannot include '${path}': ${models} has no relationship named '${name}'`);
    }

    const next = new Set<RequestCapture>();
    for (const capture of captures) {
      const field = fields.find(({ type }) => type === capture.state.type);
      if (!field) continue;
      for (const other of membersEverOf(capture, field)) if (isReached(capture, field, other)) next.add(other);
    }
    for (const capture of next) selected.add(capture);
    captures = next;
    types = new Set(fields.flatMap(({ type, meta }) => type.cache.find(meta.type) ?? []));
    isOpen = !types.size || fields.some(({ meta }) => meta.options.polymorphic);
  }
}

export function select(roots: RequestCapture[], include: unknown): Set<RequestCapture> {
  const selected = new Set(roots);
  for (const path of pathsOf(include)) follow(roots, path, selected);
  return selected;
}
