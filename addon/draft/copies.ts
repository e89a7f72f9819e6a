// What the store shows is what a draft takes for saved. A copy is bare until one of its fields is needed, and opening it
// makes only bare copies of its relatives, so a draft costs what it touches. Nothing here dirties what a render has read.
import type { Cache } from '../core/cache/cache.ts';
import { linksOf } from '../core/cache/links.ts';
import { RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { isRelated, membersOf, peekMembers, relatedTo, type Target, targetOf } from '../core/cache/sides.ts';
import { singularSegments } from '../core/requests/singular.ts';
import { Attachment } from '../core/support/attachment.ts';
import { ForwardedSet, MirroredSet, type SourceSide } from './mirrored-set.ts';
import { inheritedValue, sourceFieldOf } from './sources.ts';

/** A draft's copies, by their sources. */
const copiesIn = new Attachment<Cache, WeakMap<RecordState, RecordState>>(() => new WeakMap());

const bareCopies = new WeakSet<RecordState>();
const deletedCopies = new WeakSet<RecordState>();

export const isOpen = (copy: RecordState): boolean => !bareCopies.has(copy);

/** Whether it was the draft that deleted a copy, and not the store. */
export const isDeletedInDraft = (copy: RecordState): boolean =>
  copy.source ? deletedCopies.has(copy) : copy.isDeleted;

type Overrides = Partial<RecordState> & ThisType<RecordState>;

/** Replaces some of a state's properties by these, accessors included. */
function redefine(state: RecordState, members: Overrides): void {
  Object.defineProperties(state, Object.getOwnPropertyDescriptors(members));
}

const DELETED_WITH_SOURCE: Overrides = {
  get isDeleted() {
    return deletedCopies.has(this) || this.source!.isDeleted;
  },
  set isDeleted(isDeleted) {
    if (isDeleted) deletedCopies.add(this);
    else deletedCopies.delete(this);
  },
};

const OPENING_ON_USE: Overrides = {
  get saved(): RecordState['saved'] {
    return open(this).saved;
  },
  set saved(saved) {
    open(this).saved = saved;
  },
  get links(): RecordState['links'] {
    return open(this).links;
  },
  set links(links) {
    open(this).links = links;
  },
};

/** Has a draft's state follow `source` from now on. */
export function link(copy: RecordState, source: RecordState): void {
  const copies = copiesIn.of(copy.type.cache);
  if (copy.source) copies.delete(copy.source);
  else {
    if (copy.isDeleted) deletedCopies.add(copy);
    redefine(copy, DELETED_WITH_SOURCE);
  }
  copy.source = source;
  copies.set(source, copy);
}

/** The copy that a draft has of a state, or of an earlier one with its id. */
export function peekCopy(cache: Cache, source: RecordState): RecordState | undefined {
  const known = copiesIn.of(cache).get(source);
  if (known && known.phase !== 'gone') return known;
  if (!source.id || source.type.byId.get(source.id) !== source) return undefined;
  const namesake = cache.types.get(source.type.schema)?.byId.get(source.id);
  // The id of a deleted record may have been given to another.
  if (!namesake || namesake.phase === 'gone' || namesake.source?.isDeletionSaved) return undefined;
  link(namesake, source);
  return namesake;
}

export const copyOf = (cache: Cache, source: RecordState): RecordState =>
  peekCopy(cache, source) ?? createCopy(cache.typeOf(source.type.schema), source);

function createCopy(type: RecordType, source: RecordState): RecordState {
  const { id, phase, serial } = source;
  const copy = Object.assign(new RecordState(type, id), { phase, serial });
  link(copy, source);
  mirrorStatus(copy);
  bareCopies.add(copy);
  redefine(copy, OPENING_ON_USE);
  if (id && type.source!.byId.get(id) === source) type.byId.set(id, copy);
  if (copy.isLoaded) {
    type.loaded.add(copy);
    for (const observer of type.observers) observer.added?.(copy);
  }
  return copy;
}

export function mirrorStatus(copy: RecordState): void {
  const source = copy.source!;
  copy.stamp = source.stamp;
  copy.isSparse = source.isSparse;
  const segments = singularSegments.peek(source);
  if (segments) singularSegments.set(copy, segments);
}

/** What a copy takes for the saved value of a `belongsTo`. */
export function mirroredTarget(copy: RecordState, field: Relationship): Target {
  const target = targetOf(copy.source!, sourceFieldOf(field), true);
  return target && copyOf(copy.type.cache, target);
}

export function sourceSide(copy: RecordState, sourceField: Relationship): SourceSide {
  return {
    has: ({ source }) => !!source && isRelated(copy.source!, sourceField, source, true),
    all: () => relatedTo(copy.source!, sourceField, true).map((other) => copyOf(copy.type.cache, other)),
    members: () => peekMembers(copy.source!, sourceField),
    copyOf: (source) => copyOf(copy.type.cache, source),
    lastCopyOf: (source) => copiesIn.of(copy.type.cache).get(source),
  };
}

/** Takes over how much the store knows of a relationship, and where the rest is. */
export function mirrorLinks(copy: RecordState, field: Relationship): void {
  const source = copy.source!;
  const sourceField = sourceFieldOf(field);
  const theirs = field.many ? peekMembers(source, sourceField) : undefined;
  // What the app has assigned in the store is all that there is to show.
  const isAssigned = field.many ? !!theirs?.isReplaced : !!source.edits?.has(sourceField);
  if (field.many) membersOf(copy, field).isListed = isAssigned || !!theirs?.isListed;
  const known = source.links?.[field.slot];
  if (!known) return;
  const { links, meta, paged } = known;
  const rest = isAssigned ? { next: undefined, isStale: false } : { next: known.next, isStale: known.isStale };
  Object.assign(linksOf(copy, field), { source: known, links, meta, paged, ...rest });
}

/** Lets a copy find what points to it through relationships that have no inverse. */
export function mirrorImplicitSides(copy: RecordState): void {
  const { source, type } = copy;
  for (const implicit of source?.type.allRelationships ?? []) {
    const members = !implicit.name && peekMembers(source!, implicit);
    const owner = members && (members.saved.values().next().value ?? members.edits?.keys().next().value);
    // A draft's fragments are no copies of the store's, and keep their own edges.
    if (!owner || owner.isPart) continue;
    const field = type.cache.typeOf(owner.type.schema).field(implicit.inverseOn(owner.type).name) as Relationship;
    membersOf(copy, field.inverseOn(type)).saved = new ForwardedSet(sourceSide(copy, implicit));
  }
}

/** Gives a bare copy its values. */
export function open(copy: RecordState): RecordState {
  if (!bareCopies.delete(copy)) return copy;
  const { type } = copy;
  const source = copy.source!;
  const saved = new Array<unknown>(type.bySlot.length);
  redefine(copy, { saved, links: undefined });
  for (const field of type.attributes) saved[field.slot] = inheritedValue(source, field);
  if (source.phase === 'gone') return copy;
  for (const field of type.relationships) {
    if (field.many) membersOf(copy, field).saved = new MirroredSet(sourceSide(copy, sourceFieldOf(field)));
    else saved[field.slot] = mirroredTarget(copy, field);
    mirrorLinks(copy, field);
  }
  mirrorImplicitSides(copy);
  return copy;
}
