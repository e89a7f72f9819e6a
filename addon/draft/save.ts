import type { Members } from '../core/cache/members.ts';
import { recordFor, type RecordState } from '../core/cache/record-state.ts';
import { relatedTo } from '../core/cache/sides.ts';
import type { Model } from '../core/records/model.ts';
import { savesOf } from '../core/writes/save-queue.ts';
import { saveAll, type SaveAllOptions } from '../save-all/save-all.ts';
import { copyOf, mirrorImplicitSides } from './copies.ts';
import type { DraftCache } from './draft-cache.ts';
import { listsOf, publishOrder } from './publish.ts';
import { sourceFieldOf } from './sources.ts';

/** `copies`, and the new records of the store that they name, without which the server could not be told of them. */
function withNewRelatives(copies: RecordState[]): Set<RecordState> {
  const all = new Set(copies);
  for (const copy of all) {
    for (const field of copy.isDeleted ? [] : copy.type.relationships) {
      if (field.many && !copy.type.cache.owner.isSent(copy, field)) continue;
      for (const other of relatedTo(copy, field, true)) if (other.isNew) all.add(other);
    }
  }
  return all;
}

/** If the store has moved a record and not saved that, the list that the server has it in is none that the draft changed. */
function ownersOnServer(copy: RecordState): RecordState[] {
  const { source, type } = copy;
  return type.relationships.flatMap((field) => {
    if (field.many || !source || !field.isChanged(copy)) return [];
    const owners = relatedTo(source, sourceFieldOf(field), false).map((owner) => copyOf(type.cache, owner));
    return owners.filter((owner) => {
      const inverse = field.inverseOn(owner.type);
      return owner.isLoaded && !!inverse.name && inverse.many && type.cache.owner.isSent(owner, inverse);
    });
  });
}

/** An order that no request carries would otherwise stay in the draft for ever. The store shows it until its next payload. */
function handOverOrder(cache: DraftCache, members: Members): void {
  const { owner, field, edits, isReordered } = members;
  if (!isReordered || edits?.size || savesOf(owner).length || cache.owner.isSent(owner, field)) return;
  cache.writeToStore([owner], () => {
    publishOrder(members);
    members.isReordered = false;
  });
}

/** Saves the changed copies, and the new records of the store among those that the app asked to `edit`. */
export async function saveDraft(
  cache: DraftCache,
  edited: Set<RecordState>,
  options?: SaveAllOptions,
): Promise<Model[]> {
  const { states, saving } = cache.changed;
  const owners = [...states].flatMap(ownersOnServer);
  const copies = withNewRelatives([...states, ...saving, ...owners, ...[...edited].filter((copy) => copy.isNew)]);
  // An embedded record must be able to find its owner.
  for (const copy of copies) mirrorImplicitSides(copy);
  const saved = await saveAll([...copies].filter((copy) => copy.isLoaded).map(recordFor), options);
  for (const copy of [...cache.changed.states]) for (const members of listsOf(copy)) handOverOrder(cache, members);
  return saved;
}
