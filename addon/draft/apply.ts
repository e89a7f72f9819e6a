// Hands a draft's edits to the store as the store's own unsaved edits.
import { type Attribute, confirmedDefaults } from '../core/cache/attribute.ts';
import { markDeleted } from '../core/cache/edits.ts';
import { setEdge } from '../core/cache/graph.ts';
import { admit, identify } from '../core/cache/identity.ts';
import { copyOrShare } from '../core/cache/in-place.ts';
import { assign, show } from '../core/cache/local-edges.ts';
import type { Members } from '../core/cache/members.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { membersOf } from '../core/cache/sides.ts';
import { severUnloaded, UnloadedMembers } from '../core/cache/unloaded-relatives.ts';
import { rollbackRecord } from '../core/records/editing.ts';
import { savesOf } from '../core/writes/save-queue.ts';
import { Problem } from '../core/support/problem.ts';
import { noop } from '../core/support/values.ts';
import { isDeletedInDraft } from './copies.ts';
import type { DraftCache } from './draft-cache.ts';
import { hasUnloadedEdit, removedUnloaded } from './follow-status.ts';
import { createSource } from './publish.ts';
import { sourceFieldOf, sourcesFor } from './sources.ts';

/** Makes one edit in the store. */
type Edit = (source: RecordState) => void;

function attributeEdit(copy: RecordState, field: Attribute): Edit | undefined {
  const theirs = sourceFieldOf(field);
  const isCreated = !copy.source;
  const isGenerated = isCreated && typeof field.meta.options.defaultValue === 'function';
  const isConfirmed = confirmedDefaults.peek(copy)?.has(field);
  if (!field.isChanged(copy) && !isGenerated && !isConfirmed) return undefined;
  const value = copyOrShare(copy.edits?.has(field) ? copy.read(field) : field.peek(copy));
  return (source) => (isCreated ? theirs.initialize(source, value) : theirs.edit(source, value));
}

/** A sync list cannot show the members that have been unloaded, but a save must add and remove them all the same. */
function unloadedMembersEdit(members: Members): Edit {
  const { owner } = members;
  const field = sourceFieldOf(members.field);
  const wanted = (members.field.capture(owner).related ?? []).filter((other) => !other.isLoaded);
  const removed = [...(removedUnloaded.get(members) ?? [])];
  return (source) => {
    const theirs = membersOf(source, field);
    const known = new Set(field.capture(source).related?.map(String));
    const unloaded = (theirs.unloaded ??= new UnloadedMembers(theirs));
    for (const { type, id } of removed) unloaded.delete(type.source!, id);
    for (const other of wanted) if (!known.has(String(other))) unloaded.add(other.type.source!, other.id!, true);
    unloaded.isEdited = true;
  };
}

function listEdit(members: Members): Edit {
  const field = sourceFieldOf(members.field);
  const { isReplaced, isReordered, isEditedHere } = members;
  const edits = [...(members.edits ?? [])];
  const order = isReplaced || isReordered || isEditedHere || members.owner.isNew ? members.visible() : undefined;
  const unloadedEdit = hasUnloadedEdit(members) ? unloadedMembersEdit(members) : noop;
  return (source) => {
    if (isReplaced) return assign(source, field, sourcesFor(order!));
    for (const [member, isPresent] of edits) {
      for (const other of sourcesFor([member])) setEdge(source, field, other, isPresent, true);
    }
    const theirs = membersOf(source, field);
    const wasEditedHere = theirs.isEditedHere;
    if (order) show(source, field, sourcesFor(order));
    theirs.isEditedHere = wasEditedHere || isEditedHere;
    unloadedEdit(source);
  };
}

function relationshipEdit(copy: RecordState, field: Relationship): Edit | undefined {
  if (field.many) return field.isChanged(copy) ? listEdit(membersOf(copy, field)) : undefined;
  // To set one that was unknown to `null` shows no change, but a save must send it.
  if (!copy.edits?.has(field) || copy.read(field) === undefined) return undefined;
  const related = field.capture(copy).related ?? [];
  const theirs = sourceFieldOf(field);
  return (source) => {
    const [target] = sourcesFor(related);
    show(source, theirs, target ? [target] : []);
    if (target && !target.isLoaded && !theirs.isAsync) severUnloaded(source, theirs, target);
  };
}

export function apply(cache: DraftCache): void {
  const copies = [...cache.changed.states];
  const [saving] = cache.changed.saving;
  if (saving) throw new Problem(`Cannot apply a draft while it is saving ${saving}. Await the save first`);
  const taken = copies.find(({ source, type, id }) => !source && id && type.source!.peek(id));
  if (taken) throw new Problem(`${taken} is already in the store`, 'duplicate-id');

  // Everything is read before anything changes, since an edit of one side is an edit of the other.
  const plans = copies.map((copy) => ({
    copy,
    isDeleted: isDeletedInDraft(copy),
    attributes: copy.type.attributes.flatMap((field) => attributeEdit(copy, field) ?? []),
    relationships: copy.type.relationships.flatMap((field) => relationshipEdit(copy, field) ?? []),
  }));
  cache.writeToStore(copies, () => {
    const created = copies.filter((copy) => !copy.source).map((copy) => createSource(copy));
    for (const source of created) admit(source, 'new');
    for (const copy of copies) rollbackRecord(copy, [...copy.type.relationships, ...copy.type.attributes]);
    for (const { copy, attributes, relationships } of plans) {
      const source = copy.source!;
      if (copy.id && !source.id) identify(source, copy.id);
      for (const edit of [...attributes, ...relationships]) edit(source);
    }
    for (const { copy, isDeleted } of plans) if (isDeleted) markDeleted(copy.source!, savesOf(copy.source!).length > 0);
  });
}
