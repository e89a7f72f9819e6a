// What is restored is older than all that the store has received, so it fills in only what is unknown.
import type { Cache } from '../core/cache/cache.ts';
import { sideResolved } from '../core/cache/changes.ts';
import type { Field } from '../core/cache/field.ts';
import { setEdge, writeTarget } from '../core/cache/graph.ts';
import { isAnnotated, linksOf, type RelationshipLinks } from '../core/cache/links.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { isRelated, isWholeList, membersOf, peekMembers, targetOf } from '../core/cache/sides.ts';
import { stateAsOf } from '../core/cache/state-lookup.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import { write } from '../core/cache/write.ts';
import { idlessOf, rememberSingular } from '../core/requests/singular.ts';
import { hrefOf } from '../core/schema/documents.ts';
import { toArray } from '../core/support/values.ts';
import { peekNamed, type StoredRelationship } from './form.ts';
import type { ImportedRecord } from './import-record.ts';

/** Hears of each field that has been filled in, on either side of an edge, and of the record that told. */
export type OnFilled = (state: RecordState, field: Field, source: ImportedRecord) => void;

const isStated = (state: RecordState, field: Relationship): boolean =>
  field.many ? !!peekMembers(state, field)?.isListed : !!state.saved[field.slot] || state.saved[field.slot] === null;

/** Whether what is known of one side rules an edge out. */
const denies = (state: RecordState, field: Relationship, other: RecordState): boolean =>
  (field.many ? isWholeList(state, field) : isStated(state, field)) && !isRelated(state, field, other, false);

/** Returns whether the members are still to be restored. */
function restoreLinks(state: RecordState, field: Relationship, side: StoredRelationship): boolean {
  const own = state.links?.[field.slot];
  if (own?.related && own.related !== hrefOf(side.links?.related)) return false;
  const isUnknown = !isStated(state, field) && !(field.many && peekMembers(state, field)?.isReplaced);
  const isFilled = isUnknown && side.data !== undefined;
  const isDescribed = side.links || side.meta || side.next || toArray(side.data).some(isAnnotated);
  if (isDescribed && (isFilled || !(own?.links || own?.meta || own?.identifiers))) {
    const links = linksOf(state, field);
    links.describe({ data: side.data, links: { ...side.links, ...links.links }, meta: links.meta ?? side.meta });
    if (!side.links && !own?.links) links.links = null;
    links.next = isFilled ? side.next : undefined;
    links.isStale = isUnknown && !!side.stale;
  }
  return isFilled;
}

function restoreMembers(
  state: RecordState,
  field: Relationship,
  side: StoredRelationship,
  stamp: Stamp,
  filled: (state: RecordState, field: Field) => void,
): void {
  const related: RecordState[] = [];
  toArray(side.data).forEach(({ type, id }) => {
    const other = stateAsOf(field.typeNamed(type).holderOf(id as string), id as string, stamp);
    if (!other) return;
    const inverse = field.inverseOn(other.type);
    if (denies(state, field, other) || denies(other, inverse, state)) return state.type.cache.enqueue(other);
    if (!inverse.many && !isStated(other, inverse)) filled(other, inverse);
    const isHeld = state.type.cache.timeline.holds?.keepsEdge(state, field, other, true, stamp);
    if (!isHeld) setEdge(state, field, other, true, false);
    related.push(other);
  });
  if (field.many) {
    const members = membersOf(state, field);
    members.reorderSaved(related);
    members.isListed = !side.partial;
    if (side.next) linksOf(state, field).paged = related;
    sideResolved(state, field);
  } else if (!side.data && !targetOf(state, field, false)) writeTarget(state, field, null, false);
  filled(state, field);
}

/** Takes out of `record` the attributes that the store has a word on. */
function dropKnown(record: ImportedRecord, state: RecordState): void {
  for (const field of state.type.attributes) if (state.read(field) !== undefined) delete record.attributes[field.name];
}

export function restore(cache: Cache, given: ImportedRecord[], stamp: Stamp, onFilled?: OnFilled): void {
  cache.batch(() => {
    const sparse: boolean[] = [];
    const records = given.filter((record) => {
      const known = peekNamed(cache, record);
      // A singular resource that has an id by now is another record.
      if (known?.isNew || (known && known.id !== record.id)) return false;
      if (known) dropKnown(record, known);
      return sparse.push(known?.isSparse ?? !!record.sparse);
    });

    write(cache, { data: records.filter(({ id }) => id) }, stamp);
    const fills: (() => void)[] = [];
    const stale: RelationshipLinks[] = [];
    records.forEach((record, index) => {
      const { model, id, segments } = record;
      if (!id) {
        const [state] = write(cache, { data: record }, stamp, { idless: idlessOf(model, segments) });
        rememberSingular(model, segments, state, stamp);
      }
      const state = peekNamed(cache, record);
      if (!state) return;
      state.isSparse = sparse[index]!;
      const filled = (owner: RecordState, field: Field) => onFilled?.(owner, field, record);
      if (onFilled)
        for (const field of model.attributes) if (record.attributes[field.name] !== undefined) filled(state, field);
      record.sides.forEach(([field, side]) => {
        if (!restoreLinks(state, field, side)) return;
        fills.push(() => restoreMembers(state, field, side, stamp, filled));
        if (side.stale) stale.push(linksOf(state, field));
      });
    });
    // Last, or a side that a restored inverse has named would pass for the store's own knowledge.
    fills.forEach((fill) => fill());
    // An edge has made a `belongsTo`'s link look current.
    stale.forEach((links) => (links.isStale = true));
  });
}
